import { isWebPage } from "../api-error.ts";
import { MissingRoute } from "../missing-route.ts";
import { type Answer, apiPath, type Query } from "../request.ts";
import type { Server } from "./server.ts";

export type IssueRef = { org: string | undefined; id: string };

/** The fact that says where an issue is read: under its "org", or else at the root. */
export const FORM = "issue routes";

/** The web app answers for the routes that the API lacks: with its page, or with a complaint about CSRF. */
export function lacksRoute(answer: Answer): boolean {
  const { status, bytes } = answer;
  if (!isWebPage(answer)) return status === 405;
  return status === 200 || status === 404 || (status === 403 && bytes.includes("CSRF"));
}

export function offered(answer: Answer): Answer {
  if (!lacksRoute(answer)) return answer;
  throw new MissingRoute(
    answer,
    "The GlitchTip",
    "It has a part of Sentry's API: issues, projects and uploads.",
  );
}

/** Some versions read an issue only at the root, and others only under its org. */
export async function readUnderIssue(
  server: Server,
  { org, id }: IssueRef,
  part: string,
  query?: Query,
): Promise<Answer> {
  const ask = (form: string) => {
    const root = org && form === "org" ? apiPath`/organizations/${org}` : "";
    return server.send({ path: root + apiPath`/issues/${id}/` + part, query, org });
  };
  const [usual, other] = server.recall(FORM) === "org" ? ["org", "root"] : ["root", "org"];
  const first = await ask(usual);
  if (!lacksRoute(first) || !org) return offered(first);
  const second = offered(await ask(other));
  await server.learn({ [FORM]: other });
  return second;
}
