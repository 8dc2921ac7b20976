import { expect, test } from "bun:test";
import { addIssue } from "../sandbox/issues.ts";
import { createRig } from "../support/rig.ts";

const LIST = "issue list acme/shop --query order --json";

function createBacklog() {
  const rig = createRig();
  for (let id = 1; id <= 450; id += 1)
    addIssue(rig.world, { id: `${id}`, shortId: `SHOP-X${id}`, title: `order ${id} failed`, events: [{}] });
  return rig;
}

test.each([200, 201, 400, 449])(
  "%d rows that are written as they come are the JSON of the whole",
  async (limit) => {
    const { stdout, json } = await createBacklog().run(`${LIST} --limit ${limit} --fields id`);
    expect(stdout).toBe(`${JSON.stringify(json, null, 2)}\n`);
    expect([new Set(json.data.map(({ id }) => id)).size, json.hasMore]).toEqual([limit, true]);
    expect(json.data.flatMap(Object.keys)).toEqual(Array(limit).fill("id"));
  },
);

test("a failure half-way leaves JSON that does not parse", async () => {
  const rig = createBacklog();
  rig.sandbox.intercept(({ query }) =>
    query.get("cursor")?.includes(":400:") ? Response.json({ detail: "Gone" }, { status: 400 }) : undefined,
  );
  const { code, stdout, error } = await rig.run(`${LIST} --limit 450`);
  expect([code > 0, error.message, stdout]).toEqual([
    true,
    expect.stringContaining("Gone"),
    expect.stringContaining('"shortId"'),
  ]);
  expect(() => JSON.parse(stdout)).toThrow();
});
