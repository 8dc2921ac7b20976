import { postRelease, requireRelease } from "../../lib/api/releases.ts";
import { shellQuote } from "../../lib/base/text.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { toggle } from "../../lib/command/parameters.ts";
import { droppedChange } from "./lib/changes.ts";
import { commitFlags, findCommits, modeOf, sendCommits } from "./lib/commits.ts";
import { ReleaseWithCommits, type Sent } from "./lib/results.ts";
import { projectsFlag, resolveNewRelease, resolveRelease, versionArg } from "./lib/target.ts";
import { formatSent } from "./lib/view.ts";

export default buildCommand({
  brief: "Attach commits to a release",
  description:
    "A commit that says `Fixes SHOP-4K` then resolves that issue in the release. With no flag, Sentry fetches the commits if the repository is connected and HEAD is pushed; otherwise they are read from the checkout, back to the previous release.",
  examples: [
    "sentry release set-commits shop@2.4.0",
    "sentry release set-commits 2.4.0 --from v2.3.0 --path apps/shop",
    "sentry release set-commits 2.4.0 --commit acme/shop@1f0c2ab..9d41e07",
  ],
  // Destructive, as it replaces the release's commits, and --clear removes them.
  access: "destructive",
  args: [versionArg],
  flags: {
    ...commitFlags,
    create: toggle({ brief: "Create the release first", hidden: true }),
    project: { ...projectsFlag("With --create: its projects"), hidden: true },
  },
  output: { schema: ReleaseWithCommits, human: formatSent },
  async run(context, flags, version) {
    const isClearing = modeOf(flags) === "clear";
    const resolve = flags.create ? resolveNewRelease : resolveRelease;
    const { projects, ...target } = await resolve(context, version, flags.project);
    if (flags.create) await postRelease(context.api, target, { projects });

    const change = await findCommits(context, target, flags);
    const sent: Sent = {
      mode: isClearing ? "clear" : change.refs ? "ranges" : "local",
      ranges: change.refs ?? [],
      commitCount: change.commits?.length ?? 0,
    };
    const isEmpty = change.commits?.length === 0;
    const release = await (isEmpty
      ? requireRelease(context.api, target)
      : sendCommits(context, target, change));
    const dropped = droppedChange(release, change);
    if (dropped) throw dropped;
    if ((release.commitCount ?? 0) < sent.commitCount)
      context.log.warn(
        `The release has ${release.commitCount ?? 0} of the ${sent.commitCount} commits. Sentry leaves out any that says #skipsentry.`,
      );
    const unchecked = `Sentry fetches them in the background, and reports no failure. See what arrived: \`sentry release view ${shellQuote(`${target.org}/${target.version}`)} --commits\`.`;
    return { data: { ...release, sent }, hint: sent.mode === "ranges" ? unchecked : undefined };
  },
});
