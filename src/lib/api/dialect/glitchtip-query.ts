// From a search in Sentry's syntax to one in GlitchTip's. That splits a query as a shell would, takes each leading
// word with a colon for a filter, and searches for all the rest as text.

import { CliError } from "../../base/errors.ts";
import { parseDuration } from "../../base/time.ts";
import { type Server, valuesOf, type Wanted } from "./server.ts";

type Filter = { key: string; value: string; typed: string };
export type Search = { filters: Filter[]; words: string[] };

const TERM = /(?:"(?:\\.|[^"\\])*"|\\\S|\S)+/g;
/** What follows the colon in `TypeError:`, `https://…`, `C:\…` or `std::…` makes those text. */
const FILTER = /^(!?[A-Za-z_][\w.-]*):(?!\/\/|[\\:])(.+)$/s;
const OWN_KEYS = ["is", "has", "level"];
/** Negations, lists, comparisons, wildcards, and Sentry's keys for an issue. Each is taken for a tag. */
const FOREIGN_FILTER =
  /^(!|[\w.-]+:([[<>]|[^"]*\*)|is:(?!(unresolved|resolved|ignored|archived)$)|(assigned\w*|bookmarks|status|age|firstSeen|lastSeen|timesSeen|firstRelease|project|title|message|issue(\.\w+)?|(error|stack)\.\w+):)/;

const unquote = (text: string) =>
  /^"((?:\\.|[^"\\])*)"$/s.exec(text)?.[1]?.replace(/\\(["\\])/g, "$1") ?? text;
const quote = (text: string) => (/[\s"'\\]/.test(text) ? `"${text.replace(/["\\]/g, "\\$&")}"` : text);

export function parseSearch(query: string): Search {
  const search: Search = { filters: [], words: [] };
  for (const typed of query.match(TERM) ?? []) {
    const [, key, value] = FILTER.exec(typed) ?? [];
    if (key && value)
      search.filters.push({ key, value: typed === "is:archived" ? "ignored" : unquote(value), typed });
    else search.words.push(unquote(typed));
  }
  return search;
}

export function formatSearch({ filters, words }: Search): string | undefined {
  // An empty word ends the filters.
  const divider = words[0]?.includes(":") ? ['""'] : [];
  const terms = [
    ...filters.map(({ key, value }) => `${key}:${quote(value)}`),
    ...divider,
    ...words.map(quote),
  ];
  return terms.join(" ") || undefined;
}

/**
 * In a pasted title, `db:5432` looks like a tag. This is the search with such filters read as text, and what a title
 * must then hold to the letter. Undefined where there is no such reading.
 */
export function asTitle({ filters, words }: Search): { search: Search; parts: string[] } | undefined {
  const parts = filters.filter(({ key }) => !OWN_KEYS.includes(key)).map(({ typed }) => typed);
  if (words.length === 0 || parts.length === 0) return undefined;
  const own = filters.filter(({ key }) => OWN_KEYS.includes(key));
  return { search: { filters: own, words: [...words, ...parts] }, parts };
}

/** After an empty result, refuses filters that GlitchTip does not know, as they would look like "no matches". */
export function refuseForeignTerms({ filters, words }: Search): void {
  const term =
    filters.find(({ typed }) => FOREIGN_FILTER.test(typed))?.typed ??
    words.find((word) => word.includes("*"));
  if (!term) return;
  // `feedback list` adds this filter itself, so the error speaks of feedback.
  if (term === "issue.category:feedback")
    throw new CliError(
      "invalid_value",
      "GlitchTip does not list user feedback among its issues.",
      "Read it on the page of the issue that it belongs to.",
    );
  throw new CliError(
    "invalid_value",
    `GlitchTip's search does not understand \`${term}\`.`,
    "It takes is:unresolved, is:resolved, is:archived, tag:value and plain words, all of which must match.",
  );
}

// GlitchTip's lists take no period, so their rows are held to it here.

/** Whether a time is before, or after, the period that a request asks for. A time that cannot be read is neither. */
export function periodOf(server: Server, wanted: Wanted) {
  const [period, start = "", end = ""] = ["statsPeriod", "start", "end"].map(
    (name) => valuesOf(wanted, name)[0],
  );
  const first = period ? server.api.now() - parseDuration(period, "--period") : Date.parse(start);
  return {
    isBefore: (time: unknown) => Date.parse(String(time)) < first,
    isAfter: (time: unknown) => Date.parse(String(time)) > Date.parse(end),
  };
}
