// Clack's own list of choices has no heading, and ends by running all the chosen rows together.
import type { Readable, Writable } from "node:stream";
import { MultiSelectPrompt } from "@clack/core";
import * as clack from "@clack/prompts";
import { harmless } from "./harmless.ts";
import { truncate, wrap } from "./text.ts";
import type { View } from "./view.ts";

/** `table` gives a heading, then a line for each row. `summary` says what choosing these rows would mean. */
export type Checklist = { table(view: View): string; summary(chosen: readonly number[]): string };

type Options = { message: string; input: Readable; output: Writable; signal: AbortSignal };

const KEYS = "Space: choose · a: all or none · Enter: go ahead";
/** The bar and the box before a row, and the last column, at which a terminal would wrap. */
const MARGIN = 6;

/** Resolves to the places of the chosen rows. All are chosen at first. */
export function askChecklist({ table, summary }: Checklist, view: View, { message, ...streams }: Options) {
  const { style } = view;
  const width = view.width - MARGIN;
  const [heading, ...rows] = table({ ...view, width }).split("\n");
  const options = rows.map((label, value) => ({ value, label }));

  return new MultiSelectPrompt({
    ...streams,
    options,
    initialValues: [...rows.keys()],
    render() {
      const chosen = this.value ?? [];
      const top = [style.dim(clack.S_BAR), `${clack.symbol(this.state)}  ${message}`];
      const barred = (lines: string[]) => lines.map((line) => `${style.dim(clack.S_BAR)}  ${line}`);
      const meaning = wrap(harmless(summary(chosen)), width).split("\n");
      if (this.state === "cancel") return top.join("\n");
      if (this.state === "submit") return [...top, ...barred(meaning)].join("\n");

      const foot = [...meaning, style.dim(truncate(KEYS, width))];
      const shown = clack.limitOptions({
        output: streams.output,
        cursor: this.cursor,
        options,
        rowPadding: top.length + foot.length + 3,
        style({ value, label }, isActive) {
          const box = chosen.includes(value)
            ? style.green(clack.S_CHECKBOX_SELECTED)
            : clack.S_CHECKBOX_INACTIVE;
          return box + (isActive ? style.cyan(`›${label}`) : ` ${label}`);
        },
      });
      return [...top, ...barred([`  ${heading}`, ...shown, ...foot]), `${style.dim(clack.S_BAR_END)}\n`].join(
        "\n",
      );
    },
  }).prompt();
}
