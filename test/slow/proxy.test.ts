import { describe, expect, test } from "bun:test";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { createAgentRig, decline } from "../support/agent.ts";
import { SENTRY_ON_NODE } from "../support/node-build.ts";
import { execute } from "../support/process.ts";
import { runProgram } from "../support/program.ts";
import { createRig, type Rig, SENTRY } from "../support/rig.ts";
import { afterwards } from "../support/scratch.ts";

/** The sandbox behind https, with a certificate that nobody trusts. */
async function startPrivateSentry(rig: Rig) {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(rig.tmp, name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=sandbox";
  const more = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert];
  expect((await execute(["openssl", ...request.split(" "), ...more], rig)).code).toBe(0);
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    tls: { key: Bun.file(key), cert: Bun.file(cert) },
    fetch: (asked) =>
      fetch(asked.url.replace(/^https:\/\/[^/]+/, rig.sandbox.url), { headers: asked.headers }),
  });
  afterwards(() => server.stop(true));
  return { url: server.url.origin, cert };
}

/** A proxy that leads to one loopback address only, and notes the first line of each connection. */
async function startProxy(target: string) {
  const asked: string[] = [];
  const server = createServer((client) =>
    client.once("data", (head) => {
      asked.push(head.toString().split(" HTTP/")[0]);
      const upstream = connect(Number(new URL(target).port), "127.0.0.1");
      if (asked.at(-1).startsWith("CONNECT")) client.write("HTTP/1.1 200 OK\r\n\r\n");
      else upstream.write(head);
      for (const socket of [client, upstream]) socket.on("error", () => socket.destroy());
      client.pipe(upstream).pipe(client);
    }),
  );
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  afterwards(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, asked };
}

const viewWith = (sentry: string[]) => async (rig: Rig, env) => {
  const words = ["issue", "view", "acme/SHOP-4K", "--json", "--fields", "id"];
  const { stdout, stderr } = await execute([...sentry, ...words], {
    cwd: rig.cwd,
    env: { ...rig.env, ...env },
  });
  return stdout ? JSON.parse(stdout) : JSON.parse(stderr).error;
};
const viewInProgram = (rig: Rig, env) =>
  runProgram(
    rig,
    `return createSentrySDK().issue.view({ issue: "acme/SHOP-4K", fields: "id" }).catch((e) => e)`,
    { env },
  );

describe.each([
  ["the binary", viewWith(SENTRY)],
  ["the bin on Node", viewWith(SENTRY_ON_NODE)],
  ["the library on Node", viewInProgram],
])("%s", (_name, view) => {
  test("goes through HTTP_PROXY, unless NO_PROXY names the host", async () => {
    const rig = createRig();
    const proxy = await startProxy(rig.sandbox.url);
    expect(await view(rig, { HTTP_PROXY: proxy.url })).toEqual({ id: "7001234" });
    expect(proxy.asked).toEqual([]);
    expect(await view(rig, { HTTP_PROXY: proxy.url, NO_PROXY: undefined })).toEqual({ id: "7001234" });
    expect(proxy.asked[0]).toStartWith(`GET ${rig.sandbox.url}/api/0/`);
  });

  test.skipIf(!Bun.which("openssl"))(
    "tunnels through HTTPS_PROXY, and trusts NODE_EXTRA_CA_CERTS only when told to",
    async () => {
      const rig = createRig();
      const sentry = await startPrivateSentry(rig);
      const proxy = await startProxy(sentry.url);
      const env = { SENTRY_URL: sentry.url, HTTPS_PROXY: proxy.url, NO_PROXY: undefined };
      expect(await view(rig, { ...env, NODE_EXTRA_CA_CERTS: sentry.cert })).toEqual({ id: "7001234" });
      expect(proxy.asked[0]).toBe(`CONNECT ${new URL(sentry.url).host}`);
      expect(await view(rig, env)).toMatchObject({
        code: "network",
        hint: expect.stringContaining("NODE_EXTRA_CA_CERTS"),
      });
    },
  );
});

test("the library leaves the host program's own `fetch` without a proxy", async () => {
  const rig = createRig();
  const proxy = await startProxy(rig.sandbox.url);
  const own = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response("direct") });
  afterwards(() => own.stop(true));
  const body = `
    await createSentrySDK().issue.view({ issue: "acme/SHOP-4K", fields: "id" });
    return (await fetch("${own.url}")).text();`;
  expect(await runProgram(rig, body, { env: { HTTP_PROXY: proxy.url, NO_PROXY: undefined } })).toBe("direct");
  expect(proxy.asked).not.toEqual([]);
});

test("on Node the model's provider is reached through the proxy too", async () => {
  const rig = createAgentRig("anthropic");
  const provider = createAgentRig("anthropic");
  const proxy = await startProxy(provider.sandbox.url);
  provider.script(decline("It is elsewhere."));
  const { PI_CODING_AGENT_DIR } = provider.env;
  const env = {
    ...rig.env,
    PI_CODING_AGENT_DIR,
    HTTP_PROXY: proxy.url,
    NO_PROXY: new URL(rig.sandbox.url).host,
  };
  const words = "issue explain SHOP-4K --engine local".split(" ");
  const { stdout } = await execute([...SENTRY_ON_NODE, ...words], { cwd: rig.cwd, env });
  expect(stdout).toContain("It is elsewhere.");
  expect(proxy.asked).toEqual([`POST ${provider.sandbox.url}/model/v1/messages?beta=true`]);
});
