import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { freshFlag, webFlag } from "../command/flags.ts";
import { type FlagValues, toggle } from "../command/parameters.ts";
import { openInBrowser } from "../terminal/browser.ts";
import { spansFlag } from "../trace/spans-flag.ts";

const MOST_TABS = 5;

/** What `issue view` and `event view` take. */
export const viewFlags = {
  full: toggle({
    brief: "Show every frame, source line, breadcrumb and header",
    withheldFrom: ["library", "mcp"],
  }),
  spans: spansFlag,
  web: webFlag,
  force: toggle({ brief: `With --web: open more than ${MOST_TABS} tabs`, withheldFrom: ["library", "mcp"] }),
  fresh: freshFlag,
};
export type ViewFlags = FlagValues<typeof viewFlags>;

/** Opens a tab for each page, and returns the hint that names them. */
export async function openTabs(
  context: Context,
  urls: readonly string[],
  { force }: ViewFlags,
): Promise<string> {
  if (urls.length > MOST_TABS && !force) {
    throw new CliError("usage", `That would open ${urls.length} tabs.`, "Add --force to open them all.");
  }
  return (await Promise.all(urls.map((url) => openInBrowser(context, url)))).join("\n");
}
