import { formatRemark } from "../../../lib/terminal/messages.ts";
import { indent, pad, wrap } from "../../../lib/terminal/text.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { Check } from "../../auth/lib/results.ts";

const MARGIN = 10;

export function formatChecks({ checks }: { checks: Check[] }, view: View): string {
  const { green, yellow, red, dim } = view.style;
  const marks = {
    ok: green("✓"),
    repaired: green("✓"),
    warning: yellow("!"),
    failed: red("✗"),
    skipped: dim("-"),
  };
  const inner = { ...view, width: view.width - MARGIN };
  const formatCheck = ({ name, status, message, hint }: Check) => {
    const text = wrap(status === "skipped" ? dim(`Skipped. ${message}`) : message, inner.width);
    const body = indent(hint ? `${text}\n${formatRemark(hint, inner)}` : text, " ".repeat(MARGIN));
    return pad(`${marks[status]} ${name}`, MARGIN) + body.slice(MARGIN);
  };
  return checks.map(formatCheck).join("\n");
}
