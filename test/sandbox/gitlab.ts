// As much of GitLab as `glab mr create` and our own reading use. `glab` reaches it by plain HTTP, through this proxy.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterwards, scratchFolder, writeFiles } from "../support/scratch.ts";
import { GITLAB_TOKEN, reportPushOptions, serveGit } from "./gitlab-git.ts";
import { branchesOf, createPulls, PEOPLE, paged, type Remote, route } from "./pulls.ts";

const HOST = "gitlab.localhost";
/** Ours, and the one that it was forked from. */
const PROJECTS = { "acme/shop": 1, "vendor/shop": 2 };
const LEVELS = { [PEOPLE.maintainer]: 30, [PEOPLE.member]: 20 };
/** Added to a pipeline's id, for that of its child. */
const CHILD = 5000;

const failure = (status: number, message: unknown) => Response.json({ message }, { status });

function trace(log: string): string {
  const section = (edge: string) => `section_${edge}:1767225600:step_script\r\x1b[0K`;
  const start = `${section("start")}\x1b[36;1mExecuting "step_script" stage of the job script\x1b[0;m`;
  return `${start}\n${log}\n${section("end")}\x1b[31;1mERROR: Job failed: exit code 1\n\x1b[0;m\n`;
}

export function startGitLab(remote: Remote) {
  const [tipOf, land] = branchesOf(remote);
  const { controls, open, pullAt } = createPulls(tipOf, land);
  /** With `mergedResults`, a pipeline runs on the merge of the head and the target. */
  const state = Object.assign(controls, { mergedResults: false });

  const asRequest = (pull) => ({
    id: 700 + pull.number,
    iid: pull.number,
    web_url: pull.url,
    title: pull.title,
    state: pull.state === "open" ? "opened" : pull.state,
    sha: pull.head,
    source_branch: pull.headRefName,
    target_branch: pull.baseRefName,
    source_project_id: pull.fromFork ? 3 : 1,
    target_project_id: 1,
    created_at: pull.versions.at(-1).at,
  });

  const openFrom = (branch: string) =>
    state.pulls.find((pull) => pull.headRefName === branch && pull.state === "open" && !pull.fromFork);

  function create(project: number, { title, description, source_branch, target_branch }) {
    if (state.refusal) return failure(403, state.refusal);
    if (project !== 1) return failure(403, "403 Forbidden");
    if (!tipOf(source_branch)) return failure(400, { source_branch: ["does not exist"] });
    const other = openFrom(source_branch);
    if (other)
      return failure(409, [
        `Another open merge request already exists for this source branch: !${other.number}`,
      ]);
    const text = { title, body: description, draft: title.startsWith("Draft:") };
    const pull = open(
      { ...text, headRefName: source_branch, baseRefName: target_branch },
      (number) => `https://${HOST}/acme/shop/-/merge_requests/${number}`,
    );
    return Response.json(asRequest(pull), { status: 201 });
  }

  function pushed({ branch, options }) {
    const pairs = options.map((option) => /^merge_request\.(\w+)=?(.*)/.exec(option).slice(1));
    const given = Object.fromEntries(pairs);
    const title = `${"draft" in given ? "Draft: " : ""}${given.title}`;
    const description = given.description?.replaceAll("\\n", "\n");
    if ("create" in given)
      create(1, { title, description, source_branch: branch, target_branch: given.target });
    const pull = openFrom(branch);
    return new Response(pull ? `View merge request for ${branch}:\n  ${pull.url}` : "");
  }

  function discussionsOf(pull) {
    const note = ({ id, at, by, text }) => ({
      id,
      body: text,
      author: { id: PEOPLE[by], username: by },
      created_at: at,
      system: false,
      resolvable: false,
    });
    return pull.reviews
      .filter(({ replyTo }) => !replyTo)
      .map((first) => {
        const system = { ...note(first), system: true };
        if (first.as === "chat") return { individual_note: true, notes: [note(first)] };
        if (first.as === "approval")
          return { individual_note: true, notes: [{ ...system, body: "approved this merge request" }] };
        // A position moves along with the branch, and GitLab says so in the thread, in the name of who pushed.
        const position = first.path && {
          head_sha: pull.head,
          new_path: first.path,
          new_line: first.line ?? null,
        };
        const said = [first, ...pull.reviews.filter(({ replyTo }) => replyTo === first)].map((each) => ({
          ...note(each),
          position,
          resolvable: true,
          resolved: first.as === "settled" || first.as === "resolved",
        }));
        const moved = {
          ...system,
          body: "changed this line in version 2 of the diff",
          created_at: new Date(),
        };
        return { individual_note: false, notes: first.head === pull.head ? said : [...said, moved] };
      });
  }

  const checks = () => state.pulls.flatMap((pull) => pull.checks);
  const mergeOf = (head: string) => [...head].reverse().join("");

  /** That of the newest commit that has one, which need not be the head. */
  function pipelineOf(pull) {
    const version = pull.versions.find(({ head }) => pull.checks.some((check) => check.head === head));
    if (!version) return null;
    const on = state.mergedResults
      ? { sha: mergeOf(version.head), ref: `refs/merge-requests/${pull.number}/merge` }
      : { sha: version.head, ref: pull.headRefName };
    return { id: version.id, project_id: 1, status: "failed", ...on };
  }

  function jobsOf(pipeline: number) {
    const { head } = state.pulls.flatMap((pull) => pull.versions).find(({ id }) => id === pipeline % CHILD);
    return checks()
      .filter((check) => check.head === head && Boolean(check.elsewhere) === pipeline > CHILD)
      .map(({ id, name, mayFail = false }) => ({ id, name, status: "failed", allow_failure: mayFail }));
  }

  function read(path: string, url: URL) {
    const query = url.searchParams;
    const list = (items: unknown[]) => paged(url, 20, items);
    const inScope = ({ status }) => [null, status].includes(query.get("scope[]"));
    return route(path, {
      merge_requests() {
        const ofBranch = state.pulls.filter((pull) =>
          [null, pull.headRefName].includes(query.get("source_branch")),
        );
        const all = ofBranch.map(asRequest).reverse();
        return list(all.filter((each) => [null, "all", each.state].includes(query.get("state"))));
      },
      "merge_requests/(\\d+)": (number) =>
        Response.json({ ...asRequest(pullAt(+number)), head_pipeline: pipelineOf(pullAt(+number)) }),
      "merge_requests/(\\d+)/versions": (number) =>
        list(
          pullAt(+number).versions.map(({ id, head, at }) => ({ id, head_commit_sha: head, created_at: at })),
        ),
      "merge_requests/(\\d+)/discussions": (number) => list(discussionsOf(pullAt(+number))),
      "members/all/(\\d+)": (id) => LEVELS[id] && Response.json({ id: +id, access_level: LEVELS[id] }),
      "repository/commits/(\\w+)": (id) => Response.json({ id, parent_ids: [tipOf("main"), mergeOf(id)] }),
      "pipelines/(\\d+)/jobs": (id) =>
        list(
          [{ id: 1, name: "build", status: "success", allow_failure: false }, ...jobsOf(+id)].filter(inScope),
        ),
      "pipelines/(\\d+)/bridges"(id) {
        const bridge = { id: 2, name: "child", status: "failed", allow_failure: false };
        const hasChild = +id < CHILD && jobsOf(+id + CHILD).length > 0;
        return list(hasChild ? [{ ...bridge, downstream_pipeline: { id: +id + CHILD, project_id: 1 } }] : []);
      },
      "jobs/(\\d+)/trace"(id) {
        const log = checks().find((check) => check.id === +id)?.log;
        return log === undefined ? undefined : new Response(trace(log));
      },
    });
  }

  async function answer(request: Request, url: URL) {
    if (url.pathname === "/api/v4/user") return Response.json({ id: 10, username: "sweep" });
    const [, named = "", path] = /^\/api\/v4\/projects\/([^/]+)(?:\/(.+))?$/.exec(url.pathname) ?? [];
    const [name, id] =
      Object.entries(PROJECTS).find((each) => each.map(String).includes(decodeURIComponent(named))) ?? [];
    if (!id) return failure(404, "404 Project Not Found");
    if (request.method === "POST" && path === "merge_requests") return create(id, await request.json());
    if (path) return id === 1 ? read(path, url) : undefined;
    const merging = { merge_requests_enabled: true, merge_requests_access_level: "enabled" };
    const addresses = { web_url: `https://${HOST}/${name}`, http_url_to_repo: `https://${HOST}/${name}.git` };
    return Response.json({ id, path_with_namespace: name, default_branch: "main", ...merging, ...addresses });
  }

  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const url = new URL(request.url);
      state.calls.push(`${request.method} ${url.pathname}`);
      if (url.pathname === "/pushed") return pushed(await request.json());
      if (url.hostname !== HOST) return failure(502, `This is not ${url.host}`);
      const [, inRepository] = url.pathname.split("/acme/shop.git");
      if (inRepository) return serveGit(remote, request, inRepository);
      if (request.headers.get("private-token") !== GITLAB_TOKEN) return failure(401, "401 Unauthorized");
      return (await answer(request, url)) ?? failure(404, "404 Not found");
    },
  });
  afterwards(() => server.stop(true));
  reportPushOptions(remote, `${server.url.origin}/pushed`);
  const hosts = [HOST, `${HOST}:8443`].map((host) => `  "${host}":\n    api_protocol: http\n`);
  const settings = scratchFolder();
  writeFiles(settings, { "config.yml": `hosts:\n${hosts.join("")}` });
  chmodSync(join(settings, "config.yml"), 0o600);
  const env = {
    GITLAB_TOKEN,
    GLAB_CONFIG_DIR: settings,
    GLAB_CHECK_UPDATE: "false",
    GLAB_SEND_TELEMETRY: "false",
    HTTP_PROXY: server.url.origin,
    NO_PROXY: "127.0.0.1",
  };
  return Object.assign(state, { env });
}
