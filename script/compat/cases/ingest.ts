import { envelopes } from "../../../test/sandbox/envelopes.ts";
import { monitors } from "../../../test/sandbox/monitors.ts";
import { dsnOf } from "../../../test/sandbox/organizations.ts";
import { writeFiles } from "../../../test/support/scratch.ts";
import type { Case, Stage } from "../case.ts";

const EVENT = JSON.stringify({ message: "From a file", level: "warning" });

function prepare({ sandbox, folder, env }: Stage) {
  env.SENTRY_DSN = dsnOf(sandbox.url, sandbox.world.projects[0]);
  const envelope = `{"event_id":"${"e".repeat(32)}"}\n{"type":"event"}\n${EVENT}\n`;
  writeFiles(folder, { "event.json": EVENT, "crash.envelope": envelope, "job.log": "db: slow\nplain\n" });
}

function events({ sandbox }: Stage) {
  return envelopes(sandbox.world).flatMap(({ project, items }) =>
    items.map(({ type, payload: { event_id, timestamp, breadcrumbs, ...event } }) => ({
      ...{ project, type, ...event },
      breadcrumbs: (Array.isArray(breadcrumbs) ? breadcrumbs : breadcrumbs?.values)?.map(
        ({ category, message }) => ({
          category,
          message,
        }),
      ),
    })),
  );
}

const runs = ({ sandbox }: Stage) =>
  monitors(sandbox.world).map(({ slug, config, checkIns }) => ({
    slug,
    config,
    checkIns: checkIns.map(({ status, environment }) => ({ status, environment })),
  }));

const send = (args: string, known?: Case["known"]): Case => ({
  command: "event send",
  args,
  prepare,
  state: events,
  known,
});
const SETTINGS =
  "--timezone Europe/Vienna --check-in-margin 5 --max-runtime 30 --failure-issue-threshold 2 --recovery-threshold 3";

export default [
  send(
    "-m Lost%s -m again -a 7 -l info -r 3.0 -d 12 -E qa -p node -t a:b:c -e k:v -u id:4 -u plan:pro -f x --no-environ",
  ),
  send("-m Slow --logfile job.log --with-categories --no-environ"),
  send("-m Plain", { "state[].extra": "The environment's variables are not sent unasked." }),
  send("acme/web -m Elsewhere --no-environ"),
  send("event.json"),
  send("--raw crash.envelope"),
  { command: "monitor list", args: "acme/" },
  {
    command: "monitor run",
    args: ["hourly", "-s", "0 * * * *", ...`${SETTINGS} -e qa -- true`.split(" ")],
    prepare,
    state: runs,
    plain: true,
  },
  {
    command: "monitor run",
    args: ["nightly-backup", "--", "sh", "-c", "exit 7"],
    prepare,
    state: runs,
    plain: true,
    exit: 7,
  },
] satisfies Case[];
