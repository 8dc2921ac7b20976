import { expect, test } from "bun:test";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { reply } from "../sandbox/route.ts";
import { addOrgToken, EXPIRED_TOKEN, TEAMMATE_TOKEN, TOKEN } from "../sandbox/world.ts";
import { loggedOutRig, otherHost, storedAccounts } from "../support/accounts.ts";
import { createRig } from "../support/rig.ts";
import { KEYS } from "../support/terminal.ts";

test("logs in with one request, is known from then on, and logs out", async () => {
  const rig = loggedOutRig();
  const login = await rig.run(`auth login --token ${TOKEN}`);
  expect(login.stdout).toBe(`✓ Logged in to ${rig.sandbox.url} as Sandbox User <user@example.com>.\n`);
  expect(rig.sandbox.requests).toHaveLength(1);
  expect(statSync(join(rig.stateFolder, "credentials.json")).mode & 0o777).toBe(0o600);
  expect(statSync(rig.stateFolder).mode & 0o777).toBe(0o700);

  expect((await rig.run("whoami")).stdout).toBe("Sandbox User <user@example.com>\n");
  expect((await rig.run("auth whoami --json")).json).toMatchObject({ id: "101", username: "user" });
  expect((await rig.run("auth token")).stdout).toBe(`${TOKEN}\n`);
  expect((await rig.run("auth token --json")).json).toBe(TOKEN);

  expect((await rig.run("auth logout")).stdout).toBe(`✓ Logged out of ${rig.sandbox.url}.\n`);
  expect((await rig.run("auth logout --json")).json).toMatchObject({ loggedOut: false, hosts: [] });
  expect((await rig.run("whoami")).code).toBe(10);
});

test.each([
  ["auth login", `${TOKEN}\n`],
  ["auth login --token -", `  ${TOKEN}\r\n`],
  ["auth login", Buffer.from(`\ufeff${TOKEN}\r\n`, "utf16le")],
])("`%s` takes a token on stdin (%#)", async (words, stdin) => {
  const rig = loggedOutRig();
  const result = await rig.run(`${words} --json`, { stdin });
  expect(result.json).toMatchObject({ host: rig.sandbox.url, type: "token", email: "user@example.com" });
  expect(result.stdout).not.toContain(TOKEN);
  expect(storedAccounts(rig)).toMatchObject([{ token: TOKEN }]);
});

test.each([
  [["--token", "not-the-right-token"], 12, "rejected the token from --token"],
  [["--token", EXPIRED_TOKEN], 11, "Token expired"],
  [["--token", `${TOKEN}\n${TOKEN}`], 20, "line break"],
  [["--token", `${TOKEN}…`], 20, "not printable ASCII"],
  [["--token", `Bearer ${TOKEN}`], 20, "space"],
  [["--token", "sntrya_0123456789"], 20, "client secret"],
  [["--token", ""], 20, "empty"],
  [[TOKEN], 2, "--token"],
  [["teammate@example.com", "--token", TOKEN], 21, "belongs to user@example.com"],
  [["--read-only", "--token", TOKEN], 2, "--read-only is for a login through the browser"],
  [["--url", "ftp://127.0.0.1", "--token", TOKEN], 20, "from --url"],
  [[], 2, "/settings/account/api/auth-tokens/"],
])("a bad login (%#) says why, prints no token and stores nothing", async (words, code, mention) => {
  const rig = loggedOutRig();
  const result = await rig.run(["auth", "login", "--verbose", ...words]);
  expect({ code: result.code, stdout: result.stdout }).toEqual({ code, stdout: "" });
  expect(result.stderr).toContain(mention);
  expect(result.stderr).not.toContain(TOKEN.slice(7, 30));
  expect(existsSync(rig.stateFolder)).toBe(false);
});

test("a login with no token and no terminal says so if the environment already has one", async () => {
  const { code, error } = await createRig().run("auth login --json");
  expect({ code, hint: error.hint }).toEqual({
    code: 2,
    hint: expect.stringContaining("SENTRY_AUTH_TOKEN already supplies a token"),
  });
});

test("a malformed token in the environment is named by its source, and never sent", async () => {
  const rig = createRig();
  const result = await rig.run("whoami --json", { env: { SENTRY_AUTH_TOKEN: `${TOKEN}\nX-Other: 1` } });
  expect(result.error.message).toBe("The token from SENTRY_AUTH_TOKEN has a line break in it.");
  expect(rig.sandbox.requests).toEqual([]);
});

test("a token that a proxy quotes back is kept out of the error", async () => {
  const rig = createRig();
  rig.sandbox.intercept(({ headers }) =>
    reply(400, { detail: `Bad header ${headers.get("authorization")}` }),
  );
  const { stderr } = await rig.run("whoami --verbose");
  expect(stderr).toContain("Bad header Bearer [token]");
  expect(stderr).not.toContain(TOKEN);
});

test("a token that was pasted wrongly is asked for again, three times in all", async () => {
  const rig = loggedOutRig();
  const answer = async (screen, typed: string, reply: string) => {
    await screen.waitFor("◆  Paste the token");
    screen.type(typed + KEYS.enter);
    await screen.waitFor(reply);
  };
  const hopeless = rig.terminal("auth login");
  for (const _ of [1, 2, 3]) await answer(hopeless, "wrong", "rejected");
  expect(await hopeless.exited()).toBe(12);

  const screen = rig.terminal("auth login");
  await answer(screen, "two words", "from the prompt");
  await answer(screen, TOKEN, "Logged in to");
  expect(await screen.exited()).toBe(0);
});

test("at a terminal the token is typed masked, and a second login asks first", async () => {
  const rig = loggedOutRig();
  const screen = rig.terminal("auth login");
  await screen.waitFor("Paste the token");
  screen.type(TOKEN + KEYS.enter);
  expect(await screen.exited()).toBe(0);
  expect(screen.raw()).not.toContain(TOKEN.slice(0, 12));

  const again = rig.terminal("auth login");
  await again.waitFor("You are logged in to");
  again.type("n");
  expect(await again.exited()).toBe(1);
  expect(storedAccounts(rig)).toMatchObject([{ token: TOKEN }]);
});

test("a command run while logged out offers to log in, and carries on", async () => {
  const rig = loggedOutRig();
  const declined = rig.terminal("issue view acme/SHOP-4K");
  await declined.waitFor("Log in now?");
  declined.type("n");
  expect(await declined.exited()).toBe(10);

  const screen = rig.terminal("issue view acme/SHOP-4K");
  await screen.waitFor("Log in now?");
  screen.type(KEYS.enter);
  await screen.waitFor("Paste the token");
  screen.type(TOKEN + KEYS.enter);
  await screen.waitFor("Logged in to");
  await screen.waitFor("SHOP-4K");
  expect(await screen.exited()).toBe(0);
  expect(storedAccounts(rig)).toHaveLength(1);
});

test("status names the source, checks the token, and shows it only when asked", async () => {
  const rig = createRig();
  const { stdout } = await rig.run("auth status");
  expect(stdout).toContain("Logged in as Sandbox User <user@example.com>.");
  expect(stdout).toMatch(/Token +sntryu_…1a1a \(from SENTRY_AUTH_TOKEN\)/);
  expect(stdout).toMatch(/Orgs +acme, globex/);
  expect((await rig.run("auth status --show-token --json")).json).toMatchObject({
    authenticated: true,
    source: "SENTRY_AUTH_TOKEN",
    hostSource: "SENTRY_URL",
    token: { display: TOKEN, refreshEnabled: false, scopes: expect.arrayContaining(["event:write"]) },
    verification: { success: true, organizations: [{ slug: "acme" }, { slug: "globex" }] },
  });

  const before = rig.sandbox.requests.length;
  await rig.run("auth status --json --fields authenticated");
  expect(rig.sandbox.requests.length - before).toBe(1);
});

test.each([
  [undefined, 10, null],
  [EXPIRED_TOKEN, 11, "SENTRY_AUTH_TOKEN"],
  ["wrong", 12, "SENTRY_AUTH_TOKEN"],
])("status with the token %p is printed, and exits %d", async (token, code, source) => {
  const result = await createRig().run("auth status --json", { env: { SENTRY_AUTH_TOKEN: token } });
  expect(result.code).toBe(code);
  expect(result.json).toMatchObject({ authenticated: false, source, user: null });
});

test("bare `auth` logs in, and after that shows the status", async () => {
  const rig = loggedOutRig();
  expect((await rig.run("auth", { stdin: TOKEN })).stdout).toContain("(from the stored account)");
  expect((await rig.run("auth --json", { stdin: TEAMMATE_TOKEN })).json.user.id).toBe("101");
  expect((await rig.run("auth frobnicate --json")).error.message).toBe(
    'Unknown command "sentry auth frobnicate".',
  );
  expect((await rig.run(`auth ${TOKEN} --json`)).error.message).toBe('Unknown command "sentry auth …".');
  expect((await rig.run("auth --help")).stdout).toMatch(/login.*\n.*logout/);
});

test("whoami falls back on the user endpoints where the index does not know the token", async () => {
  const rig = createRig();
  rig.sandbox.intercept(({ path }) => {
    if (path === "/api/0/") return reply(200, { version: "0", auth: null, user: null });
    if (path === "/api/0/users/me/") return reply(403, { detail: "No." });
  });
  expect((await rig.run("whoami --json")).json.email).toBe("user@example.com");
  rig.world.legacy = true;
  expect((await rig.run("whoami --json")).error.code).toBe("token_rejected");
});

test("an organization token brings its own host, and whoami reads it without a request", async () => {
  const rig = loggedOutRig();
  const { url } = rig.sandbox;
  const token = addOrgToken(rig.world, { org: "acme", url, region_url: url });
  rig.env.SENTRY_URL = undefined;
  expect((await rig.run(`auth login --token ${token}`)).stdout).toContain(`${url} with a token of acme`);
  expect((await rig.run("whoami --json")).json).toEqual({
    type: "org-auth-token",
    organization: "acme",
    url,
    regionUrl: url,
  });
  expect(rig.sandbox.requests).toHaveLength(1);
  expect((await rig.run("auth status")).stdout).toMatch(/Scopes +org:ci\nOrgs +acme/);
});

test("accounts for several hosts are listed, picked and forgotten by host", async () => {
  const [rig, other] = [loggedOutRig(), otherHost()];
  expect((await rig.run("auth list")).stdout).toBe("No accounts are stored.\n");
  await rig.run(`auth login --token ${TOKEN}`);
  const second = await rig.run(`auth login --url ${other.url}/ --token ${TEAMMATE_TOKEN}`);
  expect(second.stderr).toContain(`sentry cli defaults url ${other.url}`);

  expect((await rig.run("auth list --json --fields host,email,active,usable")).json).toEqual([
    { host: other.url, email: "teammate@example.com", active: false, usable: true },
    { host: rig.sandbox.url, email: "user@example.com", active: true, usable: true },
  ]);
  expect((await rig.run("auth list")).stdout).toMatch(/user@example.com +token +[\da-f]{16} +in use/);
  expect((await rig.run("whoami", { env: { SENTRY_URL: other.url } })).stdout).toContain("Teammate");

  expect((await rig.run("auth logout user@example.com nobody@example.com")).code).toBe(23);
  expect((await rig.run("auth logout Teammate@example.com --json")).json.hosts).toEqual([other.url]);
  const last = await rig.run("auth logout all", { env: { SENTRY_TOKEN: TOKEN } });
  expect(last.stderr).toContain("still a token in SENTRY_TOKEN");
  expect(storedAccounts(rig)).toEqual([]);
});
