import type { Context } from "../command/context.ts";
import { CliError } from "../command/errors.ts";
import { isTrusted } from "./hosts.ts";
import { SENTRY_IO, type Site } from "./site.ts";

const RESERVED = ["authorization", "host", "content-length", "content-type"];

/** Errors name no value, as these headers usually hold a proxy's secret. */
function parseHeaders(text: string): Record<string, string> {
  // A semicolon that no header name follows is part of a value, as in a cookie.
  const entries = text.split(/[\r\n]|;(?=\s*(?:[\w.-]+\s*:|;|$))/).filter((entry) => entry.trim());
  const parseEntry = (entry: string, index: number) => {
    const [, name = "", value = ""] = /^([\w.-]+)\s*:\s*([\x20-\x7e]*)$/.exec(entry.trim()) ?? [];
    if (name && !RESERVED.includes(name.toLowerCase())) return [name, value];
    throw new CliError(
      "configuration",
      name
        ? `SENTRY_CUSTOM_HEADERS cannot set ${name}.`
        : `Entry ${index + 1} of SENTRY_CUSTOM_HEADERS is not a name, a colon and an ASCII value.`,
      "Write it as `X-First: 1; X-Second: 2`.",
    );
  };
  return Object.fromEntries(entries.map(parseEntry));
}

/** The headers for a proxy in front of a self-hosted Sentry. They go only to a host that the user chose. */
export async function customHeaders(
  context: Context,
  site: Site,
): Promise<Record<string, string> | undefined> {
  const text = context.env.SENTRY_CUSTOM_HEADERS;
  if (!text || site.url === SENTRY_IO) return undefined;
  return (await isTrusted(context, site)) ? parseHeaders(text) : undefined;
}
