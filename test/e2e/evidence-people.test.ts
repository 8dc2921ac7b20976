// What a model is shown of people, of an issue's other events, and of values and frames that are easily spoilt.
import { expect, test } from "bun:test";
import { gatherEvidence } from "../../src/lib/event/evidence.ts";
import { otherEventsPage } from "../../src/lib/event/other-events.ts";
import { formatPage } from "../../src/lib/event/page.ts";
import { leaksIn, personalValues } from "../../src/lib/event/redact.ts";
import { addIssue } from "../sandbox/issues.ts";
import { contextOf } from "../support/context.ts";
import { entry } from "../support/events.ts";
import { runUnderSdk } from "../support/real-sdk.ts";
import { git, initRepository } from "../support/repository.ts";
import { createRig, type Rig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

const CONTEXT = "issue context acme/SHOP-9";
const IBAN = "DE89 3704 0044 0532 0130 00";
const REAL = /Zebulon|Quux|Lindenallee|3704|Yolanda|Xerxes/i;

function payment(name: string, value: string, more = {}) {
  const frames = [
    { filename: "pay.py", function: "pay", lineNo: 3, inApp: true, vars: { who: `'${name}'` } },
  ];
  return {
    title: `ValueError: ${value}`,
    tags: [{ key: "environment", value: "production" }],
    entries: [
      entry("exception", { type: "ValueError", value, stacktrace: { frames } }),
      entry("breadcrumbs", { message: `Charging ${name}` }),
      { type: "request", data: { url: "/pay", data: { name, address: "Lindenallee 12", iban: IBAN } } },
    ],
    ...more,
  };
}

function issueWith(rig: Rig, events) {
  const issue = addIssue(rig.world, {
    id: "9",
    shortId: "SHOP-9",
    title: events[0].title ?? "Error",
    events,
  });
  return { org: "acme", issue };
}

const refused = payment("Zebulon Quux", `Zebulon Quux cannot pay from ${IBAN}`, {
  user: { id: "42", name: "Zebulon Quux", email: "zebulon@quux.org" },
});

test("a customer has one made-up name, address and IBAN throughout, unless --personal-data is given", async () => {
  const rig = createRig();
  issueWith(rig, [refused]);
  const [page, data, plain] = await Promise.all(
    ["", "--json", "--personal-data"].map((flag) => rig.run(`${CONTEXT} ${flag}`)),
  );
  expect(page.stdout + data.stdout).not.toMatch(REAL);
  const { name, iban } = JSON.parse(data.json.event.request.body);
  expect(name).toMatch(/^[A-Z][a-z]{6} [A-Z][a-z]{3}$/);
  expect(iban).toMatch(/^DE\d\d( \d{4}){4} \d\d$/);
  for (const part of [
    `# SHOP-9: ValueError: ${name} cannot pay from ${iban}`,
    `Charging ${name}`,
    `who = '${name}'`,
  ])
    expect(page.stdout).toContain(part);
  expect(page.stdout).toContain("made-up values");
  expect(plain.stdout).toContain(`Zebulon Quux cannot pay from ${IBAN}`);
  expect(plain.stdout).toContain("zebulon@quux.org");
});

test("a test that copies the evidence may be pushed, and one that copies the real event may not", async () => {
  const rig = createRig();
  const target = issueWith(rig, [refused]);
  const context = contextOf(rig);
  const people = await personalValues(context.api, target);
  expect(leaksIn(context, (await rig.run(CONTEXT)).stdout, people)).toEqual([]);
  for (const copied of ["Zebulon", "Lindenallee 12", IBAN.replaceAll(" ", ""), "zebulon@quux.org"])
    expect(leaksIn(context, `pay("${copied}")`, people)).toEqual(["user data"]);
});

const mixed = [
  refused,
  ...[7, 81, 905].map((order) => payment("Yolanda Xerxes", `Order ${order} of Yolanda Xerxes has no total`)),
];

test.each(["sentry", "glitchtip"] as const)("on %s the page shows how the messages are split", async (as) => {
  const rig = createRig({ as });
  issueWith(rig, mixed);
  const { stdout } = await rig.run(CONTEXT);
  expect(stdout).toMatch(
    /different messages.*- 3 of 4 events: ValueError: Order \d+ of \w+ \w+ has no total.*who = .*- 1 of 4 events, this one among them: ValueError: \w+ \w+ cannot pay/s,
  );
  expect(stdout).not.toMatch(REAL);
});

test("messages that differ only in a number are one message", async () => {
  const rig = createRig();
  issueWith(rig, mixed.slice(1));
  expect((await rig.run(`${CONTEXT} --json`)).json.messages).toEqual([]);
});

test("messages that differ in a status code are two messages", async () => {
  const rig = createRig();
  issueWith(
    rig,
    [404, 503].map((status) => payment("Yolanda Xerxes", `Request failed with status code ${status}`)),
  );
  expect((await rig.run(`${CONTEXT} --json`)).json.messages).toHaveLength(2);
});

test("the other events have the same stand-ins as the page, and can be searched", async () => {
  const rig = createRig();
  const staging = { tags: [{ key: "environment", value: "staging" }] };
  const target = issueWith(rig, [...mixed, payment("Zebulon Quux", "The bank is closed", staging)]);
  const context = contextOf(rig);
  const evidence = await gatherEvidence(context, "acme/SHOP-9");
  const page = await otherEventsPage(context, target, { limit: 2 });
  expect(page).toMatch(/^<untrusted-report-\w+>$/m);
  expect(page.match(/^# Event /gm)).toHaveLength(2);
  expect(page).toMatch(/has no total.*The bank is closed/s);
  expect(page).toContain(`Charging ${evidence.event.user.name}`);
  expect(page).not.toMatch(REAL);

  const found = await otherEventsPage(context, target, { query: "environment:staging", personalData: true });
  expect(found.match(/^# Event /gm)).toHaveLength(1);
  expect(found).toContain("Charging Zebulon Quux");
  expect(await otherEventsPage(context, target, { query: "environment:moon" })).toBe("No event matches.");
});

test("earlier fixes are a part of the evidence", async () => {
  const rig = createRig();
  issueWith(rig, [refused]);
  const evidence = await gatherEvidence(contextOf(rig), "acme/SHOP-9", {
    earlierFixes: async (issue) => [`4be1c07 fixed ${issue.shortId} for Zebulon Quux, and it regressed`],
  });
  const line = `4be1c07 fixed SHOP-9 for ${evidence.event.user.name}, and it regressed`;
  expect(evidence.earlierFixes).toEqual([line]);
  expect(formatPage(evidence)).toContain(`## Earlier fixes of this issue, and how they fared\n\n- ${line}`);
});

test("white space in a value is exact, and a large value is shown once", async () => {
  const rig = createRig();
  const [csv, large] = ["id;total\r\n7;\t12 \n\n", `[${"'row', ".repeat(100)}]`];
  const frames = ["load", "parse", "cell"].map((name) => ({
    function: name,
    inApp: true,
    vars: { rows: large },
  }));
  frames[2].vars.line = csv;
  issueWith(rig, [
    { context: { csv, blank: "" }, entries: [entry("exception", { stacktrace: { frames } })] },
  ]);
  const { stdout } = await rig.run(CONTEXT);
  for (const part of [`- csv: ${JSON.stringify(csv)}`, '- blank: ""', `line = ${JSON.stringify(csv)}`])
    expect(stdout).toContain(part);
  expect(stdout.split(large)).toHaveLength(2);
  expect(stdout.match(/rows = \(the same as rows in cell\)/g)).toHaveLength(2);
});

test("evaluated code has its source: from the file that it names, or of the place that evaluated it", async () => {
  const rig = createRig();
  const rule = "function tax(order) {\n  return order.country.rate;\n}\ntax({});\n";
  initRepository(rig.cwd, {
    "rules/tax.js": rule,
    "named.mjs": `import { readFileSync } from "node:fs";\neval(readFileSync("rules/tax.js") + "//# sourceURL=app:///rules/tax.js");`,
    "bare.mjs": `const total = new Function("order", "return order.sum.net");\n${"\n".repeat(20)}total({});`,
  });
  git(rig.cwd, "tag", "v1.0.0");
  const [named, bare] = [await runUnderSdk(rig, "named.mjs"), await runUnderSdk(rig, "bare.mjs")];
  writeFiles(rig.cwd, { "rules/tax.js": `// Moved\n${rule}` });
  expect((await rig.run(`issue context acme/${named.issue.id}`)).stdout).toMatch(
    /at tax \(rules\/tax\.js:2:\d+\) \[in this repository; source from the release's commit\].*> 2 \| +return order\.country\.rate/s,
  );
  expect((await rig.run(`issue context acme/${bare.issue.id}`)).stdout).toMatch(
    /at eval, at line 3 of the code evaluated here \(bare\.mjs:1:\d+\).*\n +> 1 \| const total = new Function/,
  );
});

test("an event cannot have a file that is no source code read into the page", async () => {
  const rig = createRig();
  initRepository(rig.cwd, { "config/.env": "PLAIN=hunter2\n" });
  const frames = [{ filename: "config/.env", lineNo: 1, inApp: true }];
  issueWith(rig, [{ entries: [entry("exception", { stacktrace: { frames } })] }]);
  const { stdout } = await rig.run(CONTEXT);
  expect(stdout).toContain("config/.env:1");
  expect(stdout).not.toContain("hunter2");
});
