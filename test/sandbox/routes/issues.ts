import { issueOf, serializeIssue } from "../issues.ts";
import { EVENT_READ, route } from "../route.ts";

export default [
  route("GET /organizations/:org/issues/:issue/", { scopes: EVENT_READ }, (call) => ({
    ...serializeIssue(call, issueOf(call)),
    activity: [],
    seenBy: [],
    userReportCount: 0,
    participants: [],
  })),
];
