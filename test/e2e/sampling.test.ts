import { expect, test } from "bun:test";
import { isInSample, volume } from "../sandbox/sampling.ts";
import { addLog, addTrace } from "../sandbox/telemetry.ts";
import { createRig, type Rig } from "../support/rig.ts";

const DAY = 86_400_000;
const TRACE = "7e".repeat(16);

const ids = (rows) => rows.map(({ id }) => id);

/** Newest first. */
const addLogs = (rig: Rig, days: number) =>
  Array.from({ length: 24 }, (_, index) =>
    addLog(rig.world, { message: "needle", trace: TRACE, at: Date.now() - days * DAY - index * 1000 }),
  );

function addSpans(rig: Rig, days: number): string {
  const children = Array.from({ length: 39 }, (_, index) => ({
    op: "needle",
    description: `${days} days`,
    duration: index + days,
  }));
  const root = { op: "needle", description: "job", duration: 100, children };
  return addTrace(rig.world, { at: Date.now() - days * DAY, root });
}

test("`log view` finds every log of the last 30 days, also on a busy server and by an id without a time", async () => {
  const rig = createRig();
  const logs = [...addLogs(rig, 0), ...addLogs(rig, 20)];
  logs[0].id = "f".repeat(32);
  volume(rig.world).busy = true;
  const { code, json } = await rig.run(["log", "view", "acme/", ...ids(logs), "--json", "--fields", "id"]);
  expect(code).toBe(0);
  expect(ids(json)).toEqual(ids(logs));
});

test("`log view` finds an older log if Sentry kept it, and else says why it may be missing", async () => {
  const rig = createRig();
  const logs = addLogs(rig, 60);
  const [kept, lost] = [logs.find(isInSample), logs.find((log) => !isInSample(log))];
  const { json, error } = await rig.run(`log view acme/ ${kept.id} ${lost.id} --json --fields id`);
  expect(ids(json)).toEqual([kept.id]);
  expect(error.hint).toContain("only a sample");
});

test.each(["log list acme/shop -q needle", `trace logs acme/${TRACE}`])(
  "`%s` over 90 days has all of the last 30, and says when it reaches the sample",
  async (command) => {
    const rig = createRig();
    const [young, old] = [addLogs(rig, 1), addLogs(rig, 60)];
    const all = await rig.run(`${command} -t 90d --json`);
    expect(ids(all.json.data)).toEqual(ids([...young, ...old.filter(isInSample)]));
    expect({ sampled: all.json.sampled, stderr: all.stderr }).toEqual({
      sampled: true,
      stderr: expect.stringContaining("from a sample"),
    });
    const newest = await rig.run(`${command} -t 90d -n 10 --json`);
    expect(ids(newest.json.data)).toEqual(ids(young.slice(0, 10)));
    expect(newest.json.sampled).toBeUndefined();
    expect(newest.stderr).toBe("");
  },
);

test("a long list of spans keeps its order and its cursor across the two parts", async () => {
  const rig = createRig();
  for (const days of [2, 40]) addSpans(rig, days);
  const list = async (more: string) =>
    (await rig.run(`span list acme/shop -q span.op:needle -t 90d -s duration --json ${more}`)).json;
  const first = await list("-n 20");
  const rows = [...first.data, ...(await list(`-n 100 -c ${first.nextCursor}`)).data];
  const durations = rows.map((row) => row.duration_ms);
  expect({ sampled: first.sampled, durations }).toEqual({
    sampled: true,
    durations: durations.toSorted((a, b) => b - a),
  });
  expect(rows.filter(({ description }) => description === "2 days")).toHaveLength(39);
  expect(rows.some(({ description }) => description === "40 days")).toBe(true);
});

test("a busy server is asked again for all rows", async () => {
  const rig = createRig();
  volume(rig.world).busy = true;
  const logs = addLogs(rig, 1);
  const { json, stderr } = await rig.run("log list acme/shop -q needle --json");
  expect(ids(json.data)).toEqual(ids(logs));
  expect(stderr).toBe("");
});

test("a trace of three weeks ago is whole, and an older one says that it may not be", async () => {
  const rig = createRig();
  const whole = await rig.run(`trace view acme/${addSpans(rig, 21)} --json --fields spanCount`);
  expect({ spanCount: whole.json.spanCount, stderr: whole.stderr }).toEqual({ spanCount: 40, stderr: "" });
  const old = await rig.run(`span view acme/${addSpans(rig, 50)} ${"1".repeat(16)}`);
  expect(old.stderr).toContain("only a sample");
});

test.each([
  "explore acme/ -d logs",
  "explore acme/ -d spans -F count --time-series",
  "trace list acme/ -s duration",
  "dashboard view acme/ Checkout",
])("`%s` says when it shows a sample", async (command) => {
  const rig = createRig();
  const [long, short] = await Promise.all(["90d", "30d"].map((period) => rig.run(`${command} -t ${period}`)));
  const told = ({ code, stdout, stderr }) => ({ code, saysSample: /sample/.test(stdout + stderr) });
  expect(told(long)).toEqual({ code: 0, saysSample: true });
  expect(told(short)).toEqual({ code: 0, saysSample: false });
});
