import { expect } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CLIENT_ID, issueTokens } from "../sandbox/oauth.ts";
import { startSandbox } from "../sandbox/server.ts";
import { ALL_SCOPES } from "../sandbox/world.ts";
import { unaskedPublications } from "./consent.ts";
import { createRig, type Rig } from "./rig.ts";
import { afterwards, writeFiles } from "./scratch.ts";

const DAY = 86_400_000;

/** A rig whose environment names the sandbox but holds no token. */
export function loggedOutRig(options?: Parameters<typeof createRig>[0]): Rig {
  const rig = createRig(options);
  rig.env.SENTRY_AUTH_TOKEN = undefined;
  return rig;
}

/** Another Sentry, which knows the same personal tokens: one that went astray would work there. */
export function otherHost() {
  const sandbox = startSandbox();
  afterwards(() => {
    sandbox.stop();
    expect(unaskedPublications(sandbox.world)).toEqual([]);
  });
  return sandbox;
}

export const storedAccounts = (rig: Rig) =>
  JSON.parse(readFileSync(join(rig.stateFolder, "credentials.json"), "utf8")).accounts;

export function storeAccounts(rig: Rig, accounts: object[]): void {
  writeFiles(rig.stateFolder, { "credentials.json": JSON.stringify({ version: 2, accounts }, null, 2) });
}

/** Stores a login through the browser whose 30-day token is `age` days old. */
export function storeOAuthAccount(rig: Rig, age: number) {
  const { access_token, refresh_token } = issueTokens(rig.world, ALL_SCOPES);
  const issuedAt = Date.now() - age * DAY;
  const account = {
    url: rig.sandbox.url,
    token: access_token,
    refreshToken: refresh_token,
    clientId: CLIENT_ID,
    id: "0123456789abcdef",
    issuedAt,
    expiresAt: issuedAt + 30 * DAY,
  };
  rig.world.tokens.get(access_token).expired = age > 30;
  storeAccounts(rig, [account]);
  return account;
}

/** The tokens that a sandbox has been sent, each once. */
export function tokensSeenBy({ requests }: Rig["sandbox"]): string[] {
  return [...new Set(requests.flatMap(({ headers }) => headers.get("authorization")?.slice(7) ?? []))];
}
