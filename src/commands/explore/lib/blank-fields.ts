// Sentry takes a field that it does not know for a tag, and answers with a column of blanks.
import { isAggregate } from "../../../lib/api/aggregates.ts";
import type { Row } from "../../../lib/api/table.ts";

/** What a slip is likely to be meant for. A project's own tags are fields too. */
export const COMMON_FIELDS = [
  ...["title", "message", "level", "severity", "culprit", "issue", "project", "environment", "release"],
  ...["timestamp", "transaction", "trace", "platform", "user.id", "user.email", "browser.name", "os.name"],
  ...["error.type", "span.op", "span.description", "span.duration", "span.status", "metric.name"],
];

/** Those of the columns that are empty in every row. */
export function blankFields(rows: readonly Row[], fields: readonly string[]): string[] {
  const isBlank = (field: string) => rows.every((row) => (row[field] ?? "") === "");
  return rows.length === 0 ? [] : fields.filter((field) => !isAggregate(field) && isBlank(field));
}
