// Runs a program under one of Sentry's real SDKs, which reports to a rig's sandbox.
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { issues } from "../sandbox/issues.ts";
import { dsnOf } from "../sandbox/organizations.ts";
import { cleanEnvironment } from "./environment.ts";
import { execute, RUNTIMES } from "./process.ts";
import { type Rig, ROOT } from "./rig.ts";
import { writeFiles } from "./scratch.ts";

/** Debian's packages are for its own interpreters, whichever others come first in PATH. */
const [PYTHON, RUBY] = ["/usr/bin/python3", "/usr/bin/ruby"];

/** `start` is the file that starts the SDK before the program, which may then import the SDK and add to the scope. */
const SDKS = {
  node: {
    start: "instrument.mjs",
    code: `import * as Sentry from "@sentry/node";
Sentry.init({ serverName: "sandbox" });`,
    command: (start: string) => [...RUNTIMES.node, "--import", start],
  },
  python: {
    start: "sitecustomize.py",
    code: `import sentry_sdk
sentry_sdk.init(server_name="sandbox", send_default_pii=True)`,
    command: (start: string) => ["env", `PYTHONPATH=${dirname(start)}`, PYTHON, "-B"],
    probe: [PYTHON, "-B", "-c", "import sentry_sdk"],
  },
  ruby: {
    start: "instrument.rb",
    code: `require "sentry-ruby"
Sentry.init do |config|
  config.server_name = "sandbox"
  config.send_default_pii = true
  config.capture_exception_frame_locals = true
  config.background_worker_threads = 0
  config.app_dirs_pattern = /./
end
at_exit { Sentry.capture_exception($!) if $! && !$!.is_a?(SystemExit) }`,
    command: (start: string) => [RUBY, "-r", start],
    probe: [RUBY, "-e", 'require "sentry-ruby"'],
  },
};

/** For `test.skipIf`. Node's SDK is always there. */
export function lacksSdk(language: "python" | "ruby"): boolean {
  const { probe } = SDKS[language];
  return !Bun.which(probe[0]) || !Bun.spawnSync(probe, { env: cleanEnvironment("/nonexistent") }).success;
}

/** Above the working folder, where Node finds the package and git does not. */
function linkNodeSdk(rig: Rig): void {
  const link = join(dirname(rig.cwd), "node_modules/@sentry/node");
  mkdirSync(dirname(link), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(join(ROOT, "node_modules/@sentry/node"), link);
}

/**
 * Runs `program`, a file in the rig's working folder whose extension chooses the SDK. `event` is the last one that
 * this run added to the sandbox, if any, and `issue` is where it went.
 */
export async function runUnderSdk(rig: Rig, program: string, { project = "shop", env = {} } = {}) {
  const sdk = { ".py": SDKS.python, ".rb": SDKS.ruby }[extname(program)] ?? SDKS.node;
  const folder = join(dirname(rig.cwd), "sdk");
  writeFiles(folder, { [sdk.start]: sdk.code });
  if (sdk === SDKS.node) linkNodeSdk(rig);

  const stored = () => issues(rig.world).flatMap((issue) => issue.events.map((event) => ({ issue, event })));
  const known = new Set(stored().map(({ event }) => event));
  const dsn = dsnOf(
    rig.sandbox.url,
    rig.world.projects.find(({ slug }) => slug === project),
  );
  const outcome = await execute([...sdk.command(join(folder, sdk.start)), program], {
    cwd: rig.cwd,
    env: { ...cleanEnvironment(rig.home), SENTRY_DSN: dsn, SENTRY_RELEASE: `${project}@1.0.0`, ...env },
  });
  const added = stored().filter(({ event }) => !known.has(event));
  const { issue, event } =
    added.sort((a, b) => a.event.dateReceived.localeCompare(b.event.dateReceived)).at(-1) ?? {};
  return { ...outcome, issue, event };
}
