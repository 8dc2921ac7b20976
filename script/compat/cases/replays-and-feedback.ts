import { join } from "node:path";
import { seedFeedback } from "../../../test/sandbox/feedback.ts";
import { issues, SHOP_TRACE_ID } from "../../../test/sandbox/issues.ts";
import { CHECKOUT_REPLAY } from "../../../test/sandbox/replays.ts";
import type { Case, Stage } from "../case.ts";

const prepare = ({ sandbox }: Stage) => seedFeedback(sandbox.world);

const state = ({ sandbox }: Stage) =>
  issues(sandbox.world).map(({ id, status, substatus }) => ({ id, status, substatus }));

/** Each sandbox has its own clock, so times count from the first event. */
async function recording({ folder }: Stage) {
  const events = await Bun.file(join(folder, `${CHECKOUT_REPLAY}.rrweb.json`)).json();
  return events.map(({ type, timestamp, data }) => [
    type,
    Math.round(timestamp - events[0].timestamp),
    Object.keys(data),
  ]);
}

export default [
  { command: "replay list", args: "acme/web" },
  { command: "replays", args: "acme/ -e production,staging --sort errors" },
  { command: "replay view", args: `acme/${CHECKOUT_REPLAY}` },
  { command: "replay view", args: `acme/web/${SHOP_TRACE_ID}` },
  { command: "replay download", args: `acme/${CHECKOUT_REPLAY}`, state: recording },
  { command: "feedback list", args: "acme/web --status all", prepare },
  { command: "feedback view", args: "acme/@latest", prepare },
  { command: "feedback view", args: "acme/WEB-F1", prepare },
  { command: "feedback resolve", args: "acme/WEB-F1", prepare, state },
  { command: "feedback unresolve", args: "acme/WEB-F4", prepare, state },
  { command: "feedback spam", args: "acme/WEB-F2", prepare, state },
] satisfies Case[];
