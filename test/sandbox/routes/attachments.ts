import { issueOf, issues } from "../issues.ts";
import { type Call, EVENT_READ, notFound, PROJECT_READ, paginate, route } from "../route.ts";

/** An attachment of the world has `name`, and may have `id`, `content` and `storedAt`, the address of a storage service. */
function attachmentsOf({ eventID, dateCreated, attachments = [] }) {
  return attachments.map(({ content = "", storedAt, ...given }, index) => ({
    bytes: Buffer.from(content),
    storedAt,
    row: {
      ...{ id: String(index + 1), event_id: eventID, type: "event.attachment", dateCreated, headers: {} },
      ...{ mimetype: null, size: Buffer.byteLength(content) },
      sha1: new Bun.CryptoHasher("sha1").update(content).digest("hex"),
      ...given,
    },
  }));
}

function ofEventInPath({ world, org, project, params }: Call) {
  const event = issues(world)
    .filter((issue) => issue.org === org.slug && issue.project === project.slug)
    .flatMap(({ events }) => events)
    .find(({ eventID }) => eventID === params.event);
  if (!event) throw notFound();
  return attachmentsOf(event);
}

export default [
  route("GET /organizations/:org/issues/:issue/attachments/", { scopes: EVENT_READ }, (call) => {
    const events = issueOf(call).events.filter(
      ({ eventID }) => eventID === (call.query.get("event_id") ?? eventID),
    );
    return paginate(
      call,
      events.flatMap(attachmentsOf).map(({ row }) => row),
    );
  }),

  route("GET /projects/:org/:project/events/:event/attachments/", { scopes: PROJECT_READ }, (call) =>
    ofEventInPath(call).map(({ row }) => row),
  ),

  route(
    "GET /projects/:org/:project/events/:event/attachments/:attachment/",
    {
      scopes: PROJECT_READ,
      errata: [{ finding: /^answer must be object/, reason: "A download is the file itself." }],
    },
    (call) => {
      const found = ofEventInPath(call).find(({ row }) => row.id === call.params.attachment);
      if (!found) throw notFound();
      if (!call.query.has("download")) return found.row;
      return found.storedAt ? Response.redirect(found.storedAt, 302) : new Response(found.bytes);
    },
  ),
];
