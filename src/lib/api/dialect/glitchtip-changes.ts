// Changes to GlitchTip's issues.

import { CliError } from "../../base/errors.ts";
import { isRecord } from "../../base/json.ts";
import { MissingRoute } from "../missing-route.ts";
import { type Answer, apiPath } from "../request.ts";
import { listTeams } from "../teams.ts";
import { asSentryIssue } from "./glitchtip-issues.ts";
import { type IssueRef, offered, readUnderIssue } from "./glitchtip-routes.ts";
import { fieldsOf, noSuchThing, type Server, valuesOf, type Wanted, withBody } from "./server.ts";

/** A team goes by its slug, and nobody is null. */
async function actorOf({ api }: Server, org: string, actor: string): Promise<string | null> {
  if (!actor.startsWith("team:")) return actor || null;
  const team = (await listTeams(api, org)).data.find(({ id }) => actor === `team:${id}`);
  return team ? `team:${team.slug}` : actor;
}

export async function changeIssue(server: Server, wanted: Wanted, issue: IssueRef): Promise<Answer> {
  const { org = "", id } = issue;
  const change = isRecord(wanted.json) ? wanted.json : {};
  const { assignedTo } = change;
  const assigns = typeof assignedTo === "string";
  const json = assigns ? { ...change, assignedTo: await actorOf(server, org, assignedTo) } : change;
  const answer = offered(
    await server.send({ ...wanted, path: apiPath`/organizations/${org}/issues/${id}/`, json }),
  );
  if (assigns && answer.status === 500) {
    throw new CliError(
      "api_error",
      `The GlitchTip at ${new URL(answer.url).host} failed to assign the issue.`,
      "GlitchTip has assignees only from 6.1.7 on.",
    );
  }
  // An unknown assignee gets the same 404 as an unknown issue.
  if (assigns && answer.status === 404 && (await readUnderIssue(server, issue, "")).status === 200) {
    return withBody(answer, { detail: "There is no such member or team." }, 400);
  }
  if (answer.status !== 200) return answer;
  return withBody(answer, asSentryIssue(fieldsOf(answer), (await server.api.site()).url, org));
}

/**
 * Only a merge is sent for several issues: the answer to any other change would not show what was dropped of it.
 * That to a merge names no parent. It is the issue with the highest id.
 */
export async function mergeIssues(server: Server, wanted: Wanted): Promise<Answer> {
  if (!isRecord(wanted.json) || !wanted.json.merge)
    throw new MissingRoute(await noSuchThing(server, wanted), "The GlitchTip", "Change one issue at a time.");
  const answer = offered(await server.send(wanted));
  const { merge } = fieldsOf(answer);
  if (answer.status !== 200 || !merge || isRecord(merge)) return answer;
  const [parent, ...children] = valuesOf(wanted, "id").sort((a, b) => Number(b) - Number(a));
  return withBody(answer, { merge: { parent, children } });
}
