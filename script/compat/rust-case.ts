// A line of a CI script, run in a small project with the Rust CLI and with ours under its name.

import { hostname } from "node:os";
import { artifacts } from "../../test/sandbox/artifacts.ts";
import { debugFiles } from "../../test/sandbox/debug-files.ts";
import { envelopes } from "../../test/sandbox/envelopes.ts";
import { issues } from "../../test/sandbox/issues.ts";
import { monitors } from "../../test/sandbox/monitors.ts";
import { dsnOf } from "../../test/sandbox/organizations.ts";
import { addRelease, releases } from "../../test/sandbox/releases.ts";
import { addOrgToken } from "../../test/sandbox/world.ts";
import { git, initRepository } from "../../test/support/repository.ts";
import { writeFiles } from "../../test/support/scratch.ts";
import type { Case, Stage } from "./case.ts";
import { NO_PHONING_HOME } from "./rust-cli.ts";

const mapOf = (file: string, source: string) =>
  JSON.stringify({
    version: 3,
    file,
    sources: [source],
    sourcesContent: ["run();\n"],
    names: [],
    mappings: "AAAA",
  });

const FILES = {
  "src/app.ts": "start();\n",
  "src/lib.ts": "help();\n",
  "dist/app.js": "start();\n//# sourceMappingURL=app.js.map\n",
  "dist/app.js.map": mapOf("app.js", "../src/app.ts"),
  "dist/vendor/lib.js": "help();\n//# sourceMappingURL=lib.js.map\n",
  "dist/vendor/lib.js.map": mapOf("lib.js", "../../src/lib.ts"),
  "mapping.txt": "shop.Cart -> a:\n    1:1:void total():12:12 -> a\n",
  "symbols/app.sym": `MODULE Linux x86_64 ${"AB".repeat(16)}0 app\nFILE 0 a.c\nFUNC 10 4 0 main\n10 4 1 0\n`,
  "events/a.json": '{"message": "First", "platform": "node", "environment": "ci", "server_name": "a"}',
  "events/b.json": '{"message": "Second", "platform": "node", "environment": "ci", "server_name": "b"}',
  "crash.envelope": '{}\n{"type":"event"}\n{"message":"Crashed","platform":"native"}\n',
  "job.log": "db: connected\ndb: lost\n",
};

function setUp({ sandbox, folder, env }: Stage): void {
  const { world, url } = sandbox;
  addRelease(world, { org: "acme", version: "3.0", projects: ["shop"] });
  initRepository(folder, FILES);
  writeFiles(folder, { "src/app.ts": "start(1);\n" });
  git(folder, "commit", "--quiet", "--all", "--message=Second\n\nFixes SHOP-4K");
  git(folder, "update-ref", "refs/remotes/origin/main", "HEAD");
  Object.assign(env, NO_PHONING_HOME, {
    HOME: `${folder}/.git/home`,
    SENTRY_ORG: "acme",
    SENTRY_PROJECT: "shop",
    SENTRY_DSN: dsnOf(url, world.projects[0]),
    SENTRY_HTTP_MAX_RETRIES: "0",
    ORG_TOKEN: addOrgToken(world, { org: "acme", url, region_url: url }),
  });
  writeFiles(env.HOME, { ".keep": "" });
}

/** A time that a line names is in the past, and any other is that of the run. */
const timeOf = (time: string | null) =>
  time &&
  (Date.now() - Date.parse(time) < 30_000 ? "now" : Math.round((Date.now() - Date.parse(time)) / 864e5));

/** Each CLI derives debug ids in its own way, and lays maps out as it likes. */
function bundleOf({ files, projects, release, dist, note }) {
  const idOf = ({ headers = {} }) => headers["debug-id"];
  const sorted = files.toSorted((a, b) => a.url.localeCompare(b.url));
  return {
    ...{ projects, release, dist, note },
    files: sorted.map((file) => {
      const map = file.type === "source_map" ? JSON.parse(file.text) : undefined;
      return {
        url: file.url,
        isMap: Boolean(map),
        sourcemap: new Headers(file.headers).get("sourcemap"),
        sharesIdWith: sorted.filter((each) => idOf(file) && idOf(each) === idOf(file)).map(({ url }) => url),
        content: map ? [map.sources, map.sourcesContent] : idOf(file) ? "injected" : file.text,
      };
    }),
  };
}

function eventOf({ message, logentry, level = "error", user, breadcrumbs, extra, timestamp, ...event }) {
  const { release, dist, environment, platform, tags, fingerprint, server_name } = event;
  const { data, ...known } = user ?? {};
  return {
    ...{ message, logentry, level, release, dist, environment, platform, tags, fingerprint, server_name },
    user: { ...known, ...data },
    extra: { ...extra, environ: extra?.environ && "sent" },
    time: timeOf(new Date(timestamp ? timestamp * 1000 : Date.now()).toISOString()),
    breadcrumbs: breadcrumbs?.values.map((each) => [each.category, each.message]),
  };
}

function stateOf({ sandbox: { world } }: Stage) {
  return {
    releases: releases(world).map(
      ({ version, projects, status, url, dateReleased, commits, refs, deploys }) => ({
        ...{ version, projects, status, url, released: timeOf(dateReleased) },
        commits: commits.map(({ date, message, ...commit }) => ({ ...commit, message: message?.trim() })),
        refs: refs.map((each) => ({ ...each, previousCommit: each.previousCommit ?? null })),
        deploys: deploys.map(({ id, dateStarted, dateFinished, ...deploy }) => ({
          ...deploy,
          finished: timeOf(dateFinished),
          took: dateStarted && Math.round((Date.parse(dateFinished) - Date.parse(dateStarted)) / 1000),
        })),
      }),
    ),
    bundles: artifacts(world).bundles.map(bundleOf),
    debugFiles: debugFiles(world).stored.toSorted((a, b) => a.sha1.localeCompare(b.sha1)),
    events: envelopes(world).flatMap(({ items }) =>
      items.filter(({ type }) => type === "event").map(({ payload }) => eventOf(payload)),
    ),
    monitors: monitors(world).map(({ slug, config, checkIns }) => ({
      ...{ slug, config },
      checkIns: checkIns.map(({ status, environment }) => [status, environment]),
    })),
    issues: issues(world).map(({ id, status, statusDetails }) => ({ id, status, statusDetails })),
  };
}

/** Two stages differ in their commits, ports and clocks. */
function withoutAccidents(text: string, { sandbox, folder }: Stage): string {
  const commits = git(folder, "log", "--all", "--format=%H %s").trim().split("\n");
  return commits
    .reduce(
      (rest, line) => rest.replace(new RegExp(`${line.slice(0, 12)}[\\da-f]*`, "g"), line.slice(41)),
      text,
    )
    .replaceAll(sandbox.url, "SANDBOX")
    .replaceAll(`"${hostname()}"`, '"HOST"')
    .replace(/(dispatched:|Event id:) [\da-f-]{36}/g, "$1 ID")
    .replace(/\d{4}-\d\d-\d\d[T ][\d:.]+(Z|\+00:00| UTC) */g, "TIME ")
    .replace(/-{4,}/g, "----")
    .replace(/ +\|/g, " |");
}

type Details = Pick<Case, "exit" | "known" | "prepare"> & {
  only?: 2 | 3;
  /** For output that is meant for people, and is our own. */
  ownWords?: true;
};

/** The line, once for each version of the Rust CLI. */
export function line(command: string, { only, ownWords, prepare, ...details }: Details = {}): Case[] {
  return (only ? [only] : ([3, 2] as const)).map((rust) => ({
    ...details,
    command,
    rust,
    prepare(stage) {
      setUp(stage);
      stage.env.RUST_VERSION = String(rust);
      return prepare?.(stage);
    },
    state: (stage, stdout) =>
      JSON.parse(
        withoutAccidents(JSON.stringify({ ...stateOf(stage), stdout: ownWords ? "" : stdout }), stage),
      ),
  }));
}
