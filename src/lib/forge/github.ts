import * as z from "zod/mini";
import { boolean, maybe, maybeNumber, maybeString, number, string } from "../base/schema.ts";
import type { PullRequest } from "./pull-request.ts";
import { type Comment, checkRemark, type Remark, reviewRemarks } from "./remarks.ts";
import type { Rest } from "./rest.ts";

/** A deleted fork or account is null. */
const Repository = maybe(z.looseObject({ id: number }));
const User = maybe(z.looseObject({ login: string }));

const Pulls = z.array(
  z.looseObject({
    number,
    html_url: string,
    state: z.enum(["open", "closed"]),
    merged_at: maybeString,
    head: z.looseObject({ ref: string, sha: string, repo: Repository }),
    base: z.looseObject({ repo: z.looseObject({ id: number }) }),
  }),
);
const Reviews = z.array(
  z.looseObject({ id: number, user: User, state: string, body: maybeString, commit_id: maybeString }),
);
const Comments = z.array(
  z.looseObject({
    node_id: string,
    pull_request_review_id: maybeNumber,
    user: User,
    body: string,
    path: string,
    line: maybeNumber,
    original_line: maybeNumber,
  }),
);
const THREADS = `query($owner: String!, $name: String!, $number: Int!, $after: String) {
  repository(owner: $owner, name: $name) { pullRequest(number: $number) {
    reviewThreads(first: 100, after: $after) {
      nodes { isResolved comments(last: 100) { nodes { id } } }
      pageInfo { hasNextPage endCursor }
    }
  } }
}`;
const Thread = z.object({
  isResolved: boolean,
  comments: z.object({ nodes: z.array(z.object({ id: string })) }),
});
const ThreadPage = z.object({
  nodes: z.array(Thread),
  pageInfo: z.object({ hasNextPage: boolean, endCursor: maybeString }),
});
const Threads = z.object({
  data: z.object({ repository: z.object({ pullRequest: z.object({ reviewThreads: ThreadPage }) }) }),
});
const Permission = z.looseObject({ permission: string });

/** These lists come inside an object. */
const listAt = <T>(key: string, item: z.ZodMiniType<T>) =>
  z.pipe(
    z.looseObject({ [key]: z.array(item) }),
    z.transform((page) => page[key] ?? []),
  );
const Runs = listAt(
  "check_runs",
  z.looseObject({
    id: number,
    name: string,
    conclusion: maybeString,
    app: maybe(z.looseObject({ slug: string })),
    check_suite: maybe(z.looseObject({ id: number })),
    output: z.looseObject({ title: maybeString, summary: maybeString, text: maybeString }),
  }),
);
const Suites = listAt("check_suites", z.looseObject({ id: number, conclusion: maybeString }));
const Statuses = listAt(
  "statuses",
  z.looseObject({ context: string, state: string, description: maybeString }),
);

export async function findOnGitHub(
  rest: Rest,
  owner: string,
  branch: string,
): Promise<PullRequest | undefined> {
  const query = { head: `${owner}:${branch}`, state: "all", sort: "created", direction: "desc" };
  // The owner may have a fork of their own repository, and a filter that GitHub cannot read is ignored.
  const pull = (await rest.list("pulls", Pulls, query)).find(
    ({ head, base }) => head.ref === branch && head.repo?.id === base.repo.id,
  );
  if (!pull) return undefined;
  const state = pull.merged_at ? "merged" : pull.state;
  return { url: pull.html_url, number: pull.number, state, head: pull.head.sha };
}

/** The clean-up that follows a job's last error is long, and says nothing. */
function upToLastError(log: string): string {
  const error = log.lastIndexOf("##[error]");
  const end = error < 0 ? -1 : log.indexOf("\n", error);
  return end < 0 ? log : log.slice(0, end);
}

async function failedChecks(rest: Rest, head: string): Promise<Remark[]> {
  const runs = await rest.list(`commits/${head}/check-runs`, Runs, { filter: "latest" });
  const failed = runs.filter(({ conclusion }) => conclusion === "failure" || conclusion === "timed_out");
  const suites = failed.length > 0 ? await rest.list(`commits/${head}/check-suites`, Suites) : [];
  const remarks: Remark[] = [];
  for (const { id, name, app, check_suite, output } of failed) {
    const isJob = app?.slug === "github-actions";
    // A job with `continue-on-error` fails like any other. Only how its workflow ends tells them apart.
    const ending = suites.find((suite) => suite.id === check_suite?.id)?.conclusion;
    if (isJob && (!ending || ending === "success")) continue;
    const log = isJob ? upToLastError(await rest.log(`actions/jobs/${id}/logs`)) : "";
    remarks.push(
      checkRemark(name, log || [output.title, output.summary, output.text].filter(Boolean).join("\n")),
    );
  }
  // Services that predate checks report a status.
  for (const { context, state, description } of await rest.list(`commits/${head}/status`, Statuses))
    if (state === "failure" || state === "error") remarks.push(checkRemark(context, description ?? ""));
  return remarks;
}

/** The node ids of the comments in resolved threads, which the REST API shows like any other. */
async function resolvedComments(rest: Rest, number: number, after?: string): Promise<string[]> {
  const { data } = await rest.graphql(`the threads of #${number}`, THREADS, { number, after }, Threads);
  const { nodes, pageInfo } = data.repository.pullRequest.reviewThreads;
  const ids = nodes.flatMap(({ isResolved, comments }) =>
    isResolved ? comments.nodes.map(({ id }) => id) : [],
  );
  const next = pageInfo.hasNextPage && pageInfo.endCursor;
  return next ? [...ids, ...(await resolvedComments(rest, number, next))] : ids;
}

/** A comment's own `commit_id` moves along with the branch, so its review says which commit it is about. */
async function commentsOn(rest: Rest, { number, head }: PullRequest): Promise<Comment[]> {
  const reviews = (await rest.list(`pulls/${number}/reviews`, Reviews)).filter(
    (each) => each.commit_id === head,
  );
  const asking = reviews.filter(
    ({ state, user }, at) =>
      (state === "CHANGES_REQUESTED" || state === "COMMENTED") &&
      // A request for changes no longer counts once its author has approved.
      !reviews.slice(at).some((later) => later.state === "APPROVED" && later.user?.login === user?.login),
  );
  const inline = asking.length > 0 ? await rest.list(`pulls/${number}/comments`, Comments) : [];
  const resolved = new Set(inline.length > 0 ? await resolvedComments(rest, number) : []);
  const by = (user: z.infer<typeof User>, said: Omit<Comment, "author" | "name">) =>
    user ? [{ author: user.login, name: user.login, ...said }] : [];
  return asking.flatMap((review) => [
    ...by(review.user, { text: review.body ?? "" }),
    ...inline
      .filter((each) => each.pull_request_review_id === review.id && !resolved.has(each.node_id))
      .flatMap(({ user, body, path, line, original_line }) =>
        by(user, { text: body, path, line: line ?? original_line }),
      ),
  ]);
}

export async function remarksOnGitHub(rest: Rest, request: PullRequest): Promise<Remark[]> {
  async function mayPush(login: string): Promise<boolean> {
    // A maintainer or a custom role is given as the basic role under it.
    const role = await rest.find(`collaborators/${encodeURIComponent(login)}/permission`, Permission);
    return role?.permission === "write" || role?.permission === "admin";
  }
  const checks = await failedChecks(rest, request.head);
  return [...checks, ...(await reviewRemarks(await commentsOn(rest, request), mayPush))];
}
