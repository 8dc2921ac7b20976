import { recordActivity } from "../activity.ts";
import { issueOf, issueWhere } from "../issues.ts";
import { LINEAR_TICKETS, links, TRACKERS } from "../links.ts";
import {
  type Call,
  EVENT_READ,
  EVENT_WRITE,
  forbidden,
  notFound,
  ORG_READ,
  PER_PAGE_ERRATUM,
  paginate,
  reply,
  route,
} from "../route.ts";

const LINEAR = { uuid: "a1b2c3d4-0000-4000-8000-000000000001", slug: "linear" };
const INSTALLATION = "a1b2c3d4-0000-4000-8000-000000000002";
const FORM = {
  uri: "/sentry/link",
  required_fields: [{ type: "select", name: "issueId", label: "Issue", uri: "/sentry/search" }],
};

const ofAcme = <T>({ org }: Call, rows: T[]) => (org.slug === "acme" ? rows : []);

function linksOf(call: Call, through: string, { id } = issueOf(call)) {
  return links(call.world).filter((link) => link.issue === id && link.through === through);
}

function addLink(call: Call, issue, through: string, { key, url }) {
  const all = links(call.world);
  all.push({ id: (all.at(-1)?.id ?? 0) + 1, issue: issue.id, through, key, url });
  recordActivity(call, issue, "create_issue", { label: key, location: url, new: false });
  return all.at(-1);
}

function removeLink(call: Call, through: string, id: string) {
  const link = linksOf(call, through).find((each) => String(each.id) === id);
  if (!link) throw notFound();
  if (call.world.legacy && !call.token.scopes.includes("event:admin")) throw forbidden();
  links(call.world).splice(links(call.world).indexOf(link), 1);
  return reply(204);
}

/** Today's server takes an address too. Either kind of GitHub's numbers is stored as an issue. */
function ticketOf({ world, body }: Call, { key: provider, domainName }) {
  const written = body.externalIssue;
  const path = !world.legacy && written.startsWith(`https://${domainName}/`) ? new URL(written).pathname : "";
  if (provider === "jira") {
    const key = /^(?:\/browse\/)?([A-Z]+-\d+)$/.exec(path || written)?.[1];
    return key && { key, url: `https://${domainName}/browse/${key}` };
  }
  const [, repo, number] =
    /^\/(acme\/shop)\/(?:issues|pull)\/(\d+)$/.exec(path || `/${body.repo}/issues/${written}`) ?? [];
  return repo && { key: `${repo}#${number}`, url: `https://github.com/${repo}/issues/${number}` };
}

function linkThroughTracker(call: Call) {
  const tracker = ofAcme(call, TRACKERS).find(({ id }) => id === call.params.integration);
  if (!tracker) throw notFound();
  const ticket = ticketOf(call, tracker);
  if (!ticket) throw reply(400, { non_field_errors: ["Issue not found"] });
  if (linksOf(call, tracker.id).some(({ key }) => key === ticket.key))
    throw reply(400, { non_field_errors: ["That issue is already linked"] });
  const { id } = addLink(call, issueOf(call), tracker.id, ticket);
  return reply(201, { id, ...ticket, integrationId: Number(tracker.id), displayName: ticket.key });
}

function serializeTracker(call: Call, { id, key, name, domainName }) {
  return {
    ...{ id, name, domainName, status: "active", icon: null, accountType: null, scopes: null },
    ...{ outOfDate: false, missingFeatures: null },
    provider: {
      key,
      slug: key,
      name: key,
      canAdd: true,
      canDisable: false,
      features: ["issue-basic"],
      aspects: {},
    },
    externalIssues: linksOf(call, id).map(({ id, key, url }) => ({
      id: String(id),
      key,
      url,
      displayName: key,
      title: "",
      description: "",
    })),
  };
}

const serializeAppLink = ({ id, issue, through, key, url }) => ({
  ...{ id: String(id), issueId: issue, serviceType: through, displayName: key, webUrl: url },
});

/** An app has one link to an issue, which a new one replaces. */
function linkThroughApp(call: Call) {
  const { world, body } = call;
  const issue = issueWhere(world, ({ id }) => id === body.groupId);
  const [, key] = LINEAR_TICKETS.find(([id]) => id === body.issueId) ?? [];
  if (!key || body.action !== "link" || body.uri !== FORM.uri)
    throw reply(400, { detail: "Error communicating with Sentry App service" });
  for (const link of linksOf(call, LINEAR.slug, issue)) links(world).splice(links(world).indexOf(link), 1);
  return serializeAppLink(
    addLink(call, issue, LINEAR.slug, { key, url: `https://linear.app/acme/issue/${key}` }),
  );
}

const [read, write] = [{ scopes: EVENT_READ, errata: [PER_PAGE_ERRATUM] }, { scopes: EVENT_WRITE }];
const ofApps = { scopes: ORG_READ, control: true, errata: [PER_PAGE_ERRATUM] };
const ISSUE = "/organizations/:org/issues/:issue";

export default [
  route(`GET ${ISSUE}/integrations/`, read, (call) =>
    paginate(
      call,
      ofAcme(call, TRACKERS).map((tracker) => serializeTracker(call, tracker)),
    ),
  ),
  route(
    `PUT ${ISSUE}/integrations/:integration/`,
    {
      ...write,
      errata: [{ finding: /^body\/repo is not declared/, reason: "Each provider has fields of its own." }],
    },
    linkThroughTracker,
  ),
  route(`DELETE ${ISSUE}/integrations/:integration/`, write, (call) =>
    removeLink(call, call.params.integration, call.query.get("externalIssue")),
  ),

  route(`GET ${ISSUE}/external-issues/`, read, (call) =>
    paginate(call, linksOf(call, LINEAR.slug).map(serializeAppLink)),
  ),
  route(`DELETE ${ISSUE}/external-issues/:link/`, write, (call) =>
    removeLink(call, LINEAR.slug, call.params.link),
  ),

  route("GET /organizations/:org/sentry-app-installations/", ofApps, (call) =>
    ofAcme(call, [
      {
        app: { ...LINEAR, sentryAppId: 1 },
        organization: { slug: "acme" },
        uuid: INSTALLATION,
        status: "installed",
      },
    ]),
  ),
  route("GET /organizations/:org/sentry-app-components/", ofApps, (call) =>
    ofAcme(call, [
      {
        uuid: "a1b2c3d4-0000-4000-8000-000000000003",
        error: "",
        type: "issue-link",
        schema: { type: "issue-link", link: FORM },
        sentryApp: { ...LINEAR, name: "Linear", avatars: [] },
      },
    ]),
  ),
  route(
    `GET /sentry-app-installations/${INSTALLATION}/external-requests/`,
    { scopes: ORG_READ },
    ({ query }) => ({
      choices: LINEAR_TICKETS.filter(([, key]) => key.includes(query.get("query"))).map(([id, ...label]) => [
        id,
        label.join(" "),
      ]),
    }),
  ),
  route(`POST /sentry-app-installations/${INSTALLATION}/external-issue-actions/`, write, linkThroughApp),
];
