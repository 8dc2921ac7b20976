import { expect, test } from "bun:test";
import fc from "fast-check";
import { followLogs } from "../../../src/commands/log/lib/follow.ts";
import { CliError } from "../../../src/lib/base/errors.ts";

const START = Date.parse("2026-11-01T12:00:00Z");
const DAY = 86_400_000;
const QUIET_POLLS = 16;

/** Follows a server on a clock of its own. Before each poll, one step passes: time goes by and logs arrive. */
async function follow(steps, { earlier = 0, limit = 10, skew = 0 }) {
  let clock = START;
  const stored = [];
  const store = (count: number, time: (index: number) => number) => {
    for (let index = 0; index < count; index += 1) {
      stored.push({ id: String(stored.length), time: time(index), timestamp_precise: time(index) * 1e6 });
    }
  };
  store(earlier, (index) => START - (earlier - index) * 500);
  const left = [{}, ...steps, ...Array(QUIET_POLLS).fill({ passes: 2000 })];
  const stop = new AbortController();
  const [periods, warnings, shown] = [[], [], []];
  const context = {
    now: () => clock + skew,
    signal: stop.signal,
    log: { warn: (text) => warnings.push(text) },
  };

  async function read({ statsPeriod }, most: number) {
    const { passes = 0, count = 0, late = 0, isDown = false } = left.shift();
    const period = Number.parseInt(statsPeriod, 10) * 1000;
    const rows = stored.filter(({ time }) => time >= clock - period).sort((a, b) => b.time - a.time);
    periods.push(period);
    clock += passes;
    store(count, () => clock - late);
    if (left.length === 0) stop.abort("done");
    if (isDown) throw new CliError("network", "The connection failed.");
    return { data: rows.slice(0, most), hasMore: rows.length > most };
  }

  const backlog = { range: { statsPeriod: "86400s" }, start: context.now() - DAY, limit };
  try {
    for await (const { id } of followLogs(context, { read, backlog, interval: 0 })) shown.push(Number(id));
  } catch (reason) {
    if (reason !== "done") throw reason;
  }
  return { shown, total: stored.length, periods, warnings };
}

const step = fc.record({
  passes: fc.constantFrom(0, 2000, 45_000, 3_600_000),
  count: fc.constantFrom(0, 1, 3, 1200),
  late: fc.constantFrom(0, 1, 20_000, 480_000),
  isDown: fc.boolean(),
});

test("through bursts, ties, late arrivals, outages and a wrong clock, each log is shown exactly once", async () => {
  const setting = fc.record({
    earlier: fc.constantFrom(0, 4, 1500),
    skew: fc.constantFrom(0, -DAY, 900_000),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 12 }), setting, async (steps, { earlier, skew }) => {
      const { shown, total } = await follow(steps, { earlier, skew });
      const first = Math.max(0, earlier - 10);
      expect(shown.toSorted((a, b) => a - b)).toEqual(
        Array.from({ length: total - first }, (_, index) => first + index),
      );
    }),
    { numRuns: 60 },
  );
});

test("a busy stream is read far back only once in a while", async () => {
  const { periods } = await follow([], { earlier: 1500 });
  expect(periods.slice(1).filter((period) => period > 60_000)).toHaveLength(1);
});

test("an outage gets one warning, however long it lasts", async () => {
  const down = { passes: 2000, isDown: true };
  expect((await follow([down, down, down, {}, down], {})).warnings).toHaveLength(2);
});
