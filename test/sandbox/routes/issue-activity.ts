import { activities, recordActivity } from "../activity.ts";
import { issueOf } from "../issues.ts";
import { type Call, EVENT_READ, EVENT_WRITE, paginate, reply, route } from "../route.ts";

const HOUR = 3_600_000;

const serialize = ({ issue, ...activity }) => activity;

function historyOf(call: Call) {
  const { id } = issueOf(call);
  return activities(call.world)
    .filter(({ issue }) => issue === id)
    .map(serialize);
}

const commentsOf = (call: Call) => historyOf(call).filter(({ type }) => type === "note");

function comment(call: Call) {
  const { token, body } = call;
  const issue = issueOf(call);
  if (!token.user) throw reply(403, { detail: "Key doesn't have permission to create Note" });
  const text = body?.text?.trim();
  if (!text) throw reply(400, { text: ["This field may not be blank."] });
  const isRepeat = ({ user, data, dateCreated }) =>
    user.id === token.user.id && data.text === text && Date.now() - Date.parse(dateCreated) < HOUR;
  if (commentsOf(call).some(isRepeat)) throw reply(400, { detail: "You have already posted that comment." });
  return reply(201, serialize(recordActivity(call, issue, "note", { text })));
}

export default [
  route("GET /organizations/:org/issues/:issue/activities/", { scopes: EVENT_READ }, (call) => {
    const first = { id: "0", type: "first_seen", user: null, data: {}, dateCreated: issueOf(call).firstSeen };
    return { activity: [...historyOf(call).slice(0, 99), first] };
  }),

  route("GET /organizations/:org/issues/:issue/comments/", { scopes: EVENT_READ }, (call) =>
    paginate(call, commentsOf(call)),
  ),

  route("POST /organizations/:org/issues/:issue/comments/", { scopes: EVENT_WRITE }, comment),
];
