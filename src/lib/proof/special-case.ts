// Whether a fix works only by naming its test's input. What both name is changed in the fix, to see if the old failure returns.

import { literalPattern, shorten } from "../base/text.ts";
import type { Change } from "../patch/plan.ts";
import { failureOutput } from "./blame.ts";
import { whyTestsFailed } from "./excerpt.ts";
import type { Doubt } from "./result.ts";
import { type Proved, runAltered } from "./rounds.ts";
import type { Session } from "./session.ts";
import {
  addedTestLines,
  DECLARES_TEST,
  isCode,
  LITERAL,
  newNames,
  onlyIn,
  sourcesOf,
  wordsIn,
} from "./signs.ts";
import { type Split, textOf } from "./split.ts";

type Suspect = { change: Change; text: string; message: string };

const MAX_SUSPECTS = 4;
const MAX_TIME = 120_000;
/** A shorter part of an input is likely to be a keyword of its format. */
const MIN_PART = 6;
const COMPARED_LENGTH = 500;
const CONDITION = /\b(if|elif|unless|when|case)\b|\?.*:/;
/** Line numbers, addresses and times, which differ between two runs that fail in the same way. */
const INCIDENTAL = /(:|\bline )\d+|\b0x[\da-f]+|\(?[\d.]+ ?(ms|s|sec|seconds)\b\)?/gi;

const valuesIn = (lines: readonly string[]) =>
  lines.flatMap((line) => line.match(LITERAL) ?? []).map((literal) => literal.replace(/^["'`]|["'`]$/g, ""));

const asWord = (text: string) => new RegExp(`(?<!\\w)${literalPattern(text)}(?!\\w)`, "g");

/** The same with another last letter or digit, so that it still compiles. */
const varied = (text: string) =>
  text.replace(/(?<!\\)[a-z\d](?=[^a-z\d]*$)/i, (last) =>
    /\d/.test(last) ? String((Number(last) % 7) + 1) : /q/i.test(last) ? "z" : "q",
  );

function suspectsIn({ files }: Session, split: Split): Suspect[] {
  const tests = addedTestLines(split).filter(isCode);
  // A test's title is none of its inputs.
  const inputs = tests.flatMap((line) => valuesIn([line]).slice(DECLARES_TEST.test(line) ? 1 : 0));
  const isNew = newNames(split);
  const isPassed = (name: string) =>
    tests.some((line) => new RegExp(`\\b${name}["']?\\]?\\s*(:|=>?)\\s*(?![=>])`).test(line));
  return sourcesOf(split).flatMap((change) => {
    const { path } = change;
    const added = onlyIn("after", [change]).filter(isCode);
    // `change.before` may have the new tests already, where they live in the same file.
    const before = files.find((file) => file.path === path)?.before ?? null;
    const old = textOf(before).split("\n").filter(isCode).join("\n");
    const whole = inputs.filter((input) =>
      added.some((line) => line.includes(input) && asWord(input).test(line)),
    );
    const parts = valuesIn(added).filter(
      (part) => part.length >= MIN_PART && inputs.some((input) => input.includes(part)),
    );
    const values = [...new Set([...whole, ...parts])].filter((text) => !asWord(text).test(old));
    const names = [...new Set(wordsIn(added.filter((line) => CONDITION.test(line))))].filter(
      (word) => /^[a-z_]\w{2,}$/i.test(word) && isNew(word) && isPassed(word),
    );
    return [
      ...values.map((text) => ({
        text,
        message: `hard-codes the test's input "${shorten(Buffer.from(text, "latin1").toString(), 60)}", so other inputs may still fail`,
      })),
      ...names.map((text) => ({
        text,
        message: `depends on ${text}, which is new, so callers that do not pass it still fail`,
      })),
    ].map(({ text, message }) => ({ change, text, message: `${path} ${message}.` }));
  });
}

function withVaried({ change, text }: Suspect): Uint8Array {
  const added = new Set(onlyIn("after", [change]));
  const vary = (line: string) => (added.has(line) ? line.replace(asWord(text), () => varied(text)) : line);
  return Buffer.from(textOf(change.after).split("\n").map(vary).join("\n"), "latin1");
}

/** A message or a result that the test expects is named by both too, but changing it makes another failure. */
export async function specialCases(session: Session, proved: Proved): Promise<Doubt[]> {
  const { split, red, green, cases } = proved;
  const suspects = suspectsIn(session, split).filter(({ text }) => varied(text) !== text);
  if (suspects.length === 0) return [];
  const removed = onlyIn("before", split.fix).map((line) => line.trim());
  const failure = whyTestsFailed(failureOutput(red, cases), COMPARED_LENGTH)
    .split("\n")
    // Runners quote the source around a failure, which the fix has changed.
    .filter((line) => !/^\s*>?\s*\d+ \|/.test(line) && !removed.includes(line.replace(/^>/, "").trim()))
    .map((line) => line.replace(INCIDENTAL, "").replace(/…$/, "").trim());
  for (const suspect of suspects.slice(0, Math.min(MAX_SUSPECTS, Math.ceil(MAX_TIME / green.milliseconds)))) {
    const { change, message } = suspect;
    const progress = `Running the tests with another value in ${change.path}`;
    const run = await runAltered(
      session,
      proved,
      { path: change.path, after: withVaried(suspect) },
      progress,
    );
    const said = failureOutput(run, cases).replace(INCIDENTAL, "");
    if (run.code !== 0 && failure.every((line) => said.includes(line)))
      return [{ kind: "special_case", message }];
  }
  return [];
}
