import * as z from "zod/mini";
import { CliError } from "../base/errors.ts";
import { type Page, string } from "../base/schema.ts";
import { readState, type StateFile, updateState } from "../state/store.ts";
import type { Result } from "./command.ts";
import type { Context } from "./context.ts";
import type { Inputs } from "./inputs.ts";

/** The cursors of the pages seen so far, the current one last, and of the page after it. */
const Position = z.object({ listing: string, seen: z.array(string), next: z.nullable(string) });
type Position = z.output<typeof Position>;

const cursorsFile: StateFile<{ positions: Position[] }> = {
  name: "cursors.json",
  version: 1,
  schema: z.object({ positions: z.array(Position) }),
  empty: { positions: [] },
  disposable: true,
};

const REMEMBERED_LISTINGS = 20;
const FLAGS_THAT_KEEP_THE_ROWS = [
  "cursor",
  "limit",
  "json",
  "fields",
  "jq",
  "fresh",
  "authToken",
  "verbose",
  "logLevel",
  "compact",
];

/** Two calls are the same listing when they would walk the same rows. */
async function listingKey(context: Context, path: readonly string[], inputs: Inputs): Promise<string> {
  const flags = Object.entries(inputs.flags).filter(([key]) => !FLAGS_THAT_KEEP_THE_ROWS.includes(key));
  const defaults = (await context.settings()).flatMap(({ url, org, project }) =>
    [url, org, project].filter(Boolean),
  );
  const place = inputs.args.flat().length > 0 ? inputs.args : context.cwd;
  return JSON.stringify([path, place, flags.sort(), defaults]);
}

function pagesAfter(move: string | undefined, position: Position | undefined): string[] {
  if (move === undefined || move === "first") return [];
  if (move !== "next" && move !== "prev") return [move];
  if (move === "next" && position?.next) return [...position.seen, position.next];
  if (move === "prev" && position?.seen.length) return position.seen.slice(0, -1);
  throw new CliError(
    "invalid_value",
    `This listing has no ${move === "next" ? "next" : "previous"} page.`,
    "Run the same command without --cursor to start at the top.",
  );
}

/** Runs a list command with `next`, `prev` and `first` turned into real cursors, and remembers where it got to. */
export async function withCursorHistory<T extends Page<unknown>>(
  context: Context,
  { path, inputs }: { path: readonly string[]; inputs: Inputs },
  list: (cursor: string | undefined) => Promise<Result<T>>,
): Promise<Result<T>> {
  const move = inputs.flags.cursor?.[0];
  if (context.frontEnd !== "cli") {
    if (move !== "next" && move !== "prev") return list(move === "first" ? undefined : move);
    throw new CliError(
      "invalid_value",
      `"${move}" is for the command line.`,
      "Pass the last result's nextCursor.",
    );
  }

  const listing = await listingKey(context, path, inputs);
  const position = readState(context, cursorsFile).positions.find((each) => each.listing === listing);
  const seen = pagesAfter(move, position);
  const result = await list(seen.at(-1));

  const reached = { listing, seen, next: result.data.nextCursor };
  if (JSON.stringify(reached) !== JSON.stringify(position ?? { listing, seen: [], next: null })) {
    await updateState(context, cursorsFile, ({ positions }) => ({
      positions: [reached, ...positions.filter((each) => each.listing !== listing)].slice(
        0,
        REMEMBERED_LISTINGS,
      ),
    }));
  }
  const more = result.data.hasMore ? "There is more: add `-c next`, or raise --limit." : undefined;
  return { ...result, footer: [result.footer, more].filter(Boolean).join(" ") || undefined };
}
