// What a careful reviewer would point at in a fix that has been proved. Each is found by experiment where there is one.

import { pairLines } from "../patch/compare.ts";
import { CONTEXT } from "../patch/diff.ts";
import type { Change } from "../patch/plan.ts";
import { linesOf } from "../patch/text.ts";
import { withTestsOf } from "./inline-tests.ts";
import type { Doubt } from "./result.ts";
import { type Proved, runAltered, testFilesOf } from "./rounds.ts";
import { failuresIn, type Session, statusIn, testsOf } from "./session.ts";
import {
  addedTestLines,
  DECLARES_TEST,
  gained,
  isCode,
  LITERAL,
  onlyIn,
  sourcesOf,
  wordsIn,
} from "./signs.ts";
import { specialCases } from "./special-case.ts";
import { type Split, textOf } from "./split.ts";
import { type Outcome, rerunOf, testsIn, titleOf } from "./test-run.ts";

/** `without` is the file with every change but this one. */
type Hunk = {
  path: string;
  line: number;
  without: Uint8Array | null;
  changed: string[];
  /** It lies in a docstring, or only removes what nothing in the file uses any more. */
  isInert: boolean;
};

const MAX_HUNKS = 10;
const MAX_TIME_FOR_HUNKS = 300_000;
const MAX_NAMED = 3;
const MAX_NAME = 80;
/** No test is expected to notice these. */
const NOT_RUN =
  /\.(mdx?|rst|adoc|txt|d\.[cm]?ts|pyi|flow|lock|sum|map)$|(^|\/)(docs?|examples?|bench\w*|\.changeset|changelog\w*|news)\/|(^|\/)(CHANGE\w*|HISTORY|NEWS|AUTHORS|CONTRIBUTORS|package-lock\.json|pnpm-lock\.yaml)$/i;
const NO_BEHAVIOUR =
  /^\s*($|(import|from|use|using|require)\b|(const|var|let) .*= require\(|"[\w./-]+"$|"?_*version_*"?\s*[:=])/i;
const DECLARED = /^(?:(?:const|let|var|def|func|fn|function) |(?=[A-Z_]+ = ))(\w+)/;
const CATCHES = /\b(catch|except|rescue|recover\(\)|suppress\(|catch_unwind)/;
const ASSERTS =
  /assert|expect|should|\bmust|\brequire\.|\bt\.(Error|Fatal|Fail|is|true|false|ok|\w*[eE]qual|same|throws)|refute|raises|verify\(|\bcheck(_\w+)?\(/i;
const ASKS_NO_RESULT =
  /doesNot(Throw|Reject)|not\W{1,3}(to\W?)?(throw|raise)|notThrows|nothing_raised|NotPanics|assert(True|\.ok)?\W+true\W*$|^\s*(import|use|from)\b|require\(/i;
const CALL = /[\w$]+(?=!?\()/g;

/** Tests as the subject of a sentence, with `verb` after them in the right number. */
export function named(tests: readonly Pick<Outcome, "name">[], verb?: string): string {
  // A long name starts with its suites, and only its end tells it from the others.
  const ending = (name: string) =>
    name.length > MAX_NAME ? `…${[...name].slice(1 - MAX_NAME).join("")}` : name;
  const names = [...new Set(tests.map(({ name }) => `"${ending(name)}"`))];
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
  return names.slice(0, MAX_NAMED).join(", ") + more + (verb ? ` ${verb}${names.length > 1 ? "" : "s"}` : "");
}

/** Edits that lie as close together as git would show them count as one. */
function hunksOf({ path, before, after }: Change): Hunk[] {
  const [from, to] = [linesOf(textOf(before)), linesOf(textOf(after))];
  if (!before || !after)
    return [{ path, line: 1, without: before, changed: [...from, ...to], isInert: false }];
  const pairs = pairLines(from, to);
  const edits: Array<{ from: [number, number]; to: [number, number]; changed: string[] }> = [];
  let [fromNext, toNext] = [0, 0];
  for (let index = 0; index <= from.length; index += 1) {
    const partner = pairs[index] ?? to.length;
    if (partner < 0) continue;
    const changed = [...from.slice(fromNext, index), ...to.slice(toNext, partner)];
    const last = edits.at(-1);
    if (changed.length > 0 && last && fromNext - last.from[1] <= 2 * CONTEXT)
      edits.splice(-1, 1, {
        from: [last.from[0], index],
        to: [last.to[0], partner],
        changed: [...last.changed, ...changed],
      });
    else if (changed.length > 0) edits.push({ from: [fromNext, index], to: [toNext, partner], changed });
    [fromNext, toNext] = [index + 1, partner + 1];
  }
  const isOpen = (end: number) => to.slice(0, end).join("").split('"""').length % 2 === 0;
  const words = new Set(wordsIn(to));
  const removesUnused = ({ to: [start, end], changed }: (typeof edits)[number]) => {
    const outermost = changed.filter((line) => /^[\w$]/.test(line) && !/^end\b/.test(line));
    const names = outermost.map((line) => DECLARED.exec(line)?.[1]);
    const isWhole = DECLARED.test(changed.find((line) => line.trim() && isCode(line)) ?? "");
    return start === end && isWhole && names.every((name) => name && !words.has(name));
  };
  return edits.map((edit) => ({
    path,
    line: edit.to[0] + 1,
    changed: edit.changed,
    without: Buffer.from(
      [...to.slice(0, edit.to[0]), ...from.slice(...edit.from), ...to.slice(edit.to[1])].join(""),
      "latin1",
    ),
    isInert:
      removesUnused(edit) ||
      (path.endsWith(".py") && isOpen(edit.to[0]) && !edit.changed.join("").includes('"""')),
  }));
}

async function untestedChanges(session: Session, proved: Proved): Promise<Doubt[]> {
  const { split, green, cases } = proved;
  const matters = ({ changed, isInert }: Hunk) =>
    !isInert && changed.some((line) => isCode(line) && !NO_BEHAVIOUR.test(line.trimEnd()));
  const hunks = split.fix
    .filter(({ path }) => !NOT_RUN.test(path))
    .flatMap(hunksOf)
    .filter(matters);
  // With one hunk, this is the run without the fix.
  const tried =
    hunks.length > 1 ? hunks.slice(0, Math.min(MAX_HUNKS, MAX_TIME_FOR_HUNKS / green.milliseconds)) : [];
  const idle: string[] = [];
  for (const { path, line, without } of tried) {
    const message = `Running the tests without the change at ${path}:${line}`;
    const run = await runAltered(session, proved, { path, after: without }, message);
    const fails = failuresIn(run).some((test) => statusIn(green, test) !== "failed");
    if (!fails && cases.every((test) => statusIn(run, test) === "passed")) idle.push(`${path}:${line}`);
  }
  const message = `The fix's tests also pass without its change at ${idle.join(", ")}.`;
  return idle.length > 0 ? [{ kind: "untested_change", message }] : [];
}

/** Runs the changed tests as they were, with the fix. Where lines were only added, no test has changed. */
async function changedOldTests(session: Session, { split, green, cases }: Proved): Promise<Doubt[]> {
  const { command } = session;
  const isSkipping = (change: Change) =>
    gained([change], /skip|only|todo|ignore|xfail|disabled|pending|\bx(it|describe)\b/i);
  const altered = split.testPart.filter(
    (change) => onlyIn("before", [change]).length > 0 || (change.before && isSkipping(change)),
  );
  const selection = testsIn(command, testFilesOf(split, "before"));
  const doubt = (message: string): Doubt[] => [{ kind: "old_test_changed", message }];
  if (altered.length === 0) return [];
  if (!selection || testsOf(green).length === 0) {
    const lost = altered.filter(
      (change) =>
        onlyIn("before", [change]).some((line) => ASSERTS.test(line)) || !change.after || isSkipping(change),
    );
    return lost.length > 0
      ? doubt(`Tests in ${lost.map(({ path }) => path).join(", ")} were changed, skipped or removed.`)
      : [];
  }
  // A file with tests inside it cannot have the old tests and the new code at once.
  const files = session.files.filter(({ path }) => split.fix.some((each) => each.path === path));
  const isMixed = files.some(({ path }) => split.testPart.some((each) => each.path === path));
  const old = await session.run(
    isMixed ? oldTestsWithFix(split) : files,
    selection,
    "Running the old tests with the fix",
  );
  const failing = failuresIn(old).filter((test) => statusIn(green, test) !== "failed");
  const base = failing.length > 0 ? await session.onBase(rerunOf(command, failing)) : undefined;
  const broken = failing.filter((test) => base && statusIn(base, test) !== "failed");
  if (broken.length > 0) return doubt(`As it was before, ${named(broken, "fail")} with the fix.`);
  const passed = testsOf(old).filter(({ status }) => status === "passed");
  const skipped = passed.filter((test) => statusIn(green, test) === "skipped");
  const gone = passed.filter((test) => statusIn(green, test) === undefined);
  // A test that was only renamed shows as one that is gone and one that is new.
  const renamed =
    testsOf(green).filter((test) => statusIn(old, test) === undefined).length - Math.min(cases.length, 1);
  const lost = [...skipped, ...(gone.length > renamed ? gone : [])];
  return lost.length > 0 ? doubt(`The change removes or skips ${named(lost)}.`) : [];
}

function oldTestsWithFix({ fix, testPart }: Split): Change[] {
  return fix.map((change) => {
    const old = testPart.find(({ path }) => path === change.path)?.before;
    return old
      ? {
          ...change,
          after: Buffer.from(withTestsOf(change.path, textOf(change.after), textOf(old)), "latin1"),
        }
      : change;
  });
}

function weakTests({ split, green, cases }: Proved): Doubt[] {
  const added = addedTestLines(split).filter(isCode);
  const lineOf = ({ name }: Outcome) => added.find((line) => line.includes(titleOf(name)));
  const skipped = testsOf(green).filter((test) => test.status === "skipped" && lineOf(test));
  const code = added.map((line) => line.replace(LITERAL, ""));
  const asksForResult = added.some(
    (line, nth) => ASSERTS.test(code[nth] ?? "") && !ASKS_NO_RESULT.test(line),
  );
  const catching = sourcesOf(split).find((change) => gained([change], CATCHES));
  // A new row of a table, or a call of a helper, may be checked by lines that were there before.
  const known = new Set(wordsIn(sourcesOf(split).map(({ after }) => textOf(after))));
  const onlyCallsTheFix =
    cases.every((test) => DECLARES_TEST.test(lineOf(test) ?? "")) &&
    code
      .filter((_, nth) => !DECLARES_TEST.test(added[nth] ?? ""))
      .flatMap((line) => line.match(CALL) ?? [])
      .every((name) => known.has(name) || ASSERTS.test(name) || ASKS_NO_RESULT.test(name));
  const isWeak = added.length > 0 && !asksForResult && (catching !== undefined || onlyCallsTheFix);
  const hidden = catching ? `${catching.path} may only hide the error` : "a wrong one would pass";
  const messages = [
    isWeak && `${named(cases, "assert")} no result, so ${hidden}.`,
    skipped.length > 0 && `The new test ${named(skipped)} is skipped.`,
  ];
  return messages.flatMap((message) => (message ? { kind: "weak_test", message } : []));
}

export async function findDoubts(session: Session, proved: Proved): Promise<Doubt[]> {
  return [
    ...(await untestedChanges(session, proved)),
    ...(await changedOldTests(session, proved)),
    ...weakTests(proved),
    ...(await specialCases(session, proved)),
  ];
}
