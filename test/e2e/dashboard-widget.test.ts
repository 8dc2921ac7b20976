import { expect, test } from "bun:test";
import { dashboards, updateDashboard, widget } from "../sandbox/dashboards.ts";
import { createRig } from "../support/rig.ts";

function rigWithCheckout() {
  const rig = createRig();
  const [checkout] = dashboards(rig.world).all;
  checkout.filters = { release: ["shop@2.4.0"] };
  const run = (words: string) =>
    rig.run(`dashboard widget ${words}`.split(" ").map((word) => word.replaceAll("''", "")));
  return { rig, checkout, before: structuredClone(checkout), run };
}

test("add takes the dashboard in each form, makes up a title, and leaves all else as it was", async () => {
  const { checkout, before, run } = rigWithCheckout();
  expect((await run("add acme/ Checkout -d line -q count")).stdout).toMatch(
    /Added "count\(\)" to "Checkout".*column 0, row 5/s,
  );
  const { json } = await run(
    "add acme/Checkout Slow -d bar -q p95:span.duration -g span.op -w span.op:db --json",
  );
  expect(json.widget).toMatchObject({
    ...{ id: checkout.widgets[7].id, title: "Slow", displayType: "bar", widgetType: "spans", limit: 5 },
    layout: { x: 3, y: 5, w: 3, h: 2, minH: 2 },
    queries: [
      { fields: ["span.op", "p95(span.duration)"], conditions: "span.op:db", orderby: "-p95(span.duration)" },
    ],
  });
  expect({ ...checkout, widgets: checkout.widgets.slice(0, 6) }).toEqual(before);
});

test.each([
  ["-d big_number --dataset errors", "scalar"],
  ["-d stacked_area --dataset logs -g severity", "timeseries"],
  ["-d table -g transaction,project -q count -q avg:span.duration -s -avg:span.duration -n 3", "table"],
  ["-d table --dataset issue -s freq", "table"],
  ["-d text --description **Hello**", "text"],
])("what `add %s` makes can be drawn", async (flags, type) => {
  const { rig, run } = rigWithCheckout();
  expect((await run(`add acme/ 8101 New ${flags}`)).stderr).toBe("");
  expect((await rig.run("dashboard view acme/ 8101 --json")).json.widgets[6]).toMatchObject({
    title: "New",
    data: { type },
  });
});

test("an edit sends back every id, odd value and unknown field, and keeps the filters", async () => {
  const { rig, checkout, run } = rigWithCheckout();
  for (const each of checkout.widgets) {
    Object.assign(each, { novelty: { on: true } });
    Object.assign(each.layout, { pinned: 1 });
    Object.assign(each.queries[0], { novelty: [1] });
  }
  checkout.widgets[1].queries[0].isHidden = 0;
  // Served as they are, but kept from the OpenAPI check, which would object to the odd value.
  rig.sandbox.intercept((_, serve) => serve());
  const expected = structuredClone(checkout);
  Object.assign(expected.widgets[1], { title: "p95" });
  Object.assign(expected.widgets[1].layout, { w: 1 });
  Object.assign(expected.widgets[1].queries[0], { conditions: "span.op:db" });

  expect((await run("edit acme/ 8101 -i 1 --new-title p95 --width 1 -w span.op:db")).stdout).toContain(
    'Changed "p95"',
  );
  expect(rig.sandbox.sent(/^PUT/)[0].body.widgets).toEqual(expected.widgets);
  expect(checkout).toEqual(expected);
  expect(rig.sandbox.requests).toHaveLength(3);
});

test("new aggregates reach every query, and headings and the order follow their fields", async () => {
  const { rig, checkout, run } = rigWithCheckout();
  const [query] = checkout.widgets[5].queries;
  query.fieldAliases = ["Route", "", "Slow", "Hits", ""];
  const queries = [query, { ...query, id: undefined, conditions: "span.op:db" }];
  updateDashboard(rig.world, checkout, { widgets: [{ id: checkout.widgets[5].id, queries }] });
  const [first, second] = checkout.widgets[0].queries;
  const { json } = await run("edit acme/ 8101 -i 0 -q count -g transaction -w project:web --json");
  const selection = {
    fields: ["transaction", "count()"],
    fieldAliases: ["Route", "Hits"],
    orderby: "-count()",
  };
  expect(json.widget.queries).toMatchObject([
    { ...selection, id: first.id, conditions: "project:web" },
    { ...selection, id: second.id, conditions: "span.op:db" },
  ]);
});

test("a grouped chart becomes a big number once its groups are cleared", async () => {
  const { run } = rigWithCheckout();
  const { json } = await run("edit acme/ 8101 -t traffic -d big_number -g '' --json");
  expect(json.widget).toMatchObject({
    displayType: "big_number",
    interval: "1h",
    queries: [{ fields: ["count()"], columns: [] }],
  });
});

test("delete needs a yes, has a dry run, and leaves a gap that --layout dense fills", async () => {
  const { checkout, before, run } = rigWithCheckout();
  expect((await run("delete acme/ 8101 -t Errors")).code).toBe(2);
  expect((await run("delete acme/ 8101 -t Errors -n")).stdout).toBe(
    'Would delete "Errors", one of 6 widgets.\n',
  );
  expect(checkout).toEqual(before);
  expect((await run("rm acme/ 8101 -t Errors -y --json")).json).toMatchObject({
    deleted: true,
    widgetTitle: "Errors",
    widgetCount: 5,
  });
  expect(checkout).toEqual({ ...before, widgets: before.widgets.toSpliced(2, 1) });
  expect((await run("add acme/ 8101 Gap -d big_number -l dense --json")).json.widget.layout).toMatchObject({
    x: 4,
    y: 0,
  });
});

test("a widget that someone adds while delete asks is kept", async () => {
  const { rig, checkout, before } = rigWithCheckout();
  const screen = rig.terminal("dashboard widget delete acme/ Checkout -i 0");
  await screen.waitFor('Delete "Requests" from "Checkout"?');
  updateDashboard(rig.world, checkout, {
    widgets: [widget("Meanwhile", "line", [0, 5, 3, 2]), ...checkout.widgets],
  });
  screen.type("y");
  expect(await screen.exited()).toBe(0);
  expect(checkout.widgets).toMatchObject([{ title: "Meanwhile" }, ...before.widgets.slice(1)]);
});

test.each([
  ["add acme/ 8101 Two words", 2, "Quote a value"],
  ["add acme/ 8101 A -q span.op:db(", 21, "an aggregate"],
  ["add acme/ 8101 A -d big_number -g project", 21, "cannot be grouped"],
  ["add acme/ 8101 A -d table -g project -s -p95", 21, "project, count()"],
  ["add acme/ 8101 A -d bar -n 11", 21, "at most 10"],
  ["add acme/ 8101 A -d text -q count", 21, "runs no query"],
  ["add acme/ 8101 A --dataset issue", 21, "only be listed in a table"],
  ["edit acme/ 8101 -i 5 --col 2", 21, "--width 4 or less"],
  ["edit acme/ 8101 -i 0", 2, "Nothing to change"],
  ["edit acme/ 8101 -d bar", 2, "3  Traffic"],
  ["delete acme/ 8101 -i 0 -t Errors -y", 23, 'no widget 0 called "Errors"'],
])("`widget %s` exits with %d and writes nothing", async (words, exit, cause) => {
  const { rig, run } = rigWithCheckout();
  const { code, stderr } = await run(words);
  expect(code).toEqual(exit);
  expect(stderr).toContain(cause);
  expect(rig.sandbox.sent(/^PUT/)).toEqual([]);
});

test("a number that becomes a chart grows to a chart's height", async () => {
  const { checkout, run } = rigWithCheckout();
  expect(await run("edit acme/ Checkout --index 0 -d line")).toMatchObject({ code: 0 });
  expect(checkout.widgets[0]).toMatchObject({
    displayType: "line",
    layout: { x: 0, y: 0, w: 2, h: 2, minH: 2 },
  });
});

test("a table has up to 20 rows, and a chart that is made of it up to 10 groups", async () => {
  const { checkout, run } = rigWithCheckout();
  expect((await run("edit acme/ Checkout --index 5 -n 21")).stderr).toContain("at most 20");
  await run("edit acme/ Checkout --index 5 -n 20");
  expect(checkout.widgets[5].limit).toBe(20);
  await run("edit acme/ Checkout --index 5 -d bar");
  expect(checkout.widgets[5]).toMatchObject({ displayType: "bar", limit: 10 });
});
