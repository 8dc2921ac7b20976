// What Pi gets wrong about Anthropic's models.

import { isRecord } from "../base/json.ts";

export type Credentials = { apiKey?: string; headers?: Record<string, string> };

/** The token of a Claude subscription, as opposed to an API key. */
export function isSubscriptionToken(key: string | undefined): boolean {
  return key?.includes("sk-ant-oat") ?? false;
}

/** Given such a token as its key, Pi claims to be Claude Code. In a header it is just a token. */
export function withoutPosing({ apiKey, headers }: Credentials): Credentials {
  if (!isSubscriptionToken(apiKey)) return { apiKey, headers };
  // Anthropic's client leaves out a header that is null.
  const bearer = {
    "x-api-key": null,
    authorization: `Bearer ${apiKey}`,
    "anthropic-beta": "oauth-2025-04-20",
  };
  return { apiKey: "unused", headers: { ...headers, ...(bearer as unknown as Record<string, string>) } };
}

/** From 4.6 on. A Claude with no number in its name is newer than all that have one. */
function thinksAdaptively(id: string): boolean {
  const [isClaude, major, minor = 0] =
    /claude-(?:[a-z]+-)*(?:(\d\d?)(?:[.-](\d\d?))?(?!\d))?/i.exec(id) ?? [];
  return Boolean(isClaude) && (!major || Number(major) * 100 + Number(minor) >= 406);
}

/** Pi knows the models that think adaptively by name, and gives any newer one a budget, which it refuses. */
export function withAdaptiveThinking(payload: unknown, id: string): unknown {
  if (!isRecord(payload) || !isRecord(payload.thinking) || !thinksAdaptively(id)) return payload;
  const { budget_tokens, ...thinking } = payload.thinking;
  if (!budget_tokens) return payload;
  return { ...payload, thinking: { ...thinking, type: "adaptive" }, output_config: { effort: "high" } };
}
