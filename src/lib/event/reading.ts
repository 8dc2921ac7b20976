// The one reading of an event. The views and the page for an agent only lay it out, so neither can miss a part.

import * as z from "zod/mini";
import type { Event } from "../api/events.ts";
import { isRecord } from "../base/json.ts";
import { string } from "../base/schema.ts";
import { Breadcrumb, breadcrumbsOf } from "./breadcrumbs.ts";
import {
  dataOf,
  type Fields,
  fieldsOf,
  recordsOf,
  replayIdOf,
  textOf,
  withoutEmpty,
  withoutEscapeCodes,
} from "./entries.ts";
import { FINDING_CONTEXTS, findingsOf, spanOriginsOf } from "./findings.ts";
import { Stack, stacksOf } from "./stacks.ts";

const Pairs = z.array(z.tuple([string, string]));
type Pairs = z.output<typeof Pairs>;
const Values = z.record(string, z.unknown());

const Request = z.object({
  method: string,
  /** With its query and its fragment. */
  url: string,
  headers: Pairs,
  cookies: Pairs,
  env: Pairs,
  body: string,
});

/** A text that the event lacks is empty. */
export const Reading = z.object({
  id: string,
  timestamp: string,
  sdk: string,
  replayId: string,
  /** The text of an event that was logged rather than thrown. */
  message: string,
  /** What the user wrote about the crash. */
  userReport: string,
  findings: Pairs,
  stacks: z.array(Stack),
  threads: z.array(Stack),
  /** What Sentry could not do with the event, such as find a source map. */
  problems: z.array(string),
  /** The versions of the packages that the stacks run through. */
  packages: Pairs,
  breadcrumbs: z.array(Breadcrumb),
  request: z.nullable(Request),
  user: Values,
  tags: Pairs,
  extra: Values,
  contexts: Values,
});
export type Reading = z.output<typeof Reading>;

/** Headers and queries come as pairs, and from some SDKs as an object or a query string. */
function toPairs(given: unknown): Pairs {
  if (typeof given === "string") return [...new URLSearchParams(given)];
  const pairs = Array.isArray(given) ? given.filter(Array.isArray) : Object.entries(fieldsOf(given));
  return pairs.map(([name, value]) => [textOf(name), textOf(value)]);
}

function requestOf(event: Event): Reading["request"] {
  const request = dataOf(event, "request");
  if (!isRecord(request)) return null;
  const search = toPairs(request.query)
    .map((pair) => pair.join("="))
    .join("&");
  const fragment = textOf(request.fragment).replace(/^#/, "");
  return {
    method: textOf(request.method),
    url: `${textOf(request.url)}${search && `?${search}`}${fragment && `#${fragment}`}`,
    headers: toPairs(request.headers),
    cookies: toPairs(request.cookies),
    env: toPairs(request.env),
    body: textOf(request.data),
  };
}

function problemsOf({ errors }: Event): string[] {
  const lines = recordsOf(errors).map(({ type, message, data }) => {
    const facts = Object.entries(withoutEmpty(fieldsOf(data))).map(
      ([name, value]) => `${name}: ${textOf(value)}`,
    );
    return [textOf(message) || textOf(type), facts.length > 0 && `(${facts.join(", ")})`]
      .filter(Boolean)
      .join(" ");
  });
  return [...new Set(lines)].filter(Boolean);
}

function packagesIn(stacks: readonly Stack[], { packages }: Event): Pairs {
  const plain = (name: string) => name.toLowerCase().replaceAll("_", "-");
  const folders = stacks
    .flatMap(({ frames }) => frames)
    .map(({ absPath, filename }) => (absPath ?? filename ?? "").replaceAll("\\", "/"))
    .map((path) => /.*\/(?:node_modules|\w+-packages|vendor(?=\/[^/]+\/[^/]+\/))\/(.*)/.exec(path)?.[1]);
  const used = new Set(
    folders.flatMap((rest) => (rest ? [1, 2].map((count) => plain(rest.split("/", count).join("/"))) : [])),
  );
  return toPairs(packages).filter(([name]) => used.has(plain(name)));
}

/** Sentry adds a `type` to each, which is its name again or "default". */
function contextsOf({ contexts }: Event): Fields {
  const bare = Object.entries(contexts ?? {})
    .filter(([name]) => !FINDING_CONTEXTS.includes(name))
    .map(([name, context]) => {
      if (!isRecord(context)) return [name, context];
      const { type, ...rest } = context;
      return [name, type === name || type === "default" ? rest : context];
    });
  return withoutEmpty(Object.fromEntries(bare));
}

export function readEvent(given: Event): Reading {
  const event = withoutEscapeCodes(given);
  const { stacks, threads } = stacksOf(event);
  const logged = fieldsOf(dataOf(event, "message"));
  const { data, ...user } = event.user ?? {};
  return {
    id: event.eventID,
    timestamp: event.dateCreated ?? "",
    sdk: [event.sdk?.name, event.sdk?.version].filter(Boolean).join(" "),
    replayId: replayIdOf(event) ?? "",
    message: textOf(logged.formatted ?? logged.message ?? event.message),
    userReport: textOf(fieldsOf(event.userReport).comments),
    findings: findingsOf(event),
    stacks: [...stacks, ...spanOriginsOf(event)],
    threads,
    problems: problemsOf(event),
    packages: packagesIn(stacks, event),
    breadcrumbs: breadcrumbsOf(event),
    request: requestOf(event),
    user: withoutEmpty({ ...user, ...fieldsOf(data) }),
    tags: event.tags.map(({ key, value }) => [key, value]),
    extra: event.context ?? {},
    contexts: contextsOf(event),
  };
}
