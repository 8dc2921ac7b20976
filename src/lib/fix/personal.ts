// What an event says of its user must not get into a commit or a pull request, which may be public.
import type { Api } from "../api/api.ts";
import { findIssueEvent } from "../api/events.ts";
import { isRecord } from "../base/json.ts";
import type { ResolvedIssue } from "../resolve/issue.ts";

/** A shorter value would be found in ordinary words. */
const SHORTEST_VALUE = 4;

function valuesIn(data: unknown): string[] {
  if (isRecord(data) || Array.isArray(data)) return Object.values(data).flatMap(valuesIn);
  return typeof data === "string" || typeof data === "number" ? [String(data)] : [];
}

/** Sentry gives a query or cookies as pairs, whose names are the code's own. */
const withoutNames = (pairs: unknown) =>
  Array.isArray(pairs) ? pairs.map((pair) => (Array.isArray(pair) ? pair[1] : pair)) : pairs;

/** Who the user of the issue's latest event is, and what they sent. Longest first. */
export async function personalValues(api: Api, { org, issue }: ResolvedIssue): Promise<string[]> {
  const event = await findIssueEvent(api, org, issue.id);
  const request = event?.entries.find(({ type }) => type === "request")?.data;
  const sent = isRecord(request) ? [request.data, request.query, request.cookies].map(withoutNames) : [];
  return valuesIn([event?.user, sent])
    .filter((value) => value.length >= SHORTEST_VALUE)
    .sort((a, b) => b.length - a.length);
}

export function withoutValues(text: string, personal: readonly string[]): string {
  return personal.reduce((rest, value) => rest.replaceAll(value, "[user data]"), text);
}
