import { Issue } from "../../lib/api/issues.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import { text } from "../../lib/command/parameters.ts";
import { issueArg } from "../../lib/resolve/issue.ts";
import { changeIssue } from "../../lib/resolve/issue-requests.ts";
import { formatStatusChange } from "./lib/triage-view.ts";
import { archiveChange } from "./lib/until.ts";

export default buildCommand({
  brief: "Silence an issue, for good or until something happens",
  examples: [
    "sentry issue archive SHOP-4K",
    "sentry issue archive SHOP-4K --until auto  # Until it escalates",
    "sentry issue archive SHOP-4K --until 3d",
    "sentry issue archive SHOP-4K --until 20x/1h  # Until 20 events in an hour",
  ],
  access: "write",
  args: [issueArg],
  flags: {
    until: text({
      brief: "forever, auto, a duration (3d), a date, events (20x), users (5u) or a rate (20x/1h)",
      short: "u",
      placeholder: "condition",
      default: "forever",
    }),
    fresh: freshFlag,
  },
  output: {
    schema: Issue,
    human: formatStatusChange,
  },
  async run(context, { until }, reference) {
    const change = archiveChange(until, context.now());
    const { name, result } = await changeIssue(context, reference, () => change);
    return { data: result, hint: `To take it back: \`sentry issue unresolve ${name}\`` };
  },
});
