// A reference may name one of an issue's events, or environments. No other event may then stand in for it.

import type { Api } from "../api/api.ts";
import { type Event, type EventChoice, findIssueEvent } from "../api/events.ts";
import { CliError } from "../base/errors.ts";
import type { ResolvedIssue } from "../resolve/issue.ts";

export function namesEvent({ eventId = "latest", environments }: EventChoice): boolean {
  return eventId !== "latest" || environments !== undefined;
}

export function missingEvent({ org, issue, eventId, environments }: ResolvedIssue): CliError {
  const name = issue.shortId ?? issue.id;
  const which =
    eventId?.length === 32 ? ` ${eventId}` : environments ? ` in ${environments.join(" or ")}` : "";
  return new CliError(
    "not_found",
    `${name} has no event${which}.`,
    `Events expire. Run \`sentry issue events ${org}/${name} --period 90d\` to see those that are left.`,
  );
}

/** The event that the reference names, else the latest, of which there may be none. */
export async function chosenEvent(api: Api, target: ResolvedIssue): Promise<Event | undefined> {
  const event = await findIssueEvent(api, target.org, target.issue.id, target);
  if (!event && namesEvent(target)) throw missingEvent(target);
  return event;
}
