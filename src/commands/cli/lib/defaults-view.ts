import { formatDone } from "../../../lib/terminal/messages.ts";
import { formatDetails } from "../../../lib/terminal/table.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { Defaults, DefaultsResult } from "../../auth/lib/results.ts";

function describeChange({ changed, defaults }: DefaultsResult): string {
  if (!changed) return "clear all defaults";
  if (changed.newValue === null) return `clear the default ${changed.key}`;
  const org = changed.key === "project" && defaults.org ? ` (in ${defaults.org})` : "";
  return `set the default ${changed.key} to ${changed.newValue}${org}`;
}

function formatValues(defaults: Defaults, view: View): string {
  return formatDetails(
    Object.entries(defaults).map(([key, value]) => [key, value ?? view.style.dim("not set")]),
    view,
  );
}

export function formatDefaults(result: DefaultsResult, view: View): string {
  if (result.action === "show") return formatValues(result.defaults, view);
  const change = describeChange(result);
  return result.dryRun
    ? `Would ${change}.`
    : formatDone(`${change.replace(/^set/, "Set").replace(/^clear/, "Cleared")}.`, view);
}
