import { hasStatus } from "../../lib/api/api-error.ts";
import { listIssueAttachments } from "../../lib/api/attachments.ts";
import { CliError, invalidValue } from "../../lib/base/errors.ts";
import { page } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { listFlags } from "../../lib/command/flags.ts";
import { parsed, text, toggle, variadicArg } from "../../lib/command/parameters.ts";
import { readId } from "../../lib/resolve/ids.ts";
import { issueArg, resolveIssue } from "../../lib/resolve/issue.ts";
import { ListedAttachment, saveAttachments } from "./lib/attachment-files.ts";
import { formatAttachments } from "./lib/attachments-view.ts";

/** How far back an attachment is looked for by its id or name. */
const MOST_SEARCHED = 1000;

function parseEventId(input: string, name: string): string {
  const id = readId(input, "event");
  if (id) return id;
  throw invalidValue(name, input, "an event's id, of 32 hex digits");
}

export default buildCommand({
  brief: "List or download the files attached to an issue's events",
  description: "A file is saved as <id>-<name>, and never over another without --force.",
  examples: [
    "sentry issue attachments SHOP-4K",
    "sentry issue attachments SHOP-4K screenshot.png --limit 1 --download  # The newest of that name",
    "sentry issue attachments SHOP-4K --output evidence",
  ],
  access: "read",
  args: [issueArg, variadicArg("attachment", "Only these, by id or name", { optional: true })],
  flags: {
    event: parsed(parseEventId, { brief: "Only those of this event", placeholder: "id" }),
    download: toggle({ brief: "Save the files that are listed", short: "d", withheldFrom: ["mcp"] }),
    output: text({
      brief: "Save them in this folder",
      short: "o",
      placeholder: "folder",
      withheldFrom: ["mcp"],
    }),
    force: toggle({ brief: "Replace files that are there", withheldFrom: ["mcp"] }),
    ...listFlags,
  },
  output: {
    schema: page(ListedAttachment),
    human: formatAttachments,
  },
  async run(context, flags, reference, names) {
    const { org, issue, eventId } = await resolveIssue(context, reference);
    const name = `${org}/${issue.shortId ?? issue.id}`;
    const event = flags.event ?? readId(eventId ?? "", "event");
    const range = { cursor: flags.cursor, limit: names.length > 0 ? MOST_SEARCHED : flags.limit };
    let listing = await listIssueAttachments(context.api, org, issue.id, { ...range, event }).catch(
      (error: unknown) => {
        if (!hasStatus(error, 404)) throw error;
        throw new CliError("not_found", `${org} keeps no attachments.`, "Its plan or its server lacks them.");
      },
    );
    if (names.length > 0) {
      const absent = names.find((each) => !listing.data.some(({ id, name }) => each === id || each === name));
      if (absent !== undefined) {
        const among = listing.hasMore ? ` among its newest ${MOST_SEARCHED}` : "";
        throw new CliError(
          "not_found",
          `${name} has no attachment "${absent}"${among}.`,
          `Run \`sentry issue attachments ${name}\` to see what there is.`,
        );
      }
      const named = listing.data.filter(({ id, name }) => names.includes(id) || names.includes(name));
      if (named.length > flags.limit)
        context.log.warn(
          `These are the newest ${flags.limit} of ${named.length}. Raise --limit for the others.`,
        );
      listing = { ...listing, data: named.slice(0, flags.limit), hasMore: false, nextCursor: null };
    }
    if (!flags.download && flags.output === undefined) {
      const [first] = listing.data;
      return {
        data: listing,
        hint: first && `Save one: \`sentry issue attachments ${name} ${first.id} --download\``,
      };
    }
    const place = { org, project: issue.project?.slug ?? "" };
    const { rows, failure } = await saveAttachments(context, place, listing.data, flags);
    return { data: { ...listing, data: rows }, failure };
  },
});
