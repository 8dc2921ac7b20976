// What people wrote in the feedback widget. Sentry keeps each as an issue of its own, with one event.
import { hoursAgo } from "./issue-seeds.ts";
import { addIssue } from "./issues.ts";
import { CHECKOUT_REPLAY } from "./replays.ts";
import type { World } from "./world.ts";

/** `feedback` is the event's context: `message`, and perhaps `name`, `contact_email`, `url` and linked ids. */
export function addFeedback(
  world: World,
  number: number,
  feedback,
  { hours = 1, attachments = [], ...given } = {},
) {
  const { message, name = null, contact_email = null, replay_id } = feedback;
  const contexts = {
    feedback: { ...feedback, type: "feedback" },
    ...(replay_id && { replay: { replay_id } }),
  };
  const tags = [{ key: "environment", value: "production" }];
  return addIssue(world, {
    ...{ id: String(7_005_000 + number), shortId: `WEB-F${number}`, project: "web", level: "info" },
    ...{ issueCategory: "feedback", priority: "medium", title: `User Feedback: ${message.slice(0, 50)}` },
    metadata: {
      title: "User Feedback",
      value: message,
      message,
      name,
      contact_email,
      source: "new_feedback_envelope",
    },
    events: [{ dateCreated: hoursAgo(hours), contexts, tags, attachments }],
    ...given,
  });
}

export function seedFeedback(world: World): void {
  const complaint = {
    message: "I entered SPRING15 and the Pay button does nothing.\nTried six times. Was my card charged?",
    ...{
      name: "A Customer",
      contact_email: "customer8841@example.com",
      url: "https://shop.example.com/checkout",
    },
    ...{ replay_id: CHECKOUT_REPLAY, associated_event_id: "9f3c2a71d0b84e55a6c1e7f2048b3d19" },
  };
  const attachments = [{ name: "screenshot.png", mimetype: "image/png", size: 48_213 }];
  addFeedback(world, 1, complaint, { hours: 0.09, attachments });
  addFeedback(world, 2, { message: "ダークモードが欲しいです 🌙" }, { hours: 30 });
  addFeedback(
    world,
    3,
    { message: "The receipt has the wrong date", name: "B" },
    { hours: 70, status: "resolved" },
  );
  addFeedback(
    world,
    4,
    { message: "Cheap watches" },
    { hours: 5, status: "ignored", substatus: "archived_forever" },
  );
}
