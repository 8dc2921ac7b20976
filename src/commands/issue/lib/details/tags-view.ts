import type { IssueTag } from "../../../../lib/api/issue-tags.ts";
import { type Column, formatTable } from "../../../../lib/terminal/table.ts";
import { formatAge } from "../../../../lib/terminal/values.ts";
import type { View } from "../../../../lib/terminal/view.ts";

type Row = { key: string; value: string; count: number; share: number; lastSeen?: string | null };

const BAR_WIDTH = 20;

/** The top values, the tag's key beside the first, and last whatever they leave over. */
function rowsOf({ key, topValues, totalValues }: IssueTag, { style }: View): Row[] {
  const rows = topValues.map(({ name, value, count, lastSeen }) => ({
    value: name || value || style.dim("(empty)"),
    count: count ?? 0,
    lastSeen,
  }));
  const counted = rows.reduce((sum, { count }) => sum + count, 0);
  const total = Math.max(totalValues ?? 0, counted);
  // Sentry's counts are estimates, so a remainder under 0.5% is only rounding.
  if (total - counted > total / 200)
    rows.push({ value: style.dim("(other)"), count: total - counted, lastSeen: null });
  return rows.map((row, index) => ({ ...row, key: index === 0 ? key : "", share: row.count / (total || 1) }));
}

export function formatIssueTags(data: IssueTag | IssueTag[], view: View): string {
  const { style } = view;
  const rows = [data].flat().flatMap((tag) => rowsOf(tag, view));
  if (rows.length === 0) return "No tags: the issue's events have none, or have expired.";
  const columns: Column<Row>[] = [
    { title: "TAG", cell: ({ key }) => style.bold(key), shrinkTo: 16 },
    { title: "VALUE", cell: ({ value }) => value, shrinkTo: 20 },
    { title: "EVENTS", cell: ({ count }) => String(count), align: "right" },
    { title: "SHARE", cell: ({ share }) => `${Math.round(share * 100)}%`, align: "right" },
    {
      title: "",
      cell: ({ share }) => style.cyan("■".repeat(Math.ceil(Math.max(share, 0) * BAR_WIDTH))),
      drop: 2,
    },
    { title: "SEEN", cell: ({ lastSeen }) => formatAge(lastSeen, view.now), align: "right", drop: 1 },
  ];
  return formatTable(rows, columns, view);
}
