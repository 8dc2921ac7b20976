// What a proof needs of a test runner: the result of each test, and a way to run only some.

import { stripVTControlCharacters } from "node:util";
import { shellQuote } from "../../base/text.ts";

/** `id` is the same in every run. `file` is from the runner's folder, where the runner tells it. */
export type TestResult = {
  id: string;
  name: string;
  file?: string;
  status: "passed" | "failed" | "skipped";
  failure?: string;
};

/** A changed file with tests, from the runner's folder. `text` has its old and its new content. */
export type TestFile = { path: string; text: string };

/** A call of the runner, as shell words. `head` starts it, and `paths` are the arguments that say which tests to run. */
export type Call = { head: string[]; options: string[]; paths: string[] };

/** What one call left behind. `log` is stdout and stderr as they came, and `report` the file that it was asked to write. */
export type Traces = { log: string; report: string; junit: string[] };

export type Runner = {
  /** Matches a command up to the runner's last own word. */
  starts: RegExp;
  /** The files that it can run. */
  runs: RegExp;
  /** The options that take the next word as their value. */
  takesValue?: RegExp;
  /** The options to leave out, with their values: watching, stopping early, and other reporters. */
  drops?: RegExp;
  /** Whether it writes JUnit XML somewhere in the project by itself. */
  writesJUnit?: boolean;
  /** Files that it needs in `$SENTRY_OUT`. */
  inputs?: Record<string, string>;
  /** The words that run `call` once and report to the file `report`. `only` takes the place of its paths. */
  command(call: Call, report: string, only?: string[]): string[];
  /** The arguments that run these files' tests. By default, their paths. */
  select?(files: readonly TestFile[], read: (path: string) => string): string[];
  /** The arguments that run these tests again, and perhaps others. By default, their files. */
  again?(tests: readonly TestResult[]): string[];
  /** Each test's result. With none, the exit code decides. */
  results(traces: Traces): TestResult[];
  /** A line of output as a person is used to it, or undefined to leave it out. */
  readable?(line: string): string | undefined;
};

export const distinct = (words: readonly string[]) => [...new Set(words)];

export const quoteAll = (words: readonly string[]) => distinct(words).map(shellQuote);

export function testResult(
  file: string | undefined,
  name: string,
  status: TestResult["status"],
  failure?: string,
): TestResult {
  return {
    id: file ? `${file}::${name}` : name,
    name,
    file,
    status,
    failure: status === "failed" && failure ? stripVTControlCharacters(failure) : undefined,
  };
}

/** Each stretch of a log that begins with this heading, by the heading's first group. */
export function sectionsOf(log: string, heading: RegExp): Map<string, string> {
  const starts = [...log.matchAll(heading)];
  return new Map(
    starts.map((match, nth) => [match[1] ?? "", log.slice(match.index, starts[nth + 1]?.index)]),
  );
}

/** A report that was cut short, or written by something else, has no results. */
export function listIn(value: unknown, key: string): Array<Record<string, unknown>> {
  const list =
    typeof value === "object" && value !== null ? (value as Record<string, unknown>)[key] : undefined;
  return Array.isArray(list) ? list.filter((each) => typeof each === "object" && each !== null) : [];
}

export const textIn = (value: unknown) => (typeof value === "string" ? value : "");
