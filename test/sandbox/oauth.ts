// OAuth applications, device codes waiting for approval, and token pairs that rotate.
import { randomBytes } from "node:crypto";
import { slice, type User, type World } from "./world.ts";

export const CLIENT_ID = "c1".repeat(32);

export type Device = {
  user_code: string;
  scopes: string[];
  state: "pending" | "approved" | "denied" | "expired";
  polled: number;
};

export const oauth = slice(() => ({
  /** In seconds. Sentry asks for 5 between polls, which no test could wait for. */
  interval: 0.02,
  lifetime: 30 * 86_400,
  devices: new Map<string, Device>(),
  /** Each refresh token that still works, to its access token. */
  refreshTokens: new Map<string, string>(),
}));

export const randomToken = () => randomBytes(32).toString("hex");

export function issueTokens(world: World, scopes: string[], user: User = world.users[0]) {
  const { lifetime, refreshTokens } = oauth(world);
  const [access_token, refresh_token] = [randomToken(), randomToken()];
  world.tokens.set(access_token, { scopes, user });
  refreshTokens.set(refresh_token, access_token);
  return {
    access_token,
    refresh_token,
    expires_in: lifetime,
    expires_at: new Date(Date.now() + lifetime * 1000).toISOString(),
    token_type: "Bearer",
    scope: scopes.join(" "),
    user: { id: user.id, name: user.name, email: user.email },
  };
}

/** Lets every access token that OAuth gave out run out, as if a month had passed on the server alone. */
export function expireAccessTokens(world: World): void {
  for (const token of oauth(world).refreshTokens.values()) world.tokens.get(token).expired = true;
}
