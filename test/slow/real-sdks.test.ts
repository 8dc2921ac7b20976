import { expect, test } from "bun:test";
import { entryOf } from "../sandbox/ingest/event.ts";
import { lacksSdk, runUnderSdk } from "../support/real-sdk.ts";
import { createRig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

/** Runs a program that crashes, and reads its event back through the API. */
async function crash(program: string, code: string) {
  const rig = createRig();
  writeFiles(rig.cwd, { [program]: code });
  const ran = await runUnderSdk(rig, program);
  expect(ran).toMatchObject({ code: 1, issue: { count: 1 } });
  const { json: event } = await rig.run(`api /organizations/acme/issues/${ran.issue.id}/events/latest/`);
  const exceptions = entryOf(event, "exception").values;
  const tags = Object.fromEntries(event.tags.map(({ key, value }) => [key, value]));
  return { rig, event, exceptions, tags, frame: exceptions.at(-1).stacktrace.frames.at(-1) };
}

test("Node's SDK: an error in a request keeps the request, the cause and the scope", async () => {
  const { rig, event, exceptions, tags, frame } = await crash(
    "server.mjs",
    `import { createServer } from "node:http";
import * as Sentry from "@sentry/node";
function charge() {
  throw new RangeError("Cannot charge\\nthis card", { cause: new TypeError("No currency") });
}
const server = createServer((request) => {
  Sentry.setUser({ id: 42, email: "customer@example.com", plan: "gold" });
  Sentry.setTag("shop", "north");
  Sentry.setExtra("cart", { items: 2, password: "hunter2" });
  Sentry.setContext("coupon", { code: "SPRING15" });
  Sentry.getCurrentScope().addAttachment({ filename: "cart.txt", data: "two\\nlines" });
  console.warn("Coupon expired");
  try {
    charge();
  } catch (error) {
    Sentry.captureException(error, { mechanism: { handled: false } });
    Sentry.close().then(() => process.exit(1));
  }
}).listen(0, "127.0.0.1", () => {
  fetch(\`http://127.0.0.1:\${server.address().port}/pay?step=2\`, { headers: { "x-shop": "north" } });
});`,
  );
  expect(event).toMatchObject({
    title: "RangeError: Cannot charge",
    platform: "node",
    sdk: { name: "sentry.javascript.node" },
    release: { version: "shop@1.0.0" },
    user: { id: "42", email: "customer@example.com", data: { plan: "gold" } },
    context: { cart: { items: 2, password: "[Filtered]" } },
    contexts: { coupon: { type: "default", code: "SPRING15" }, runtime: { type: "runtime", name: "node" } },
  });
  expect(tags).toMatchObject({ shop: "north", handled: "no", level: "error", user: "id:42" });
  expect(exceptions).toMatchObject([
    { type: "TypeError", mechanism: { source: "cause", parent_id: 0 } },
    { type: "RangeError", mechanism: { handled: false } },
  ]);
  expect(frame).toMatchObject({ function: "charge", lineNo: 4, colNo: 9, inApp: true });
  expect(frame.context).toContainEqual([3, "function charge() {"]);
  expect(entryOf(event, "breadcrumbs").values).toContainEqual(
    expect.objectContaining({ category: "console", level: "warning", message: "Coupon expired" }),
  );
  expect(entryOf(event, "request")).toMatchObject({
    method: "GET",
    url: expect.stringMatching(/\/pay$/),
    query: [["step", "2"]],
    headers: expect.arrayContaining([["X-Shop", "north"]]),
  });
  const attachments = await rig.run(`api /projects/acme/shop/events/${event.eventID}/attachments/`);
  expect(attachments.json).toMatchObject([{ name: "cart.txt", size: 9 }]);
});

test.skipIf(lacksSdk("python"))("Python's SDK: the store endpoint keeps variables and modules", async () => {
  const { rig, event, exceptions, tags, frame } = await crash(
    "rates.py",
    `import logging
def rate_for(account, api_key):
    logging.warning("Pricing %s", account["id"])
    try:
        return account["currency"]
    except KeyError as error:
        raise ValueError("Cannot price") from error
rate_for({"id": 77}, "k")`,
  );
  expect(rig.sandbox.sent(/store/).map(({ headers }) => headers.get("content-encoding"))).toEqual(["gzip"]);
  expect(event).toMatchObject({ title: "ValueError: Cannot price", culprit: "__main__ in rate_for" });
  expect(event.packages["sentry-sdk"]).toBe(event.sdk.version);
  expect(tags).toMatchObject({ mechanism: "excepthook", handled: "no", "runtime.name": "CPython" });
  expect(exceptions.map(({ type }) => type)).toEqual(["KeyError", "ValueError"]);
  expect(frame).toMatchObject({ lineNo: 7, vars: { account: { id: "77" }, api_key: "[Filtered]" } });
  expect(entryOf(event, "breadcrumbs").values).toMatchObject([{ type: "log", message: "Pricing 77" }]);
});

test.skipIf(lacksSdk("ruby"))("Ruby's SDK: the thread and the variables are kept", async () => {
  const { event, exceptions, frame } = await crash(
    "till.rb",
    `def share(total, guests)
  raise ArgumentError, "No guests" if guests.zero?
end
Sentry.add_breadcrumb(Sentry::Breadcrumb.new(message: "Splitting"))
share(90, 0)`,
  );
  expect(event).toMatchObject({ title: "ArgumentError: No guests", culprit: "till.rb in share" });
  expect(frame).toMatchObject({ lineNo: 2, vars: { total: "90", guests: "0" } });
  expect(frame.context[0]).toEqual([1, "def share(total, guests)\n"]);
  expect(entryOf(event, "threads").values).toMatchObject([{ id: exceptions[0].threadId, crashed: true }]);
  expect(entryOf(event, "breadcrumbs").values).toMatchObject([{ message: "Splitting" }]);
});
