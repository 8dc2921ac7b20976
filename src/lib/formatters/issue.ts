import type { Issue } from "../api/issues.ts";
import { wrap } from "../terminal/text.ts";
import type { View } from "../terminal/view.ts";
import { formatDetails, joinBlocks } from "./table.ts";
import { formatAge } from "./values.ts";

export function formatIssue(issue: Issue, view: View): string {
  const title = wrap(view.style.bold(`${issue.shortId ?? issue.id}  ${issue.title}`), view.width);
  return joinBlocks([
    title,
    formatDetails(
      [
        ["Status", issue.status],
        ["Last seen", formatAge(issue.lastSeen, view.now)],
      ],
      view,
    ),
  ]);
}
