import { invalidValue } from "../command/parameters.ts";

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
