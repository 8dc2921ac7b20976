import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { envelopes } from "../sandbox/envelopes.ts";
import { dsnOf } from "../sandbox/organizations.ts";
import { TOKEN } from "../sandbox/world.ts";
import { createRig } from "../support/rig.ts";

function createSendRig() {
  const rig = createRig();
  const SENTRY_DSN = dsnOf("https://us.sentry.io", rig.world.projects[0]);
  return {
    ...rig,
    send: (words: string | string[], { env = {}, stdin = "" } = {}) =>
      rig.runOnSentryIo(["event", "send", ...(Array.isArray(words) ? words : words.split(" "))], {
        env: { SENTRY_DSN, ...env },
        stdin,
      }),
    write: (name: string, content: string | Buffer) => writeFileSync(join(rig.cwd, name), content),
    sent: () => envelopes(rig.world).map(({ items }) => items[0].payload),
  };
}

test("an event from flags becomes an issue, and carries neither the token nor the environment", async () => {
  const rig = createSendRig();
  const { json } = await rig.send(
    "-m Backup-failed -t at:09:30 -u id:4 -u plan:pro --timestamp 1790000000 --json",
  );
  expect(rig.sent()).toEqual([
    {
      ...{ event_id: json.eventId, timestamp: 1790000000, level: "error", platform: "other" },
      ...{
        logentry: { message: "Backup-failed" },
        tags: { at: "09:30" },
        user: { id: "4", data: { plan: "pro" } },
      },
    },
  ]);
  expect(rig.sandbox.requests.map(({ headers }) => headers.has("authorization"))).toEqual([false]);
  expect((await rig.runOnSentryIo(`event view acme/shop/${json.eventId}`)).stdout).toContain("Backup-failed");
});

test("--with-environ leaves out what looks secret", async () => {
  const rig = createSendRig();
  await rig.send("-m x --with-environ", {
    env: { STAGE: "qa", DB: "postgres://u:hunter2@db/x", MYSQL_PWD: "hunter2", COPY: TOKEN },
  });
  expect(rig.sent()[0].extra.environ).toMatchObject({ STAGE: "qa", SENTRY_AUTH_TOKEN: "[Filtered]" });
  expect(JSON.stringify(rig.sent())).not.toMatch(/hunter2|sntryu/);
});

test.each(["utf8", "utf16le"] as const)("the end of a long %s log becomes breadcrumbs", async (encoding) => {
  const rig = createSendRig();
  const lines = Array.from({ length: 30_000 }, (_, index) => `db: requête ${index}`);
  rig.write("job.log", Buffer.from(`\ufeff${[...lines, "09:30:00 done"].join("\r\n")}\r\n`, encoding));
  await rig.send("-m x --logfile job.log --with-categories");
  const { values } = rig.sent()[0].breadcrumbs;
  expect(values).toHaveLength(100);
  expect(values[0]).toMatchObject({ category: "db", message: "requête 29901" });
  expect(values[99]).toMatchObject({ category: "log", message: "done" });
});

test.each([
  ["Mar  1 09:30:00 db1 cron[7]: ran", "2026-03-01T08:30:00.000Z", "db1 cron[7]: ran"],
  ["Dec 31 23:59:59 db1 ran", "2025-12-31T22:59:59.000Z", "db1 ran"],
  ["2026-03-01T09:30:00.123456+02:00 ran", "2026-03-01T07:30:00.123Z", "ran"],
  ["2026-01-05 09:30:00,250 ERROR ran", "2026-01-05T08:30:00.250Z", "ERROR ran"],
  ["2026-03-01 09:30:00 -0330 ran", "2026-03-01T13:00:00.000Z", "ran"],
  ["2026/03/01 09:30:00 [error] ran", "2026-03-01T08:30:00.000Z", "[error] ran"],
  ["[Sun Mar 01 09:30:00.5 2026] ran", "2026-03-01T08:30:00.500Z", "ran"],
  ["Sun Mar  1 09:30:00 UTC 2026: ran", "2026-03-01T09:30:00.000Z", "ran"],
  ["[01-Mar-2026 09:30:00 UTC] ran", "2026-03-01T09:30:00.000Z", "ran"],
  ['::1 - - [01/Mar/2026:09:30:00 +0000] "GET /"', "2026-03-01T09:30:00.000Z", '::1 - - "GET /"'],
  ["\x1b[32m2026-03-01T09:30:00Z\x1b[0m ran", "2026-03-01T09:30:00.000Z", "ran"],
  [[..."2026-03-01T09:30:00Z ran"].join("\0"), "2026-03-01T09:30:00.000Z", "ran"],
  ["<34>1 2026-03-01T09:30:00Z db1 ran", "2026-03-01T09:30:00.000Z", "db1 ran"],
  ["I, [2026-03-01T09:30:00.5 #7]  INFO -- : ran", "2026-03-01T08:30:00.500Z", "INFO -- : ran"],
  ['{"time":"2026-03-01T09:30:00Z"}', "2026-03-01T09:30:00.000Z", '{"time":"2026-03-01T09:30:00Z"}'],
  ["23:00:00 ran", "2026-03-01T22:00:00.000Z", "ran"],
  ["01/02/2026 09:30:00 ran", "2026-03-02T12:00:00.000Z", "01/02/2026 09:30:00 ran"],
  ["2026-02-30 09:30:00 ran", "2026-03-02T12:00:00.000Z", "2026-02-30 09:30:00 ran"],
  ["2026-03-01 09:30:00 PM ran", "2026-03-01T20:30:00.000Z", "ran"],
])("the log line %j was written at %s, as was the one below it", async (line, time, message) => {
  const rig = createRig();
  writeFileSync(join(rig.cwd, "job.log"), `${line}\n  at main\n`);
  const env = { SENTRY_DSN: dsnOf(rig.sandbox.url, rig.world.projects[0]), TZ: "Europe/Berlin" };
  await rig.run("event send -m x --logfile job.log --timestamp 2026-03-02T12:00:00Z", { env });
  const timestamp = Date.parse(time) / 1000;
  expect(envelopes(rig.world)[0].items[0].payload.breadcrumbs.values).toMatchObject([
    { timestamp, message },
    { timestamp, message: "  at main" },
  ]);
});

test("more than 64 MiB on stdin is refused without waiting for its end", async () => {
  const child = createRig().spawn("event send -");
  Promise.resolve(child.stdin.write(Buffer.alloc(65 * 2 ** 20))).catch(() => {});
  expect({ code: await child.exited, stderr: await child.stderr.text() }).toMatchObject({
    code: 21,
    stderr: expect.stringContaining("Stdin is over the limit of 64 MiB"),
  });
});

test("files are read as editors save them, and none is sent while one is bad", async () => {
  const rig = createSendRig();
  rig.write("a.json", Buffer.from('\ufeff{\r\n  "message": "Zoë"\r\n}', "utf16le"));
  for (const [text, cause] of [
    ["[]", "a list"],
    ['{"name":"pkg"}', "none of an event's keys"],
    ['{"message":"a",}', "not valid JSON"],
    ['{}\n{"type":"event"}\n{}', "--raw"],
  ])
    expect(await rig.send("a.json -", { stdin: text })).toMatchObject({
      code: 21,
      stderr: expect.stringContaining(cause),
    });
  expect(rig.sent()).toEqual([]);
  const { json, stderr } = await rig.send("a.json - -l info --json", { stdin: '{"message":"b"}' });
  expect(json.eventIds).toHaveLength(2);
  expect(rig.sent()).toEqual([{ message: "Zoë" }, { message: "b" }]);
  expect(stderr).toContain("without --level");
});

test("a level or a time that Sentry may not read is pointed out", async () => {
  const { code, stderr } = await createSendRig().send("-", {
    stdin: '{"level":"Warn","timestamp":"1/2/2026"}',
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringMatching(/"Warn".*\n.*timestamp/) });
});

test("--raw sends an envelope byte for byte", async () => {
  const rig = createSendRig();
  const dump = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const envelope = Buffer.concat([Buffer.from('{}\n{"type":"attachment","length":256}\n'), dump]);
  rig.write("crash.envelope", envelope);
  const bodies: Buffer[] = [];
  using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: async (request) => Response.json({ count: bodies.push(Buffer.from(await request.arrayBuffer())) }),
  });
  const { code } = await rig.run(`event send http://key@127.0.0.1:${server.port}/1 --raw crash.envelope`);
  expect({ code, bodies }).toEqual({ code: 0, bodies: [envelope] });
});

test("a project stands for its DSN, and a missing or refused DSN is told", async () => {
  const rig = createSendRig();
  await rig.send("acme/web -m x");
  expect(envelopes(rig.world).map(({ project }) => project)).toEqual(["web"]);
  expect((await rig.send("-m x", { env: { SENTRY_DSN: undefined } })).code).toBe(20);
  expect((await rig.send("-m x --dsn https://wrong@us.sentry.io/5501")).code).toBe(30);
});
