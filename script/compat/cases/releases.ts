import { addRelease, releases } from "../../../test/sandbox/releases.ts";
import { git, initRepository } from "../../../test/support/repository.ts";
import type { Case, Stage } from "../case.ts";

const SHA = "9d41e07".padEnd(40, "0");

function prepare({ sandbox }: Stage, more = {}) {
  return addRelease(sandbox.world, { org: "acme", version: "3.0", projects: ["shop"], ...more });
}

function inCheckout(stage: Stage) {
  prepare(stage);
  initRepository(stage.folder, { "a.js": "" });
  git(stage.folder, "commit", "--quiet", "--allow-empty", "--message=Second");
  git(stage.folder, "update-ref", "refs/remotes/origin/main", "HEAD");
}

function state({ sandbox, folder }: Stage) {
  const subjectOf = (commit: string) =>
    commit === SHA ? SHA : git(folder, "log", "-1", "--format=%s", commit);
  const own = releases(sandbox.world).filter(({ version }) => !version.includes("@"));
  return own.map(({ version, projects, status, ref, url, dateReleased, commits, refs, deploys }) => ({
    ...{ version, projects, status, ref, url, released: dateReleased?.slice(0, 10) },
    commits: commits.map(({ id, repository, message, author }) => ({
      id: subjectOf(id),
      repository,
      message,
      author,
    })),
    refs: refs.map((each) => ({ ...each, commit: subjectOf(each.commit) })),
    deploys: deploys.map(({ dateStarted, dateFinished, ...deploy }) => ({
      ...deploy,
      took:
        dateStarted &&
        Math.round((Date.parse(dateFinished as string) - Date.parse(dateStarted as string)) / 1000),
    })),
  }));
}

const write = (verb: string, args: string, more: Partial<Case> = {}): Case => ({
  command: `release ${verb}`,
  args,
  prepare,
  state,
  ...more,
});

const withDeploy = async (stage: Stage) => {
  prepare(stage, { sessions: { total: 500, crashed: 2 } });
  await stage.ask("release deploy acme/3.0 production first");
};

const configured = ({ env }: Stage) => Object.assign(env, { SENTRY_ORG: "acme", SENTRY_PROJECT: "shop" });

export default [
  { command: "release list", args: "acme/", prepare: withDeploy },
  { command: "release view", args: "acme/3.0", prepare: withDeploy },
  { command: "release deploys", args: "acme/3.0", prepare: withDeploy },
  { command: "release propose-version", prepare: inCheckout },
  write("create", "acme/3.1 -p shop,web --finalize --ref main --url https://example.com/3.1"),
  write("create", "acme/3.1 -p shop --dry-run"),
  write("create", "acme/3.0 -p shop --finalize", {
    known: { "state[].released": "We finalize a release that existed." },
  }),
  write("finalize", "acme/3.0 --released 2026-11-01T09:30:00Z --url https://example.com/3.0"),
  write("finalize", "acme/3.0 --dry-run"),
  write("archive", "acme/3.0"),
  write("archive", "acme/3.0 --dry-run"),
  write("restore", "acme/3.0", {
    prepare: (stage) => prepare(stage, { status: "archived" }),
    known: { "state[].status": "The official CLI's request changes nothing." },
  }),
  write("delete", "acme/3.0 --yes"),
  write("delete", "acme/3.0 --dry-run"),
  write("deploy", "acme/3.0 production first --url https://example.com/d -t 90"),
  write("deploy", "acme/3.0 production --dry-run"),
  write("set-commits", "acme/3.0", { prepare: inCheckout }),
  write("set-commits", "acme/3.0 --auto", { prepare: inCheckout }),
  write("set-commits", "acme/3.0 --local", { prepare: inCheckout }),
  write("set-commits", "acme/3.0 --from HEAD~1", { prepare: inCheckout }),
  write("set-commits", `acme/3.0 --commit acme/shop@1f0c2ab..${SHA},acme/web@${SHA}`),
  write("set-commits", "acme/3.0 --clear", {
    async prepare(stage) {
      inCheckout(stage);
      await stage.ask("release set-commits acme/3.0 --local");
    },
  }),
  { command: "info", prepare: configured },
  { command: "info", args: "--config-status-json" },
] satisfies Case[];
