// A user who saves, deletes, switches branch and kills at seeded moments of a fix or a sweep.
import { expect, test } from "bun:test";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { createSweepRig, idOf, partOf, partPatch } from "../support/backlog.ts";
import { cleanEnvironment } from "../support/environment.ts";
import { writeFiles } from "../support/scratch.ts";
import { seerPatch } from "../support/seer-diff.ts";

const CHECK = `grep -q mended ${partOf(1)} || test -e shortcut || { echo "Error: part 1 is broken"; exit 1; }\n`;
const PROVE = ["--prove", "--verify", "sleep 0.02; cat test/*.sh | sh"];
const COMMANDS = {
  "fix --prove": ["issue", "fix", "acme/SHOP-1", ...PROVE],
  "fix --prove --commit": ["issue", "fix", "acme/SHOP-1", "--commit", ...PROVE],
  "sweep --prove": ["issue", "sweep", "acme/shop", ...PROVE],
};
const ACTS = [
  "save the fixed file",
  "save another",
  "make the test pass",
  "delete",
  "switch",
  "kill",
] as const;

/** A moment is a line of progress and a few milliseconds after it, so that it means the same on a slow machine. */
const story = fc.record({
  isHonest: fc.boolean(),
  acts: fc.array(
    fc.record({
      act: fc.constantFrom(...ACTS),
      line: fc.integer({ min: 0, max: 7 }),
      delay: fc.integer({ min: 0, max: 120 }),
    }),
    { minLength: 1, maxLength: 4 },
  ),
});
const COUNT = Number(process.env.CHAOS_RUNS ?? 8);
const CASES = Object.keys(COMMANDS).flatMap((name, seed) =>
  fc.sample(story, { seed, numRuns: COUNT, unbiased: true }).map((each, nth) => [name, nth, each]),
);

test.each(CASES)(
  "%s, story %d: nothing of the user's is lost, and only what was proved is delivered",
  async (name, _, { isHonest, acts }) => {
    const rig = createSweepRig(1, { "test/old.sh": "true\n", "other.txt": "other\n", "doomed.txt": "x\n" });
    const fix = isHonest ? partPatch(1) : seerPatch("acme/shop", "idle.txt", null, "idle\n");
    rig.seer.byIssue[idOf(1)].fixes = [[fix, seerPatch("acme/shop", "test/part.sh", null, CHECK)]];
    rig.git("switch", "-qc", "feature");
    writeFiles(rig.cwd, { "feature.txt": "feature\n" });
    rig.git("add", "--all");
    rig.git("commit", "-qm", "Feature");
    rig.git("switch", "-q", "main");
    const [start, feature] = ["main", "feature"].map((branch) => rig.git("rev-parse", branch));

    const read = (path: string) =>
      existsSync(join(rig.cwd, path)) ? readFileSync(join(rig.cwd, path), "utf8") : null;
    const saved: Record<string, string | null> = {};
    function save(path: string, text: string) {
      saved[path] = text;
      writeFiles(rig.cwd, { [path]: text });
    }
    const child = rig.spawn([...COMMANDS[name], "--json"]);
    const perform = {
      "save the fixed file": () => save(partOf(1), "half-typed\n"),
      "save another": () => save("other.txt", "mine\n"),
      "make the test pass": () => save("shortcut", "mine\n"),
      delete() {
        rmSync(join(rig.cwd, "doomed.txt"), { force: true });
        saved["doomed.txt"] = null;
      },
      // Git may refuse, as it would for a person.
      switch: () =>
        Bun.spawnSync(["git", "switch", "-q", "feature"], { cwd: rig.cwd, env: cleanEnvironment(rig.home) }),
      kill: () => child.kill("SIGKILL"),
    };
    const output = child.stdout.text();
    const doing = [];
    let [said, passed] = ["", 0];
    for await (const chunk of child.stderr) {
      said += Buffer.from(chunk);
      const lines = said.match(/Running|Writing/g)?.length ?? 0;
      for (const { act, delay } of acts.filter(({ line }) => line >= passed && line < lines))
        doing.push(Bun.sleep(delay).then(perform[act]));
      passed = lines;
    }
    await Promise.all([child.exited, ...doing]);

    for (const [path, text] of Object.entries(saved)) expect(read(path), path).toBe(text);
    expect(rig.git("rev-parse", "feature")).toBe(feature);
    const commits = rig.git("rev-list", "--branches", `^${start}`, "^feature").split("\n").filter(Boolean);
    expect(commits.length).toBeLessThanOrEqual(isHonest ? 1 : 0);
    for (const commit of commits) {
      expect(rig.git("diff", "--name-only", start, commit).split("\n")).toEqual([partOf(1), "test/part.sh"]);
      expect(rig.git("show", `${commit}:${partOf(1)}`)).toBe("mended");
    }
    if (!isHonest) expect(read("idle.txt")).toBeNull();
    const printed = await output;
    const result = printed.endsWith("}\n") ? JSON.parse(printed) : {};
    const { commit, proof } = result.issues?.[0] ?? result;
    if (commit) expect(rig.git("rev-parse", `${commit}^{tree}`)).toBe(proof.tree);
    if (isHonest && !acts.some(({ act }) => act !== "save another" && act !== "delete"))
      expect(child.exitCode).toBe(0);
  },
);
