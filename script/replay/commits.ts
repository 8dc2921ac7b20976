// Replays a repository's commits as Seer-style patches onto their parents, and compares the bytes.
// Usage: npm run replay -- [repository] [commits]
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { hostIn, snapshot, sourceOf, stepsFor } from "../test/lib/patch/workbench.ts";
import { cleanEnvironment } from "../test/support/environment.ts";
import { git } from "../test/support/repository.ts";
import { cleanUp, scratchFolder, writeFiles } from "../test/support/scratch.ts";

const [given = ".", count = "100"] = process.argv.slice(2);
const repository = resolve(process.env.INIT_CWD ?? ".", given);
if (!/^[1-9]\d*$/.test(count) || !existsSync(repository)) {
  console.error("Usage: npm run replay -- [repository] [commits]");
  process.exit(2);
}

const WAYS = ["sentry", "git apply", "git apply -p0, newline added"];
const home = scratchFolder();

function run(folder: string, args: string[], stdin?: string) {
  return Bun.spawnSync(["git", ...args], {
    cwd: folder,
    env: cleanEnvironment(home),
    stdin: Buffer.from(stdin ?? ""),
  });
}

/** The files in which Seer could have made the commit's change: regular, text, and with other lines than before. */
function textChanges(clone: string, commit: string) {
  const listed = git(clone, "diff-tree", "-r", "-z", "--no-renames", `${commit}~`, commit);
  return [...listed.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w\0([^\0]+)\0/g)].flatMap(
    ([, oldMode, newMode, oldId, newId, path]) => {
      if (![oldMode, newMode].every((mode) => /^(100|000)/.test(mode))) return [];
      const [before, after] = [oldId, newId].map((id) =>
        /^0+$/.test(id) ? null : git(clone, "cat-file", "blob", id),
      );
      if (`${before}${after}`.includes("\0")) return [];
      const source = sourceOf(path, before, after);
      return source.hunks.length > 0 ? [source] : [];
    },
  );
}

const read = (clone: string, path: string) =>
  existsSync(join(clone, path)) ? readFileSync(join(clone, path), "latin1") : null;

/** Seer's format cannot say how lines end, so a commit that changes that cannot be matched exactly. */
function judge(actual: string | null, expected: string | null, earlier: string | null) {
  if (actual === expected) return "exact";
  const lines = (text) => text?.replaceAll("\r\n", "\n").replace(/\n$/, "") || null;
  const style = (text) => `${/\r\n/.test(text)} ${/(?<!\r)\n/.test(text)} ${text?.endsWith("\n")}`;
  const unsayable =
    !expected || style(expected) !== style(earlier) || style(expected).startsWith("true true");
  return unsayable && lines(actual) === lines(expected) ? "endings unknown" : "wrong";
}

/** Unless git `converts`, the files have these endings as if they had been committed so. */
async function replay(checkout: string, eol: string, converts: boolean) {
  const clone = join(home, checkout);
  git(home, "clone", "--quiet", "--shared", "--no-checkout", repository, clone);
  // With no remote there is no base to lean on, and the attributes outrank the project's own.
  git(clone, "remote", "remove", "origin");
  const convert = (on: boolean) =>
    writeFiles(clone, { ".git/info/attributes": on ? `* text=auto eol=${eol}\n` : "* -text -eol\n" });
  const { fix, undo } = stepsFor(hostIn(clone, home));
  const checkOut = (commit: string) => {
    convert(true);
    git(clone, "checkout", "--quiet", "--force", "--detach", commit);
    git(clone, "clean", "-qfdx");
    convert(converts);
  };
  const tallies = WAYS.map((way) => ({
    checkout,
    way,
    files: 0,
    exact: 0,
    "endings unknown": 0,
    refused: 0,
    wrong: 0,
  }));

  const commits = git(clone, "rev-list", "--min-parents=1", "--max-parents=1", `-${count}`, "HEAD")
    .split("\n")
    .filter(Boolean);
  for (const commit of commits) {
    const sources = textChanges(clone, commit);
    const readAll = () => sources.map(({ path }) => read(clone, path));
    checkOut(commit);
    const expected = readAll();
    checkOut(`${commit}~`);
    const earlier = readAll();
    const record = (way: number, refused: boolean[]) =>
      readAll().forEach((actual, index) => {
        const verdict =
          refused[index] && actual === earlier[index]
            ? "refused"
            : judge(actual, expected[index], earlier[index]);
        tallies[way].files += 1;
        tallies[way][verdict] += 1;
        if (way === 0 && ["refused", "wrong"].includes(verdict))
          console.error(`${verdict}: ${commit} ${sources[index].path}`);
      });

    const parent = snapshot(clone);
    const { conflicts, changes } = await fix(...sources);
    const others = (tree) =>
      Object.entries(tree)
        .filter(([path, entry]) => entry !== "folder" && !sources.some((source) => source.path === path))
        .sort();
    if (!Bun.deepEquals(others(snapshot(clone)), others(parent)))
      throw new Error(`Replaying ${commit} touched other files.`);
    record(0, Array(sources.length).fill(conflicts.length > 0));
    if (conflicts.length === 0 && changes.length > 0) await undo();
    if (!Bun.deepEquals(snapshot(clone), parent))
      throw new Error(`Undo did not restore the parent of ${commit}.`);

    // Git gets each file on its own, so that one refusal does not count against the others.
    record(
      1,
      sources.map(({ diff }) => !run(clone, ["apply"], diff).success),
    );
    checkOut(`${commit}~`);
    record(
      2,
      sources.map(({ diff }) => !run(clone, ["apply", "-p0"], `${diff}\n`).success),
    );
  }
  console.log(`${checkout}: ${commits.length} commits`);
  return tallies;
}

try {
  const tallies = [
    ...(await replay("LF", "lf", true)),
    ...(await replay("CRLF by git", "crlf", true)),
    ...(await replay("CRLF as committed", "crlf", false)),
  ];
  console.table(tallies);
  process.exitCode = tallies.some(({ way, wrong }) => way === "sentry" && wrong > 0) ? 1 : 0;
} finally {
  await cleanUp();
}
