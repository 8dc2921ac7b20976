import { Feedback, MAILBOXES, type Mailbox } from "../../../lib/api/feedback.ts";
import { updateIssue } from "../../../lib/api/issues.ts";
import { buildCommand, type Command } from "../../../lib/command/command.ts";
import { feedbackArg, resolveFeedback } from "./resolve.ts";
import { formatMoved } from "./view.ts";

/** A command that moves one item to a mailbox. */
export function buildMove(mailbox: Mailbox, help: { brief: string; examples: readonly string[] }): Command {
  return buildCommand({
    ...help,
    access: "write",
    args: [feedbackArg],
    output: { schema: Feedback, human: formatMoved },
    async run(context, _flags, reference) {
      const { org, feedback } = await resolveFeedback(context, reference);
      const changed = await updateIssue(context.api, org, feedback.id, { status: MAILBOXES[mailbox] });
      const undo = `To take it back: \`sentry feedback unresolve ${org}/${feedback.shortId ?? feedback.id}\``;
      return {
        data: Feedback.parse({ ...feedback, ...changed }),
        hint: mailbox === "unresolved" ? undefined : undo,
      };
    },
  });
}
