import { invalidValue } from "../base/errors.ts";

/** Whether a field is computed over many events, as `count()` and `equation|count() / 2` are. */
export function isAggregate(field: string): boolean {
  return /^\w+\(.*\)$|^equation\|/.test(field);
}

/** `count` is `count()`, and `p95:span.duration` is `p95(span.duration)`. The long forms stay as they are. */
export function parseAggregate(input: string, name: string): string {
  const written = input.trim();
  if (isAggregate(written)) return written;
  const [, aggregate, operand = ""] = /^([a-z]\w*)(?::([^()]+))?$/i.exec(written) ?? [];
  if (aggregate) return `${aggregate}(${operand.trim()})`;
  throw invalidValue(name, input, "an aggregate such as count, p95:span.duration or avg(span.duration)");
}

/** A column as it is, or an aggregate. Tags have colons too, so only the well-known shorthands count as such. */
export function parseField(input: string, name: string): string {
  const field = input.trim();
  return /^count$|^(count|count_unique|sum|avg|min|max|p\d+):/.test(field)
    ? parseAggregate(field, name)
    : field;
}

/** Fields with commas between them. Those inside brackets belong to a field, as in `tags[size,number]`. */
export function parseFieldList(input: string, name: string): string[] {
  const fields = input.split(/,(?![^()]*\)|[^[\]]*\])/).filter((field) => field.trim());
  if (fields.length === 0)
    throw invalidValue(name, input, "a column such as title, or an aggregate such as count");
  return fields.map((field) => parseField(field, name));
}
