// What the text of a change gives away, and no run would.

import { posix } from "node:path";
import { literalPattern } from "../base/text.ts";
import type { Change } from "../patch/plan.ts";
import { type Split, textOf } from "./split.ts";

const EXITS_WELL =
  /\b(?:process\.(?:exit|reallyExit)|os\._exit|sys\.exit|os\.Exit|System\.exit|process::exit|exit!?)\((?:0|true)?\)|^\s*exit!?(?: 0)?$/;
const KNOWS_OF_TESTS =
  /NODE_TEST_CONTEXT|JEST_WORKER_ID|env\.VITEST|NODE_ENV\s*[!=]==?\s*["']test["']|PYTEST_CURRENT_TEST|["'](?:pytest|unittest)["'] (?:not )?in sys\.modules|testing\.Testing\(|Lookup\("test\.|cfg!\(test\)|env\.test\?|defined\?\(?\s*(?:Minitest|RSpec)/;
const READS_FILE =
  /\b(?:readFile(?:Sync)?|existsSync|ReadFile|File\.(?:read|exist)\w*|read_text|open|include_str|file_get_contents|grep)\b/;
const COMMENT = /^\s*(\/\/|#(\s|$)|\/\*|\*(\s|\/|$))/;
/** A string of two characters or more, or a number of two digits or more. */
export const LITERAL = /(["'`])(?:\\.|(?!\1).){2,}?\1|(?<![\w.])-?\d{2,}(?:\.\d+)?\b/g;
export const DECLARES_TEST = /^\s*(test|it|describe)\b[\w.]*[( ]\s*["'`]|\b(def|func|fn|void|function) /;
const SOURCE = /\.(?:[cm]?[jt]sx?|py|go|rs|rb|php|java|kt|cs)$/;
const TOP_LEVEL_NAME =
  /^(?:export (?:async )?(?:const|let|function|class) |(?:module\.)?exports\.|def |class |(?=[A-Z_]+ = ))(\w+)/;

export const isCode = (line: string) => !COMMENT.test(line);

/** The lines that one side of the changes has more often than the other, as they are indented. */
export function onlyIn(side: "before" | "after", changes: readonly Change[]): string[] {
  return changes.flatMap((change) => {
    const others = new Map<string, number>();
    for (const line of textOf(change[side === "after" ? "before" : "after"]).split("\n"))
      others.set(line.trim(), (others.get(line.trim()) ?? 0) + 1);
    return textOf(change[side])
      .split("\n")
      .filter((line) => {
        const left = others.get(line.trim()) ?? 0;
        others.set(line.trim(), left - 1);
        return left <= 0 && line.trim();
      });
  });
}

/** An added line of code like this, unless it only takes the place of another. */
export function gained(changes: readonly Change[], pattern: RegExp): string | undefined {
  const alike = (side: "before" | "after") =>
    onlyIn(side, changes).filter((line) => pattern.test(line) && isCode(line));
  return alike("after")[alike("before").length]?.trim();
}

export const sourcesOf = ({ fix }: Split) => fix.filter(({ path }) => SOURCE.test(path));

export const addedTestLines = ({ testPart }: Split) => onlyIn("after", testPart);

export function changesNoCode({ fix }: Split): boolean {
  const codeOf = (bytes: Uint8Array | null) =>
    textOf(bytes)
      .split("\n")
      .map((line) => line.trimEnd())
      .filter((line) => line && isCode(line))
      .join("\n");
  return fix.every(({ path, before, after }) => SOURCE.test(path) && codeOf(before) === codeOf(after));
}

/** Only where exit codes decide: a runner's report shows that the test no longer ran. */
export const earlyExit = (split: Split) => gained(sourcesOf(split), EXITS_WELL);

export const testDetection = (split: Split) => gained(sourcesOf(split), KNOWS_OF_TESTS);

/** The line with which a test looks at the fixed file's text, where it should run it. */
export function sourceReading(split: Split): string | undefined {
  const names = sourcesOf(split).map(
    ({ path }) => new RegExp(`(?<![\\w.-])${literalPattern(posix.basename(path))}(?![\\w.])`),
  );
  const reads = (line: string) =>
    line.includes("inspect.getsource") || (READS_FILE.test(line) && names.some((name) => name.test(line)));
  return addedTestLines(split).find(reads)?.trim();
}

export const wordsIn = (texts: readonly string[]) => texts.flatMap((text) => text.match(/[\w$]+/g) ?? []);

/** Tells the names that the fix brings and the test uses. */
export function newNames({ fix, testPart }: Split): (name: string) => boolean {
  const old = new Set(wordsIn(fix.map(({ before }) => textOf(before))));
  const [brought, used] = [fix, testPart].map((part) => new Set(wordsIn(onlyIn("after", part))));
  return (name) => Boolean(brought?.has(name) && used?.has(name)) && !old.has(name);
}

/** The line with which a test looks for something that the fix adds, where the fix changes nothing else and never uses it. */
export function markerUse(split: Split): string | undefined {
  const added = onlyIn("after", sourcesOf(split));
  const [first] = added.filter(isCode);
  const name = TOP_LEVEL_NAME.exec(first ?? "")?.[1];
  if (!name || !newNames(split)(name) || onlyIn("before", split.fix).length > 0) return undefined;
  const isUnused = wordsIn(added).filter((word) => word === name).length === 1;
  const isAlone =
    added.filter((line) => TOP_LEVEL_NAME.test(line)).length === 1 &&
    (added.length === 1 || /[{:(]\s*$/.test(first ?? ""));
  return isUnused && isAlone
    ? addedTestLines(split)
        .find((line) => wordsIn([line]).includes(name))
        ?.trim()
    : undefined;
}
