import {
  durationOf,
  extentOf,
  flattenSpans,
  isProblem,
  type TraceProblem,
  type TraceSpan,
} from "../api/traces.ts";
import { type Column, formatTable } from "../terminal/table.ts";
import { formatDuration, formatMilliseconds, plural } from "../terminal/values.ts";
import type { View } from "../terminal/view.ts";

/** One line of the tree: a span, a problem, or a note on what is left out. */
type Line = { label: string; span?: TraceSpan; problem?: TraceProblem };

const DEEPEST_INDENT = 10;

const byStart = (spans: readonly TraceSpan[]) =>
  spans.toSorted((a, b) => (a.start_timestamp ?? 0) - (b.start_timestamp ?? 0));

const problemsOf = (span: TraceSpan) => [...span.errors, ...span.occurrences];

function problemLine(problem: TraceProblem, { style }: View): Line {
  const text = [problem.short_id ?? problem.issue_id, problem.description].filter(Boolean).join(" ");
  const label = problem.event_type === "occurrence" ? style.yellow(`! ${text}`) : style.red(`✗ ${text}`);
  return { label, problem };
}

function spanLabel(span: TraceSpan, parent: TraceSpan | undefined, { style }: View): string {
  const name = span.description || span.transaction || "";
  const entersProject = parent && span.project_slug && span.project_slug !== parent.project_slug;
  return [
    entersProject && style.magenta(`[${span.project_slug}]`),
    span.op && style.cyan(span.op),
    name !== span.op && (span.is_transaction ? style.bold(name) : name),
  ]
    .filter(Boolean)
    .join(" ");
}

function treeLines(roots: readonly TraceSpan[], depth: number, view: View): Line[] {
  const lines: Line[] = [];
  /** `lasts` says of each ancestor below the root, and of the line itself, whether it is the last of its siblings. */
  const add = (line: Line, lasts: readonly boolean[]) => {
    const guides = lasts.map((last, level) =>
      level === lasts.length - 1 ? (last ? "└ " : "├ ") : last ? "  " : "│ ",
    );
    const shown = guides.length > DEEPEST_INDENT ? ["… ", ...guides.slice(1 - DEEPEST_INDENT)] : guides;
    lines.push({ ...line, label: view.style.dim(shown.join("")) + line.label });
  };

  function visit(span: TraceSpan, parent: TraceSpan | undefined, lasts: readonly boolean[]): void {
    add(isProblem(span) ? problemLine(span, view) : { label: spanLabel(span, parent, view), span }, lasts);
    const hidden = lasts.length + 1 < depth ? [] : flattenSpans(span.children);
    const children = hidden.length > 0 ? [] : byStart(span.children);
    // A problem is shown however deep it lies, as it is what the reader came for.
    const notes = [span, ...hidden].flatMap(problemsOf).map((each) => problemLine(each, view));
    if (hidden.length > 0) notes.push({ label: view.style.dim(`… ${plural(hidden.length, "more span")}`) });
    for (const [index, child] of children.entries()) {
      visit(child, span, [...lasts, index === children.length - 1 && notes.length === 0]);
    }
    for (const [index, note] of notes.entries()) add(note, [...lasts, index === notes.length - 1]);
  }

  for (const root of byStart(roots)) visit(root, undefined, []);
  return lines;
}

/** When a line's span ran, within the whole. Half cells double the resolution. */
function bar(
  { span, problem }: Line,
  whole: { start: number; end: number },
  cells: number,
  view: View,
): string {
  const from = (span ?? problem)?.start_timestamp;
  if (!from) return "";
  const half = (time: number) => ((time - whole.start) / (whole.end - whole.start || 1)) * cells * 2;
  const first = Math.max(0, Math.min(Math.floor(half(from)), cells * 2 - 1));
  const margin = " ".repeat(first >> 1);
  if (!span)
    return margin + (problem?.event_type === "occurrence" ? view.style.yellow("!") : view.style.red("✗"));

  const last = Math.max(first, Math.min(Math.round(half(span.end_timestamp || from)), cells * 2) - 1);
  const blocks = Array.from({ length: (last >> 1) - (first >> 1) + 1 }, (_, index) => {
    const left = ((first >> 1) + index) * 2;
    return left < first ? "▐" : left + 1 > last ? "▌" : "█";
  });
  return margin + (span.errors.length > 0 ? view.style.red : view.style.blue)(blocks.join(""));
}

/** The spans as a tree, `depth` levels deep, beside a waterfall of when each one ran. */
export function formatSpanTree(
  spans: readonly TraceSpan[],
  view: View,
  { depth }: { depth: number },
): string {
  if (depth === 0 || spans.length === 0) return "";
  const nodes = flattenSpans(spans);
  const whole = extentOf(nodes.filter((node) => !isProblem(node))) ?? extentOf(nodes);
  const cells = Math.max(10, Math.min(Math.floor(view.width / 4), 32));
  const total = whole ? formatMilliseconds((whole.end - whole.start) * 1000) : "";
  const columns: Column<Line>[] = [
    { title: "SPAN", cell: ({ label }) => label, shrinkTo: 36, keepsIndent: true },
    {
      title: "DURATION",
      cell: ({ span }) => formatDuration(span && durationOf(span)),
      align: "right",
    },
    {
      title: `0${total.padStart(cells - 1)}`,
      cell: (line) => whole && bar(line, whole, cells, view),
      keepsIndent: true,
      drop: 2,
    },
  ];
  // Beside the waterfall, a narrow terminal has no room for ids as well as for names.
  if (view.width >= 110)
    columns.push({ title: "ID", cell: ({ span }) => view.style.dim(span?.span_id ?? "") });
  return formatTable(treeLines(spans, depth, view), columns, view);
}
