import * as z from "zod/mini";
import { CliError } from "../../lib/base/errors.ts";
import { boolean } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { dryRunFlag } from "../../lib/command/flags.ts";
import { formatRemark } from "../../lib/terminal/messages.ts";
import { indent, pad, wrap } from "../../lib/terminal/text.ts";
import type { View } from "../../lib/terminal/view.ts";
import { Check } from "../auth/lib/results.ts";
import { runChecks } from "./lib/doctor-checks.ts";

const MARGIN = 14;

function formatChecks({ checks }: { checks: Check[] }, view: View): string {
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
    // The name in the JSON is public, and stays.
    const label = name === "sandbox" ? "confinement" : name;
    return pad(`${marks[status]} ${label}`, MARGIN) + body.slice(MARGIN);
  };
  return checks.map(formatCheck).join("\n");
}

export default buildCommand({
  brief: "Check your set-up, and repair damaged state",
  description:
    "Checks the state folder, the host, the token and its scopes, Seer, git and whether commands can be confined. A damaged file is copied, then rebuilt from what can still be read.",
  examples: ["sentry cli doctor", "sentry cli doctor --dry-run --json --fields issues"],
  access: "write",
  flags: { dryRun: dryRunFlag },
  output: {
    schema: z.object({
      checks: z.array(Check),
      issues: z.array(Check),
      dryRun: boolean,
      repairFailed: boolean,
    }),
    human: formatChecks,
  },
  async run(context, { dryRun }) {
    const checks = await runChecks(context, dryRun);
    const issues = checks.filter(({ status }) => status !== "ok" && status !== "skipped");
    const failed = [...new Set(checks.filter(({ status }) => status === "failed").map(({ name }) => name))];
    return {
      data: { checks, issues, dryRun, repairFailed: !dryRun && failed.includes("state") },
      failure:
        failed.length > 0 ? new CliError("failure", `These checks failed: ${failed.join(", ")}.`) : undefined,
    };
  },
});
