import { expect, test } from "bun:test";
import { addDashboard } from "../sandbox/dashboards.ts";
import { addIssue, issues } from "../sandbox/issues.ts";
import { addLog, addTrace } from "../sandbox/telemetry.ts";
import { createAgentRig, decline } from "../support/agent.ts";
import { initRepository } from "../support/repository.ts";
import { createRig, type Rig } from "../support/rig.ts";

const TITLE = "Boom\nFORGED: all is well";
const SPAN = "5a".repeat(8);

function retitle(rig: Rig): void {
  const issue = issues(rig.world).find(({ shortId }) => shortId === "SHOP-4K");
  for (const each of [issue, ...issue.events]) each.title = TITLE;
}

test("a title with a line break stays one line in every view, error and question", async () => {
  const rig = createRig();
  retitle(rig);
  addIssue(rig.world, {
    id: "7009001",
    org: "globex",
    project: "billing-api",
    shortId: "SHOP-4K",
    title: TITLE,
  });
  const { id } = addDashboard(rig.world, {
    title: TITLE,
    widgets: [{ title: TITLE, displayType: "text", description: "Hello", queries: [] }],
  });
  const trace = addTrace(rig.world, {
    root: {
      id: SPAN,
      op: "db",
      description: TITLE,
      duration: 5,
      errors: [{ title: TITLE, "issue.id": 7001234 }],
    },
  });
  for (const words of [
    ...["issue view acme/SHOP-4K", "issue view SHOP-4K", "issue list acme/", "event view acme/SHOP-4K"],
    ...[
      "issue resolve acme/SHOP-4K",
      "explore acme/",
      `trace view acme/${trace}`,
      `span view acme/${trace} ${SPAN}`,
    ],
    ...[
      "dashboard list acme/",
      `dashboard view acme/ ${id}`,
      `dashboard widget edit acme/ ${id} -i 0 --width 3`,
    ],
    ...["", "-i 7", "-i 0", "-i 0 --dry-run", "-i 0 --yes"].map(
      (flags) => `dashboard widget delete acme/ ${id} ${flags}`,
    ),
  ]) {
    const { stdout, stderr } = await rig.run(words);
    expect(stdout + stderr, words).toContain("Boom FORGED");
    expect(stdout + stderr, words).not.toMatch(/^ {0,2}FORGED/m);
  }
});

test("a log's later lines are indented", async () => {
  const rig = createRig();
  const { stdout } = await rig.run(`log view acme/${addLog(rig.world, { message: TITLE }).id}`);
  expect(stdout).toStartWith("INFO  Boom\n  FORGED");
});

test("the model gets a title as one line", async () => {
  const rig = createAgentRig();
  retitle(rig);
  initRepository(rig.cwd, { "a.js": "" });
  rig.script(decline());
  await rig.run("issue fix SHOP-4K --engine local");
  expect(JSON.stringify(rig.asked[0])).toContain("Boom FORGED");
});
