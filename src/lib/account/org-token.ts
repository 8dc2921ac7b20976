import { isRecord, parseJson } from "../base/json.ts";

/** `url` and `regionUrl` come from a server setting that may be unset. */
export type OrgToken = { org: string; url: string | undefined; regionUrl: string | undefined };

function address(claim: unknown): string | undefined {
  return typeof claim === "string" && /^https?:\/\//.test(claim) && URL.canParse(claim) ? claim : undefined;
}

/** What an organization token says of itself, or undefined for any other token. The claims are unsigned. */
export function readOrgToken(token: string): OrgToken | undefined {
  const payload = /^sntrys_([^_]+)_[^_]+$/.exec(token)?.[1];
  const claims = payload && parseJson(Buffer.from(payload, "base64").toString());
  if (!isRecord(claims) || typeof claims.org !== "string") return undefined;
  return { org: claims.org, url: address(claims.url), regionUrl: address(claims.region_url) };
}
