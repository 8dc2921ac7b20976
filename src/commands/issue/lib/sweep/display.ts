// A sweep while it runs: at a terminal a live row for each issue, in a pipe a line for each change of state.
import type { Context } from "../../../../lib/command/context.ts";
import { harmless } from "../../../../lib/terminal/harmless.ts";
import { oneLine, pad } from "../../../../lib/terminal/text.ts";
import { createView, type View } from "../../../../lib/terminal/view.ts";
import type { Row, State, SweepEvent } from "./result.ts";
import { formatOutcome } from "./view.ts";

type Line = { issue: string; state: State | Row; message: string };

const STATE_WIDTH = 17;

const isDone = ({ state }: Line) => typeof state !== "string";

function summaryOf({ pr_urls, pr_link, branch, error, reason }: Row): string {
  return error?.message.split("\n")[0] ?? pr_urls[0] ?? pr_link ?? branch ?? reason ?? "";
}

function formatLine({ issue, state, message }: Line, nameWidth: number, view: View): string {
  const { style } = view;
  const colour = state === "queued" || state === "waiting" ? style.dim : style.cyan;
  const label = typeof state === "string" ? colour(`· ${state}`) : formatOutcome(state, view);
  return `${pad(issue, nameWidth)}  ${pad(label, STATE_WIDTH)} ${style.dim(message)}`.trimEnd();
}

/** Where not all fit, those at work have their rows first, and then the latest to end. */
function formatBoard(lines: readonly Line[], view: View): string[] {
  const room = Math.max((view.height ?? 24) - 3, 1);
  const atWork = lines.filter((line) => !isDone(line) && line.state !== "queued");
  const shown = new Set(
    [...new Set([...atWork, ...lines.filter(isDone).reverse(), ...lines])].slice(0, room),
  );
  const nameWidth = Math.max(...lines.map(({ issue }) => issue.length));
  const rows = lines.filter((line) => shown.has(line)).map((line) => formatLine(line, nameWidth, view));
  return lines.length > room ? [...rows, view.style.dim(`… and ${lines.length - room} more`)] : rows;
}

export function createDisplay(context: Context): (event: SweepEvent) => void {
  const { ui } = context;
  const isLive = createView(context, context.stderr).styled;
  const lines = new Map<string, Line>();

  function change(issue: string, state: Line["state"], message: string): void {
    const line = { issue: harmless(issue), state, message: harmless(oneLine(message)) };
    const isNews = lines.get(issue)?.state !== state;
    // Issues that need no work wait for the table.
    if (!lines.has(issue) && state !== "queued" && state !== "publishing") return;
    lines.set(issue, line);
    const all = [...lines.values()];
    if (isLive)
      ui.status(`${all.filter(isDone).length} of ${all.length} done`, (view) => formatBoard(all, view));
    else if (isNews && state !== "queued") ui.show(line, (each, view) => formatLine(each, 0, view));
  }

  return (event) => {
    if (event.type === "state") change(event.issue, event.state, "");
    else if (event.type === "outcome") change(event.issue, event, summaryOf(event));
    else if (event.type === "progress")
      change(event.issue, lines.get(event.issue)?.state ?? "fixing", event.message);
  };
}
