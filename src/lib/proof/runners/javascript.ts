// node:test, Jest, Vitest, Mocha and Bun, and the runners that speak TAP.

import { isRecord, parseJson } from "../../base/json.ts";
import { junitResults, tapResults } from "./formats.ts";
import { listIn, quoteAll, type Runner, type TestResult, testResult, textIn } from "./runner.ts";

const SCRIPT = /\.([cm]?[jt]sx?|coffee)$/;

/** For the reporters below. An error's stack leaves out its cause, which may be the one that matters. */
const STACKS = `const stacks = (error, depth = 0) => depth > 9 || !error?.stack ? [] :
  [error.stack, ...[error.cause, error.actual, error.errors].flat().flatMap((inner) => stacks(inner, depth + 1))];`;

/** Node's own JUnit reporter names no file. A test's parents are those that have started at a lower nesting. */
const NODE_REPORTER = `import { inspect } from "node:util";
${STACKS}
export default async function* (events) {
  const parents = [];
  for await (const { type, data } of events) {
    if (type === "test:start") parents[data.nesting] = data.name;
    if (type !== "test:pass" && type !== "test:fail") continue;
    const { name, file, nesting, skip, todo, details: { error, type: kind } } = data;
    const isWholeFile = nesting === 0 && file?.endsWith(name);
    if (error ? error.failureType === "subtestsFailed" : kind === "suite" || isWholeFile) continue;
    const status = skip || todo ? "skipped" : error ? "failed" : "passed";
    const failure = error && !isWholeFile ? stacks(error.cause).join("\\n") || inspect(error.cause ?? error) : "";
    yield JSON.stringify({ file, name: [...parents.slice(0, nesting), name].join(" > "), status, failure }) + "\\n";
  }
}
`;

const statusOf = (word: unknown): TestResult["status"] =>
  word === "passed" || word === "failed" ? word : "skipped";

const nodeTest: Runner = {
  starts: /(^|[ /])(node|tsx)(?=( \S+)* --test( |$))/,
  runs: SCRIPT,
  takesValue:
    /^(-[rC]|--(require|import|(experimental-)?loader|conditions|env-file|test-(reporter(-destination)?|concurrency|timeout|(name|skip)-pattern)))$/,
  drops: /^--(watch|test-reporter)/,
  inputs: { "node-reporter.mjs": NODE_REPORTER },
  command: ({ head, options, paths }, report, only) => [
    ...head,
    ...options,
    "--test-reporter=spec --test-reporter-destination=stdout",
    `--test-reporter="$SENTRY_OUT/node-reporter.mjs" --test-reporter-destination=${report}`,
    ...(only ?? paths),
  ],
  results: ({ report }) =>
    report
      .split("\n")
      .map(parseJson)
      .filter(isRecord)
      .map(({ file, name, status, failure }) =>
        testResult(textIn(file).replace(/^file:\/\//, ""), textIn(name), statusOf(status), textIn(failure)),
      ),
};

/** Vitest writes Jest's JSON too. A file that cannot load has failed, with no tests. */
const jestResults: Runner["results"] = ({ report }) =>
  listIn(parseJson(report), "testResults").flatMap((file) => {
    const path = textIn(file.name);
    const tests = listIn(file, "assertionResults").map(({ fullName, status, failureMessages }) =>
      testResult(path, textIn(fullName).trim(), statusOf(status), [failureMessages].flat().join("\n")),
    );
    const failsAlone = file.status === "failed" && !tests.some(({ status }) => status === "failed");
    return failsAlone ? [...tests, testResult(path, path, "failed", textIn(file.message))] : tests;
  });

/** Options that take a list swallow the paths after them, so ours come last and end it. */
const jest: Runner = {
  starts: /(^|[ /])(jest(\.js)?|(react-scripts|craco|kcd-scripts) test)(?= |$)/,
  runs: SCRIPT,
  takesValue:
    /^(-[ctw]|--(config|env|rootDir|maxWorkers|testTimeout|test\w+Patterns?|testMatch|selectProjects|projects|reporters|coverage[A-Z]\w+|collectCoverageFrom|outputFile|setupFiles\w*|shard))$/,
  drops: /^--(watch|bail|json|outputFile|onlyChanged)|^-[bo]$/,
  command: ({ head, options, paths }, report, only) => [
    ...head,
    ...options,
    `--json --outputFile=${report}`,
    ...(only ? ["--coverage=false --runTestsByPath", ...only] : paths),
  ],
  results: jestResults,
};

const vitest: Runner = {
  starts: /(^|[ /])vitest(\.mjs)?( (run|watch|dev))?(?= |$)/,
  runs: SCRIPT,
  takesValue:
    /^(-[crt]|--(config|root|dir|project|environment|pool|mode|reporter|outputFile|exclude|bail|retry|maxWorkers|testTimeout|testNamePattern))$/,
  drops: /^--(watch|ui|bail|reporter|outputFile|run$)|^-w$/,
  command: ({ head, options, paths }, report, only) => [
    ...head,
    ...(only ?? paths),
    ...options.filter((word) => !only || !word.startsWith("--coverage")),
    `--run --reporter=default --reporter=json --outputFile.json=${report}`,
    ...(only ? ["--coverage.enabled=false"] : []),
  ],
  results: jestResults,
};

/** Mocha takes one reporter, so this one prints as its usual one does and writes the results too. It is in every version. */
const MOCHA_REPORTER = `const { appendFileSync } = require("node:fs");
${STACKS}
module.exports = function (runner, options) {
  const { reporters } = Object.values(require.cache).map((each) => each.exports).find((each) => each?.reporters?.Spec) ?? {};
  if (reporters) new reporters.Spec(runner, options);
  const note = (status) => (test, error) => appendFileSync(process.env.SENTRY_REPORT, JSON.stringify({
    file: test.file ?? test.parent?.file, name: test.fullTitle(), status, failure: error && (stacks(error).join("\\n") || error.message),
  }) + "\\n");
  runner.on("pass", note("passed")).on("fail", note("failed")).on("pending", note("skipped"));
};
`;

const mocha: Runner = {
  starts: /(^|[ /])(_|ts-)?mocha(\.js)?(?= |$)/,
  runs: SCRIPT,
  takesValue:
    /^(-[rRutsgfOjnp]|--(require|reporter(-options?)?|ui|timeout|slow|f?grep|config|opts|file|extension|ignore|exclude|loader|import|jobs|retries|globals?|compilers|node-option|project|watch-files))$/,
  drops: /^--(watch|bail|reporter)|^-[wbRO]$/,
  inputs: { "mocha-reporter.cjs": MOCHA_REPORTER },
  command: ({ head, options, paths }, report, only) => [
    `SENTRY_REPORT=${report}`,
    ...head,
    ...options,
    '--reporter "$SENTRY_OUT/mocha-reporter.cjs"',
    ...(only ?? paths),
  ],
  results: nodeTest.results,
};

const bun: Runner = {
  starts: /(^|[ /])bun(\.exe)?'? test(?= |$)/,
  runs: SCRIPT,
  takesValue: /^(-[rt]|--(preload|timeout|reporter(-outfile)?|test-name-pattern|env-file))$/,
  drops: /^--(watch|bail|reporter)/,
  command: ({ head, options, paths }, report, only) => [
    ...head,
    ...options,
    `--reporter=junit --reporter-outfile=${report}`,
    ...(only ?? paths),
  ],
  // Without the dot, a path is only a filter.
  select: (files) => quoteAll(files.map(({ path }) => `./${path}`)),
  results: ({ report }) => junitResults(report).map((test) => ({ ...test, id: `${test.file}::${test.id}` })),
};

function speakingTap(starts: RegExp, flag: string): Runner {
  return {
    starts,
    runs: SCRIPT,
    takesValue: /^(-[rRtcj]|--(require|reporter|timeout|config|concurrency|jobs))$/,
    drops: /^--(watch|bail|fail-fast|reporter|verbose)|^-[wbR]/,
    command: ({ head, options, paths }, _report, only) => [...head, ...options, flag, ...(only ?? paths)],
    results: ({ log }) => tapResults(log),
  };
}

export const JAVASCRIPT_RUNNERS = [
  jest,
  vitest,
  mocha,
  bun,
  speakingTap(/(^|[ /])ava(?= |$)/, "--tap"),
  speakingTap(/(^|[ /])tap(?= |$)/, "-Rtap"),
  speakingTap(/(^|[ /])tape(?= |$)/, ""),
  nodeTest,
];
