// A whole fix with each protocol's default model, against a stand-in that refuses what the real provider refuses.
import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { reply } from "../sandbox/route.ts";
import { eventStream, PROTOCOLS } from "../sandbox/strict-providers.ts";
import { call, conclude, createAgentRig, edit } from "../support/agent.ts";
import { SENTRY_ON_NODE } from "../support/node-build.ts";
import { execute } from "../support/process.ts";
import { initRepository } from "../support/repository.ts";
import { SENTRY } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

const first = edit("app.js", "one", "ONE");

describe.each([
  ["anthropic", "ANTHROPIC_API_KEY", 0.005, "prompt is too long: 1000001 tokens > 1000000 maximum"],
  [
    "google",
    "GEMINI_API_KEY",
    0.005,
    "The input token count (1048577) exceeds the maximum number of tokens allowed (1048576).",
  ],
  ["openai", "OPENAI_API_KEY", 0.0025, "Your input exceeds the context window of this model."],
  ["deepseek", "DEEPSEEK_API_KEY", 0.001518, "This model's maximum context length is 1000000 tokens."],
])("%s", (provider, variable, costOfTurn, tooLong) => {
  const protocol = PROTOCOLS[provider];

  async function fixWith(sentry: string[], ...script) {
    const rig = createAgentRig();
    initRepository(rig.cwd, { "app.js": "one\ntwo\n" });
    const providers = { [provider]: { baseUrl: `${rig.sandbox.url}/provider` } };
    writeFiles(rig.piFolder, { "models.json": JSON.stringify({ providers }) });
    const [requests, faults] = [[], []];
    rig.sandbox.intercept(({ path, body, headers }) => {
      if (!path.startsWith("/provider")) return undefined;
      requests.push({ body, headers: new Headers(headers) });
      const fault = protocol.fault(body, new Headers(headers));
      if (fault) faults.push(fault);
      const { status, message, ...answer } = fault ? { status: 400, message: fault } : script.shift();
      if (status) return reply(status, { error: { code: status, message } });
      return eventStream(protocol.frames(answer, requests.length));
    });
    const words = "issue fix SHOP-4K --engine local --apply --json".split(" ");
    const env = { ...rig.env, [variable]: "dummy" };
    const { code, stdout, stderr } = await execute([...sentry, ...words], { cwd: rig.cwd, env });
    return {
      code,
      json: JSON.parse(stdout || "null"),
      stderr,
      requests,
      faults,
      app: readFileSync(join(rig.cwd, "app.js"), "utf8"),
    };
  }

  // The providers' clients declare Node 22, and the package must run on 20.
  test.each([
    ["the binary", SENTRY],
    ["Node", SENTRY_ON_NODE],
  ])("on %s, no request of a fix is refused, whatever goes wrong on the way", async (_, sentry) => {
    const { requests, ...result } = await fixWith(
      sentry,
      {
        text: "Looking.",
        calls: [...call("read", { path: "app.js" }).calls, ...call("read", { path: "none.js" }).calls],
      },
      { status: 503, message: "Unavailable" },
      { calls: [["write", '{"path": "app.js", "content": "ha']] },
      {},
      first,
      { text: "That is the first." },
      { status: 400, message: tooLong },
      { text: "Two is left." },
      edit("app.js", "two", "TWO"),
      conclude(),
    );
    expect(result).toMatchObject({ faults: [], code: 0, app: "ONE\nTWO\n" });
    expect(result.stderr).not.toContain("Warning");
    expect(result.json.usage.cost).toBeCloseTo(8 * costOfTurn, 5);
    const { body, headers } = requests.at(-1);
    expect(headers.get("user-agent")).toStartWith("sentry/");
    // The stand-in does refuse a request that has lost its signatures.
    const unsigned = JSON.parse(JSON.stringify(body).replace(/"c2lnbmF0dXJl[^"]*"/g, '""'));
    expect(protocol.fault(unsigned, headers)).toMatch(/thinking|thought_signature|not persisted/);
  });

  test("a refusal is known by its stop reason, and half a fix is not applied", async () => {
    expect(await fixWith(SENTRY, first, { refuses: true })).toMatchObject({
      code: 46,
      json: { reason: expect.stringContaining("refused to answer") },
      app: "one\ntwo\n",
    });
  });
});
