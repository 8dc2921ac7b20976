// As much of GitHub's GraphQL API as `gh pr create` uses. `gh` reaches github.localhost by plain HTTP, through this proxy.
import { afterwards } from "../support/scratch.ts";

const GITHUB_TOKEN = "ghs_sandbox0123456789abcdef";

export function startGitHub(hasBranch: (name: string) => boolean) {
  const state = { pulls: [], refusal: undefined as string | undefined };
  const refuse = (message: string) => ({ errors: [{ type: "UNPROCESSABLE", message }] });

  function create(input) {
    if (state.refusal) return refuse(state.refusal);
    if (!hasBranch(input.headRefName)) return refuse("Head sha can't be blank, Head ref must be a branch");
    const number = state.pulls.length + 1;
    const url = `https://github.localhost/acme/shop/pull/${number}`;
    state.pulls.push({ ...input, number, url });
    return { data: { createPullRequest: { pullRequest: { id: `PR_${number}`, url } } } };
  }

  function answer({ query, variables }) {
    if (query.includes("createPullRequest")) return create(variables.input);
    if (query.includes("pullRequests(")) {
      const nodes = state.pulls
        .filter(({ headRefName }) => headRefName === variables.headRefName)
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

  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      if (request.headers.get("authorization") !== `token ${GITHUB_TOKEN}`)
        return Response.json({ message: "Bad credentials" }, { status: 401 });
      return Response.json(answer(await request.json()));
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
