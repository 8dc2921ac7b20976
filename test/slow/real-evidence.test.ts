// From a program that crashes under a real SDK, through the sandbox, to the view and to the model.
import { expect, test } from "bun:test";
import { scrubber } from "../sandbox/ingest/scrubbing.ts";
import { createAgentRig, decline } from "../support/agent.ts";
import { lacksSdk, runUnderSdk } from "../support/real-sdk.ts";
import { initRepository } from "../support/repository.ts";

/** The first file is the program. With Sentry's scrubber off, only we stand between a password and the model. */
async function evidenceOf(files: Record<string, string>) {
  const rig = createAgentRig();
  scrubber(rig.world).enabled = false;
  initRepository(rig.cwd, { ...files, ".gitignore": "node_modules\n" });
  const { issue } = await runUnderSdk(rig, Object.keys(files)[0]);
  rig.script(decline());
  const [view] = await Promise.all([
    rig.run(`issue view ${issue.id}`),
    rig.run(`issue fix ${issue.id} --engine local`),
  ]);
  const [message] = rig.asked[0].prompts;
  expect(message).toContain("[withheld]");
  expect(message).not.toContain("hunter2");
  return [view.stdout, message];
}

test("Node: a group, a member's cause inside a dependency, and extra data", async () => {
  const texts = await evidenceOf({
    "main.mjs": `import * as Sentry from "@sentry/node";
import { charge } from "./lib/index.mjs";
Sentry.setExtra("order", { author: "Ann", login: { password: "hunter2" } });
Sentry.setContext("coupon", { code: "SPRING15" });
console.log("\\x1b[32mCharging\\x1b[0m");
await Promise.any([charge("XXX"), Promise.reject(new RangeError("No wallet"))]);`,
    "lib/index.mjs": `import { rate } from "money/lib/index.mjs";
export async function charge(currency) {
  try {
    return rate(currency);
  } catch (cause) {
    throw new Error("Card declined", { cause });
  }
}`,
    "node_modules/money/lib/index.mjs": "export function rate(currency) {\n  return {}[currency].rate;\n}",
  });
  for (const text of texts) {
    expect(text).toMatch(
      /AggregateError.*Member 1 of 2: Error: Card declined.*[ (]lib\/index\.mjs:6.*Caused by:? TypeError.*money\/lib\/index\.mjs:2.*\{\}\[currency\]\.rate.*[ (]lib\/index\.mjs:4.*Member 2 of 2: RangeError: No wallet/s,
    );
    expect(text).toMatch(/console\]? +Charging\n.*"author":"Ann".*SPRING15/s);
  }
});

test.skipIf(lacksSdk("python"))(
  "Python: six causes, of which the root is in the standard library",
  async () => {
    const texts = await evidenceOf({
      "main.py": `import sentry_sdk
from shop.orders import load
sentry_sdk.set_extra("order", 2291)
load(5, {"author": "Ann", "password": "hunter2"})`,
      "shop/orders.py": `import json
def load(layer, account):
    try:
        return load(layer - 1, account) if layer > 1 else json.loads("{oops")
    except Exception as error:
        raise RuntimeError(f"Layer {layer} failed") from error`,
      "shop/json/decoder.py": "",
    });
    for (const text of texts) {
      expect(text).toMatch(
        /Layer 5 failed.*shop\/orders\.py:6.*Ann.*Layer 1 failed.*Caused by:? JSONDecodeError/s,
      );
      expect(text).toMatch(
        /JSONDecodeError.*raw_decode.*self\.scan_once.*s = '\{oops'.*shop\/orders\.py:4.*order:? +2291/s,
      );
      expect(text).not.toContain("shop/json/decoder.py");
    }
  },
);

test.skipIf(lacksSdk("ruby"))("Ruby: a cause in the standard library, and extra data", async () => {
  const texts = await evidenceOf({
    "main.rb": `require_relative "lib/till"
Sentry.set_extras(order: { author: "Ann", api_key: "hunter2" })
receipt_link("no such place")`,
    "lib/till.rb": `require "uri"
def receipt_link(address)
  URI.parse(address)
rescue URI::InvalidURIError
  raise ArgumentError, "No receipt"
end`,
  });
  for (const text of texts) {
    expect(text).toMatch(
      /No receipt.*lib\/till\.rb:5.*Caused by:? URI::InvalidURIError.*rfc3986_parser\.rb.*lib\/till\.rb:3/s,
    );
    expect(text).toContain('"author":"Ann"');
  }
});
