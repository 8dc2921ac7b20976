// Sentry groups events by their stack, so one issue may hold several errors, and a fix for one event mends only some.

import * as z from "zod/mini";
import type { Api } from "../api/api.ts";
import { type Event, type ListedEvent, listIssueEvents } from "../api/events.ts";
import { boolean, number, string } from "../base/schema.ts";
import { Frame, isOwn } from "./frames.ts";
import { stacksOf } from "./stacks.ts";

const SAMPLE_SIZE = 100;

/** `count` of the `sampled` events have this message, apart from numbers, ids and addresses. */
export const MessageShare = z.object({
  title: string,
  count: number,
  sampled: number,
  /** An event that has it. */
  eventId: string,
  isThisEvent: boolean,
  /** Where that event failed in the app's own code, unless it is the one that is shown whole. */
  frame: z.optional(Frame),
});
export type MessageShare = z.output<typeof MessageShare>;

/** The newest events may all be of one burst, so Sentry is asked for a sample of them all. */
export async function sampleEvents(api: Api, org: string, issueId: string, query?: string) {
  return (await listIssueEvents(api, org, issueId, { limit: SAMPLE_SIZE, query: { sample: true, query } }))
    .data;
}

/** A status or an error's code tells two errors apart, where other numbers only tell two occurrences apart. */
const CODE = /(?<=\b(?:status|code|errno|http|http error|sqlstate)[ :=[]{1,3})-?\d{1,5}\b/gi;

export function wordingOf({ title }: Pick<ListedEvent, "title">): string {
  const text = (title ?? "").slice(0, 500);
  const words = text.replace(/[^\s'"`(),]+/g, (word) => (/[\d@]/.test(word) ? "*" : word));
  return [words, ...(text.match(CODE) ?? [])].join(" ");
}

/** The largest group first. */
export function groupByMessage<T extends Pick<ListedEvent, "title">>(
  events: readonly T[],
): Array<[T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const event of events) {
    const wording = wordingOf(event);
    groups.set(wording, [...(groups.get(wording) ?? []), event] as [T, ...T[]]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

export function shareOf(example: Event, shown: Event, sample: readonly ListedEvent[]): MessageShare {
  const frames = example === shown ? [] : (stacksOf(example).stacks[0]?.frames ?? []);
  const frame = frames.find(isOwn) ?? frames[0];
  return {
    title: example.title ?? "",
    count: sample.filter((each) => wordingOf(each) === wordingOf(example)).length,
    sampled: sample.length,
    eventId: example.eventID,
    isThisEvent: example === shown,
    frame: frame && { ...frame, context: frame.context.filter(([line]) => line === frame.lineNo) },
  };
}
