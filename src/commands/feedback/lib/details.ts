import * as z from "zod/mini";
import { Attachment, Event } from "../../../lib/api/events.ts";
import { Feedback } from "../../../lib/api/feedback.ts";
import { maybeString, string } from "../../../lib/base/schema.ts";

export const FeedbackDetails = z.extend(Feedback, {
  org: string,
  event: z.nullable(Event),
  replayIds: z.array(string),
  attachments: z.array(Attachment),
});
export type FeedbackDetails = z.output<typeof FeedbackDetails>;

const Form = z.object({
  message: maybeString,
  name: maybeString,
  contact_email: maybeString,
  url: maybeString,
  replay_id: maybeString,
  associated_event_id: maybeString,
});

/** What the widget sent. The event has all of it; the issue keeps the text and the sender after the event expires. */
export function formOf(event: Event | null | undefined): z.output<typeof Form> {
  return Form.safeParse(event?.contexts?.feedback).data ?? {};
}
