import type { Context } from "../command/context.ts";
import { formatHunks } from "../terminal/diff.ts";
import { joinBlocks } from "../terminal/table.ts";
import { oneLine, truncate, wrap } from "../terminal/text.ts";
import { createView, type View } from "../terminal/view.ts";
import { formatArtifacts } from "./findings-view.ts";
import type { FixEvent } from "./result.ts";
import { formatPatches } from "./view.ts";

const formatStep = (message: string, view: View) =>
  truncate(`${view.style.dim("·")} ${oneLine(message)}`, view.width);

/** Shows a fix's events on stderr as they happen. With `findings`, a person also sees the analysis and the diff. */
function createDisplay(context: Context, { findings }: { findings: boolean }): (event: FixEvent) => void {
  const { ui } = context;
  const spins = createView(context, context.stderr).styled;
  const showsFindings = findings && !context.json && (ui.canAsk || context.stdout.terminal !== undefined);
  const block = <T>(data: T, format: (data: T, view: View) => string) =>
    ui.show(data, (each, view) => `${format(each, view)}\n`);

  return (event) => {
    if (event.type === "progress") {
      if (event.artifacts && showsFindings) return block(event.artifacts, formatArtifacts);
      // A command's output needs a heading that stays.
      if (!spins || event.step === "verify") ui.show(event.message, formatStep);
      ui.status(event.message);
    } else if (event.type === "patch" && showsFindings) {
      block(event.patches, formatPatches);
    } else if (event.type === "question" && ui.canAsk) {
      const diffs = event.question.questions.flatMap(({ diff, question }) =>
        diff ? { diff, question } : [],
      );
      for (const each of diffs)
        block(each, ({ question, diff }, view) => joinBlocks([question, formatHunks(diff, view)]));
    } else if (event.type === "verify" && !event.passed) {
      block(event, ({ command, attempts, reason }, { style, width }) =>
        wrap(
          `${style.red("✗")} ${reason ? `Attempt ${attempts}: ${reason}` : `${command} fails with the fix of attempt ${attempts}`}`,
          width,
        ),
      );
    } else if (event.type === "verify") {
      ui.gap();
    }
  };
}

/** Runs a generator to its end, showing each event and passing it to a program's callback. */
export async function followEvents<Event, T>(
  context: Context,
  events: AsyncGenerator<Event, T>,
  display: (event: Event) => void,
): Promise<T> {
  for (let next = await events.next(); ; ) {
    if (next.done) return next.value;
    try {
      display(next.value);
      context.callbacks?.onEvent?.(next.value);
    } catch (error) {
      // The generator must still get to undo and clean up.
      next = await events.throw(error);
      continue;
    }
    next = await events.next();
  }
}

export function watchEvents<T>(
  context: Context,
  events: AsyncGenerator<FixEvent, T>,
  options: { findings: boolean },
): Promise<T> {
  return followEvents(context, events, createDisplay(context, options));
}
