import { type Activity, listComments, postComment } from "../../../lib/api/activity.ts";
import type { Api } from "../../../lib/api/api.ts";
import { hasStatus, isOutage } from "../../../lib/api/api-error.ts";
import { identify } from "../../../lib/api/users.ts";
import { CliError } from "../../../lib/base/errors.ts";
import type { LocatedIssue } from "../../../lib/resolve/locate-issue.ts";
import { parseTime } from "../../../lib/terminal/values.ts";

/** For this long Sentry refuses the same words from the same user. */
const REPEAT_WINDOW = 3_600_000;
const RECENT_COMMENTS = 100;

async function findOwn(api: Api, { org, id }: LocatedIssue, text: string): Promise<Activity | undefined> {
  const [comments, me] = await Promise.all([listComments(api, org, id, RECENT_COMMENTS), identify(api, org)]);
  return comments.find(
    ({ data, user, dateCreated }) =>
      data?.text === text &&
      user?.id === me.user?.id &&
      api.now() - parseTime(dateCreated ?? "") < REPEAT_WINDOW,
  );
}

/** A comment notifies people, so it is never sent again: after a failure, the issue shows whether it arrived. */
export async function commentOnce(
  api: Api,
  issue: LocatedIssue,
  text: string,
): Promise<Activity & { alreadyPosted: boolean }> {
  try {
    return { ...(await postComment(api, issue.org, issue.id, text)), alreadyPosted: false };
  } catch (error) {
    const isRefused = hasStatus(error, 400);
    if (!isOutage(error) && !hasStatus(error, 400)) throw error;
    const posted = await findOwn(api, issue, text).catch(() => undefined);
    if (posted) return { ...posted, alreadyPosted: isRefused };
    if (isRefused) throw error;
    throw new CliError(
      error.code,
      `The comment may not have arrived. ${error.message}`,
      `See \`sentry issue activity ${issue.org}/${issue.id}\`, or run this again: Sentry takes no repeat within an hour.`,
    );
  }
}
