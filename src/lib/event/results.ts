import * as z from "zod/mini";
import { Attachment, Event } from "../api/events.ts";
import { Issue } from "../api/issues.ts";
import { Trace } from "../api/traces.ts";
import { string } from "../base/schema.ts";
import { Commit } from "./commits.ts";

export const IssueView = z.extend(Issue, {
  firstRelease: Event.shape.release,
  lastRelease: Event.shape.release,
  org: string,
  event: z.nullable(Event),
  trace: z.nullable(Trace),
  replayIds: z.array(string),
  /** Only with `--full`, or where `--fields` names it. */
  suspectCommits: z.optional(z.array(Commit)),
});
export type IssueView = z.output<typeof IssueView>;

export const EventView = z.extend(Event, {
  org: string,
  trace: z.nullable(Trace),
  attachments: z.array(Attachment),
});
export type EventView = z.output<typeof EventView>;
