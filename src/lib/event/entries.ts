import * as z from "zod/mini";
import type { Event, ListedEvent } from "../api/events.ts";
import { isRecord } from "../base/json.ts";
import { listOf, maybe, maybeBoolean, maybeNumber, maybeString, number, string } from "../base/schema.ts";

const anything = z.optional(z.unknown());

export const Frame = z.object({
  filename: maybeString,
  absPath: maybeString,
  module: maybeString,
  package: maybeString,
  function: maybeString,
  lineNo: maybeNumber,
  colNo: maybeNumber,
  inApp: maybeBoolean,
  context: listOf(z.tuple([number, z.nullable(string)])),
  vars: maybe(z.looseObject({})),
  /** Ours, not Sentry's: see `markLocalFrames`. */
  localPath: maybeString,
});
export type Frame = z.output<typeof Frame>;

const Stacktrace = maybe(z.object({ frames: listOf(Frame) }));
const threadId = maybe(z.union([string, number]));

const Exceptions = listOf(
  z.object({
    type: maybeString,
    value: maybeString,
    threadId,
    mechanism: maybe(z.object({ handled: maybeBoolean })),
    stacktrace: Stacktrace,
  }),
);

const Threads = listOf(
  z.object({
    id: threadId,
    name: maybeString,
    crashed: maybeBoolean,
    current: maybeBoolean,
    stacktrace: Stacktrace,
  }),
);

const Breadcrumb = z.object({
  timestamp: maybeString,
  type: maybeString,
  category: maybeString,
  level: maybeString,
  message: maybeString,
  data: maybe(z.looseObject({})),
});
export type Breadcrumb = z.output<typeof Breadcrumb>;

const Request = z.object({
  method: maybeString,
  url: maybeString,
  query: anything,
  headers: anything,
  data: anything,
});

/** An exception or a thread, with the failing frame first. */
export type Stack = { type?: string | null; value?: string | null; thread?: string; frames: Frame[] };

type Pairs = Array<[name: string, value: string]>;

type WithEntries = Pick<ListedEvent, "entries">;

function dataOf(event: WithEntries, type: string): Record<string, unknown> | undefined {
  const data = event.entries?.find((entry) => entry.type === type)?.data;
  return isRecord(data) ? data : undefined;
}

/** Rarely, a single `value` stands in the place of `values`. */
function valuesOf(event: WithEntries, type: string): unknown {
  const data = dataOf(event, type);
  return data?.values ?? [data?.value];
}

/** The outermost exception, then its causes. Sentry sends both the chain and the frames the other way round. */
export function stacksOf(event: WithEntries): Stack[] {
  const threads = Threads.parse(valuesOf(event, "threads")).filter((each) => each.stacktrace?.frames.length);
  const failed = threads.find((each) => each.crashed) ?? threads.find((each) => each.current) ?? threads[0];
  const ofThread = (thread: typeof failed): Stack => ({
    thread: thread?.name ?? thread?.id?.toString(),
    frames: thread?.stacktrace?.frames.toReversed() ?? [],
  });

  const chain = Exceptions.parse(valuesOf(event, "exception"))
    .reverse()
    .map(({ type, value, stacktrace, threadId }, index): Stack => {
      if (stacktrace?.frames.length) return { type, value, frames: stacktrace.frames.toReversed() };
      const own = threads.find(({ id }) => id === threadId);
      return { type, value, ...ofThread(own ?? (index === 0 ? failed : undefined)) };
    });
  if (chain.length > 0) return chain;
  const bare = Stacktrace.parse(dataOf(event, "stacktrace"))?.frames ?? [];
  if (bare.length > 0) return [{ frames: bare.toReversed() }];
  return failed ? [ofThread(failed)] : [];
}

/** Oldest first. */
export function breadcrumbsOf(event: Event): Breadcrumb[] {
  return listOf(Breadcrumb).parse(valuesOf(event, "breadcrumbs"));
}

export function asText(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/** Headers and queries come as pairs, and from some SDKs as an object or a query string. */
function toPairs(given: unknown): Pairs {
  if (typeof given === "string") return [...new URLSearchParams(given)];
  const pairs = Array.isArray(given) ? given.filter(Array.isArray) : Object.entries(given ?? {});
  return pairs.map(([name, value]) => [asText(name), asText(value ?? "")]);
}

export function requestOf(
  event: Event,
): { method: string; url: string; query: Pairs; headers: Pairs; body: string } | undefined {
  const { data: request } = Request.safeParse(dataOf(event, "request"));
  return (
    request && {
      method: request.method ?? "",
      url: request.url ?? "",
      query: toPairs(request.query),
      headers: toPairs(request.headers),
      body: asText(request.data ?? ""),
    }
  );
}

/** The text of an event that was logged rather than thrown. */
export function loggedMessageOf(event: Event): string {
  const data = dataOf(event, "message");
  return asText(data?.formatted ?? data?.message ?? event.message ?? "");
}

export function tagOf({ tags }: Pick<Event, "tags">, name: string): string | undefined {
  return tags.find(({ key }) => key === name)?.value;
}

export function replayIdOf(event: Event): string | undefined {
  const replay = event.contexts?.replay;
  return isRecord(replay) && typeof replay.replay_id === "string"
    ? replay.replay_id
    : tagOf(event, "replayId");
}
