import { expect, test } from "bun:test";
import fc from "fast-check";
import { stepsOf } from "../../../src/commands/replay/lib/steps.ts";
import { formatTimeline } from "../../../src/commands/replay/lib/timeline.ts";
import { createStyle } from "../../../src/lib/terminal/view.ts";
import { click } from "../../sandbox/recordings.ts";

const view = { style: createStyle(false), styled: false, width: 80, now: 0 };
const custom = (tag: string, payload) => ({ type: 5, timestamp: 1, data: { tag, payload } });
const load = (op: string, statusCode: number) =>
  custom("performanceSpan", { op, description: "/a", data: { statusCode } });
const slow = (data) => custom("breadcrumb", { category: "ui.slowClickDetected", message: "p > a", data });

test.each([
  [click(1, "form > button.pay", "*** ***"), ["click", "button.pay", false]],
  [load("resource.xhr", 0), ["request", "no answer /a", true]],
  [load("resource.script", 404), ["request", "404 /a", true]],
  [load("resource.script", 0), undefined],
  [slow({ endReason: "timeout", timeAfterClickMs: 7000 }), ["dead click", "a, no reaction in 7s", true]],
  [
    slow({ endReason: "mutation", timeAfterClickMs: 3200, clickCount: 9 }),
    ["slow click", "a, took 3.2s", false],
  ],
  [custom("breadcrumb", { category: "cart", message: "Emptied" }), ["cart", "Emptied", false]],
])("tells step %#", (event, expected) => {
  expect(stepsOf([event]).map(({ action, summary, failed }) => [action, summary, failed])[0]).toEqual(
    expected,
  );
});

test("no payload, however odd, sinks the steps beside it", () => {
  const odd = fc.jsonValue({ maxDepth: 2 });
  const kind = fc.oneof(odd, fc.constantFrom("ui.click", "ui.slowClickDetected", "resource.fetch"));
  const payload = fc.record({ category: kind, op: kind, message: odd, data: odd }, { requiredKeys: [] });
  const property = fc.property(
    fc.constantFrom("breadcrumb", "performanceSpan"),
    fc.oneof(odd, payload),
    (tag, given) => {
      expect(stepsOf([custom(tag, given), click(2, "a.ok")]).at(-1).summary).toBe("a.ok");
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a long timeline shows what led up to the first error, and counts the rest", () => {
  const steps = stepsOf(Array.from({ length: 100 }, (_, index) => click(index * 1000, `a.link${index}`)));
  steps[10].failed = true;
  Object.assign(steps[60], { label: "error", failed: true });
  const lines = formatTimeline(steps, 0, view, false).split("\n");
  expect([lines[1], lines.at(-2)].map((line) => line.split(" ").at(-1))).toEqual(["a.link40", "a.link65"]);
  expect(lines.at(-1)).toBe("… and 40 earlier steps and 34 later steps, which --full shows.");
  expect(formatTimeline(steps, 0, view, true).split("\n")).toHaveLength(101);
});
