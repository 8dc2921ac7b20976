// As much of GitHub as `gh pr create` and our own reading use. `gh` reaches github.localhost by plain HTTP, through this proxy.
import { afterwards } from "../support/scratch.ts";
import { createPulls, paged, route } from "./pulls.ts";

const GITHUB_TOKEN = "ghs_sandbox0123456789abcdef";
const PERMISSIONS = { maintainer: "write", member: "read", stranger: "read" };
const REVIEW_STATES = { approval: "APPROVED", settled: "DISMISSED" };

const failure = (status: number, message: string) => Response.json({ message }, { status });

/** The maintainer's membership is private, which a job's token cannot see. */
const authorOf = ({ by }) => ({
  user: { login: by === "bot" ? "reviewer[bot]" : by },
  author_association: { maintainer: "CONTRIBUTOR", member: "MEMBER" }[by] ?? "NONE",
});

function jobLog(log: string): string {
  const cleanUp = Array(120).fill("[command]/usr/bin/git config --local --unset-all http.extraheader");
  const lines = [
    "##[group]Run npm test",
    "\x1b[36;1mnpm test\x1b[0m",
    "##[endgroup]",
    ...log.split("\n"),
    "##[error]Process completed with exit code 1.",
    "Post job cleanup.",
    ...cleanUp,
  ];
  return `\ufeff${lines.map((line) => `2026-01-01T00:00:00.1234567Z ${line}\n`).join("")}`;
}

export function startGitHub(...branches: Parameters<typeof createPulls>) {
  const [tipOf] = branches;
  const { controls, open, pullAt } = createPulls(...branches);
  const state = Object.assign(controls, { allowsDrafts: true });
  const refuse = (message: string) => ({ errors: [{ type: "UNPROCESSABLE", message }] });

  function create(input) {
    if (state.refusal) return refuse(state.refusal);
    if (input.draft && !state.allowsDrafts)
      return refuse("Draft pull requests are not supported in this repository.");
    if (!tipOf(input.headRefName)) return refuse("Head sha can't be blank, Head ref must be a branch");
    const { number, url } = open(input, (number) => `https://github.localhost/acme/shop/pull/${number}`);
    return { data: { createPullRequest: { pullRequest: { id: `PR_${number}`, url } } } };
  }

  /** Only GraphQL knows threads. Resolving one changes nothing that REST shows. */
  function listThreads({ owner, name, number, after }) {
    if (`${owner}/${name}` !== "acme/shop" || typeof number !== "number") return refuse("Invalid variables");
    const inline = reviewsOf(pullAt(number)).filter(isInline);
    const threads = [...Map.groupBy(inline, (review) => review.replyTo ?? review)].map(([first, own]) => ({
      isResolved: first.as === "resolved",
      comments: { nodes: own.slice(-100).map(({ id }) => ({ id: `PRRC_${id}` })) },
    }));
    const end = Number(after ?? 0) + 100;
    const pageInfo = {
      hasNextPage: end < threads.length,
      endCursor: threads.length > 0 ? String(end) : null,
    };
    const reviewThreads = { nodes: threads.slice(end - 100, end), pageInfo };
    return { data: { repository: { pullRequest: { reviewThreads } } } };
  }

  function graphql({ query, variables }) {
    if (query.includes("createPullRequest")) return create(variables.input);
    if (query.includes("reviewThreads(")) return listThreads(variables);
    if (query.includes("pullRequests(")) {
      const nodes = state.pulls
        .filter(
          (pull) => pull.headRefName === variables.headRefName && pull.state === "open" && !pull.fromFork,
        )
        .map(({ number, url, headRefName, baseRefName }) => ({
          number,
          url,
          headRefName,
          baseRefName,
          state: "OPEN",
        }));
      return { data: { repository: { pullRequests: { nodes }, defaultBranchRef: { name: "main" } } } };
    }
    const repository = { id: "R_1", name: "shop", owner: { login: "acme" }, viewerPermission: "WRITE" };
    return { data: { repository: { ...repository, defaultBranchRef: { name: "main" } } } };
  }

  function listPulls(query: URLSearchParams) {
    // A `head` without an owner filters nothing.
    const [, branch] = /^acme:(.+)/.exec(query.get("head")) ?? [];
    return state.pulls
      .filter((pull) => !branch || pull.headRefName === branch)
      .filter((pull) => query.get("state") === "all" || pull.state === "open")
      .map((pull) => ({
        number: pull.number,
        html_url: pull.url,
        state: pull.state === "open" ? "open" : "closed",
        merged_at: pull.state === "merged" ? "2026-01-02T00:00:00Z" : null,
        head: { ref: pull.headRefName, sha: pull.head, repo: { id: pull.fromFork ? 2 : 1 } },
        base: { ref: pull.baseRefName, repo: { id: 1 } },
      }))
      .reverse();
  }

  /** Each comment on a line, and each reply, comes in a review that has no text of its own. */
  const reviewsOf = (pull) => pull.reviews.filter(({ as }) => as !== "chat");
  const isInline = ({ path, replyTo }) => Boolean(path ?? replyTo);
  const asReview = (review) => ({
    ...authorOf(review),
    id: review.id,
    state: REVIEW_STATES[review.as] ?? (isInline(review) ? "COMMENTED" : "CHANGES_REQUESTED"),
    body: isInline(review) ? "" : review.text,
    commit_id: review.head,
  });
  function asComment(pull, review) {
    const { path, line = null, head } = review.replyTo ?? review;
    const place = { path, line, original_line: line, commit_id: pull.head, original_commit_id: head };
    const ids = { id: review.id, pull_request_review_id: review.id, in_reply_to_id: review.replyTo?.id };
    return { ...authorOf(review), ...ids, node_id: `PRRC_${review.id}`, ...place, body: review.text };
  }

  const checks = () => state.pulls.flatMap((pull) => pull.checks);
  const checksOf = (commit: string, elsewhere: boolean) =>
    checks().filter((check) => check.head === commit && Boolean(check.elsewhere) === elsewhere);
  const asRun = ({ id, name, conclusion = "failure" }) => ({
    id,
    name,
    conclusion,
    app: { slug: "github-actions" },
    check_suite: { id: id + 5000 },
    output: { title: null, summary: null, text: null },
  });

  function rest(url: URL) {
    const list = (items: unknown[], key?: string) =>
      paged(url, 30, items, key && ((page) => ({ total_count: items.length, [key]: page })));
    return route(url.pathname.replace("/repos/acme/shop/", ""), {
      pulls: () => list(listPulls(url.searchParams)),
      "pulls/(\\d+)/reviews": (number) => list(reviewsOf(pullAt(+number)).map(asReview)),
      "pulls/(\\d+)/comments"(number) {
        const pull = pullAt(+number);
        const inline = reviewsOf(pull).filter(isInline);
        return list(inline.map((review) => asComment(pull, review)));
      },
      "collaborators/([^/]+)/permission": (login) =>
        PERMISSIONS[login]
          ? Response.json({ permission: PERMISSIONS[login] })
          : failure(404, `${login} is not a user`),
      "commits/(\\w+)/check-runs": (commit) =>
        list(
          [{ id: 1, name: "build", conclusion: "success" }, ...checksOf(commit, false)].map(asRun),
          "check_runs",
        ),
      "commits/(\\w+)/check-suites"(commit) {
        const asSuite = ({ id, mayFail }) => ({ id: id + 5000, conclusion: mayFail ? "success" : "failure" });
        return list(checksOf(commit, false).map(asSuite), "check_suites");
      },
      "commits/(\\w+)/status"(commit) {
        const asStatus = ({ name, log }) => ({ context: name, state: "failure", description: log });
        return list(checksOf(commit, true).map(asStatus), "statuses");
      },
      "actions/jobs/(\\d+)/logs": (id) =>
        checks().find((check) => check.id === +id)?.log === undefined
          ? failure(410, "Gone")
          : Response.redirect(`http://logs.localhost/${id}`, 302),
    });
  }

  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const url = new URL(request.url);
      state.calls.push(`${request.method} ${url.pathname}`);
      if (url.hostname === "logs.localhost")
        return new Response(jobLog(checks().find(({ id }) => url.pathname === `/${id}`).log));
      if (request.headers.get("authorization") !== `token ${GITHUB_TOKEN}`)
        return failure(401, "Bad credentials");
      if (url.pathname === "/graphql") return Response.json(graphql(await request.json()));
      return rest(url) ?? failure(404, "Not Found");
    },
  });
  afterwards(() => server.stop(true));
  const env = {
    GH_HOST: "github.localhost",
    GH_TOKEN: GITHUB_TOKEN,
    GH_NO_UPDATE_NOTIFIER: "1",
    GH_TELEMETRY: "0",
    HTTP_PROXY: server.url.origin,
    NO_PROXY: "127.0.0.1",
  };
  return Object.assign(state, { env });
}
