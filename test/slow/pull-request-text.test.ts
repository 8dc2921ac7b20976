// Nothing that an event says of its user, and no credential, gets into a commit or a pull request.
import { expect } from "bun:test";
import { issues } from "../sandbox/issues.ts";
import { conclude } from "../support/agent.ts";
import { mendPart } from "../support/backlog.ts";
import { onGitHub, withGh } from "../support/forge.ts";

const eventOf = (digit: string, more = {}) => ({
  eventID: digit.repeat(32),
  dateCreated: new Date().toISOString(),
  tags: [],
  entries: [],
  ...more,
});
const posted = (data) => ({ entries: [{ type: "request", data: { data } }] });
const withVars = (vars) => ({
  entries: [{ type: "exception", data: { values: [{ stacktrace: { frames: [{ vars }] } }] } }],
});

function quoting(rig, cause: string): void {
  rig.answer((asked) => (asked.results.length > 0 ? conclude({ cause }) : mendPart(asked)));
}

const published = ({ github, remote }) =>
  [github.pulls[0].title, github.pulls[0].body, remote("log", "-1", "--format=%B", "sentry/SHOP-1")].join();

withGh.each([
  ["the user of an older event that is named", { user: { username: "Zebulon" } }, "b".repeat(32)],
  ["what was posted in that event", posted({ note: "Zebulon" }), "b".repeat(32)],
  ["the user of an event that is not named", { user: { username: "zebulon" } }, "SHOP-1"],
  ["a customer in extra data", { context: { order: { customer: { name: "Zebulon" } } } }, "b".repeat(32)],
  [
    "an object as Python prints it",
    withVars({ customer: "Customer(name='Zebulon Quux', id=7)" }),
    "b".repeat(32),
  ],
  ["a model as Django prints it", withVars({ user: "<User: zebulon>" }), "b".repeat(32)],
  ["JSON as text", { context: { customers_info: '{"name":"Zebulon"}' } }, "b".repeat(32)],
  [
    "a body that was cut short",
    posted('{"query":"add(name: \\"Zebulon\\")","photo":"xxx...'),
    "b".repeat(32),
  ],
  [
    "a form in parts",
    posted('--a\r\nContent-Disposition: form-data; name="cart"\r\n\r\nZebulon\r\n--a--'),
    "b".repeat(32),
  ],
  ["a variable that names a person", withVars({ last_name: "'Zebulon'" }), "b".repeat(32)],
])("a pull request does not give away %s", async (_name, personal, reference) => {
  const forge = onGitHub(1);
  const [issue] = issues(forge.rig.world);
  issue.title = "No cart for Zebulon: part 1 is broken";
  issue.events = [eventOf("a"), eventOf("b", personal), eventOf("c")];
  quoting(forge.rig, "Zebulon has no cart.");
  expect((await forge.rig.run(`issue fix acme/${reference} --engine local --pr`)).code).toBe(0);
  expect(published(forge)).toContain("[user data] has no cart");
  expect(published(forge)).not.toContain("Zebulon");
});

withGh.each([
  ["is no longer the latest", (read) => [eventOf("a"), read, eventOf("c")], "[user data] has no cart"],
  ["has expired", () => [eventOf("a")], "Fixes SHOP-1"],
])("a later sweep keeps the user's data out when the event that was read %s", async (_name, later, text) => {
  const forge = onGitHub(1);
  const [issue] = issues(forge.rig.world);
  issue.events = [eventOf("b", posted({ note: "Zebulon" }))];
  quoting(forge.rig, "Zebulon has no cart.");
  expect((await forge.rig.sweep(["--engine", "local"])).json.issues[0].event_id).toBe("b".repeat(32));
  issue.events = later(issue.events[0]);
  await forge.rig.sweep(["--engine", "local", "--pr"]);
  expect(published(forge)).toContain(text);
  expect(published(forge)).not.toContain("Zebulon");
});

withGh.each([
  ["2a02:8108:1140::5f3a", "8108"],
  ["/u/jo.miller%40gmail.com", "miller"],
  ["jürgen.weiß@web.de", "jürgen"],
  ["jo.miller@gmail.com", "miller"],
  ["redis://app:hunter2pw@cache:6379", "hunter2"],
  [`sk_live_hunter2${"a".repeat(16)}`, "hunter2"],
])("%s is in neither the title, the cause nor the test command", async (text, telling) => {
  const forge = onGitHub(1);
  const [issue] = issues(forge.rig.world);
  issue.title = `${text}: part 1 is broken`;
  issue.events = [eventOf("a", posted({ provider: "gmail" }))];
  quoting(forge.rig, `It is ${text} again.`);
  await forge.rig.run([
    "issue",
    "fix",
    "acme/SHOP-1",
    "--engine",
    "local",
    "--pr",
    "--verify",
    `X=${text} true`,
  ]);
  expect(published(forge)).not.toContain(telling);
});

withGh(
  "a sweep's title is that of an event which it has read, though a newer one has come since",
  async () => {
    const forge = onGitHub(1);
    const [issue] = issues(forge.rig.world);
    issue.title = "No cart for Zebulon";
    forge.rig.sandbox.intercept(({ path }) => {
      if (!path.includes("/events/")) return undefined;
      issue.title = "No cart for Yolanda";
      issue.events = [eventOf("a", posted({ name: "Yolanda" })), eventOf("b", posted({ name: "Zebulon" }))];
      return undefined;
    });
    await forge.rig.sweep(["--pr"]);
    expect(forge.github.pulls[0].title).toBe('Fix "No cart for [user data]"');
  },
);

withGh("ordinary words and code in a cause stay as they are", async () => {
  const forge = onGitHub(1);
  const [issue] = issues(forge.rig.world);
  const others = ["Mark Price", "Test User", "Tom Read"].map((name, index) =>
    eventOf(`${index}`, { user: { name } }),
  );
  const vars = { user: { role: "user", status: "active", name: "Ann King" }, customer: { source: "card" } };
  issue.events = [eventOf("a", withVars(vars)), ...others];
  const cause = "When checking out, User has no active card or Price: `const token = await getUser()`.";
  quoting(forge.rig, cause);
  await forge.rig.run("issue fix acme/SHOP-1 --engine local --pr");
  expect(published(forge)).toContain(cause);
});
