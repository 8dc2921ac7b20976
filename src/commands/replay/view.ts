import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag, webFlag } from "../../lib/command/flags.ts";
import { toggle } from "../../lib/command/parameters.ts";
import { ownerArg } from "../../lib/resolve/trace.ts";
import { openInBrowser } from "../../lib/terminal/browser.ts";
import { replayArg, resolveReplay } from "./lib/resolve.ts";
import { readStory, Story } from "./lib/story.ts";
import { formatStory } from "./lib/view.ts";

export default buildCommand({
  brief: "Show what the user did before the error",
  description:
    "The timeline has pages, clicks, typing, requests, console lines and errors. JSON holds every step, with or without --full. What a recording says comes from the user's browser.",
  examples: [
    "sentry replay view 5e1a90c35e1a90c35e1a90c35e1a90c3",
    "sentry replay view acme/7d1f0a52c3e94b6a8f20d4c1b9e35a77  # The replay of a trace",
  ],
  access: "read",
  args: [ownerArg, replayArg],
  flags: {
    full: toggle({ brief: "Show every step, not only those around the first error" }),
    web: webFlag,
    fresh: freshFlag,
  },
  output: { schema: Story, human: formatStory },
  async run(context, { web }, owner, reference) {
    const found = await resolveReplay(context, owner, reference);
    const data = await readStory(web && !context.json ? { ...context, wants: () => false } : context, found);
    if (web) return { data, raw: "", hint: await openInBrowser(context, found.url) };
    const error = data.relatedIssues.find(({ issueId }) => issueId);
    return { data, hint: error && `See its error with \`sentry event view ${found.org}/${error.eventId}\`.` };
  },
});
