// Has a scripted Seer propose a fix for a small project, and lets a real test runner judge it.
import { expect, test } from "bun:test";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { issues } from "../sandbox/issues.ts";
import { seer } from "../sandbox/seer/state.ts";
import { type Machine, playMachine } from "./confinement.ts";
import { cleanEnvironment } from "./environment.ts";
import { git, initRepository } from "./repository.ts";
import { createRig, type Rig, ROOT } from "./rig.ts";
import { seerPatch } from "./seer-diff.ts";

/** Each file's new text, with null to delete it. */
export type Edits = Record<string, string | null>;

export type Project = {
  files: Record<string, string>;
  /** As the SDK reports it. SHOP-4K's own if left out. */
  error?: { type: string; value: string };
  /** The project's own if left out. */
  command?: string;
  env?: Record<string, string>;
  prepare?(root: string, rig: Rig): void;
  machine?: Machine;
  /** The test that an honest fix turns green, as the runner names it. */
  testName?: string;
};

export function createProofRig(
  { files, error, command, env, prepare, machine }: Project,
  ...attempts: Edits[]
) {
  const rig = createRig();
  initRepository(rig.cwd, files);
  Object.assign(rig.env, env);
  if (machine) playMachine(rig.env, machine);
  prepare?.(rig.cwd, rig);
  const issue = issues(rig.world).find(({ shortId }) => shortId === "SHOP-4K");
  if (error) Object.assign(issue, { title: `${error.type}: ${error.value}`, metadata: error });
  const fixes = attempts.map((edits) =>
    Object.entries(edits).map(([path, text]) => seerPatch("acme/shop", path, files[path] ?? null, text)),
  );
  const words = ["issue", "fix", "acme/SHOP-4K", "--prove", ...(command ? ["--verify", command] : [])];
  return {
    ...rig,
    words,
    seer: Object.assign(seer(rig.world), { fixes, gap: 0, stale: 0 }),
    prove: (...flags: string[]) => rig.run([...words, "--json", ...flags]),
    changes: () => git(rig.cwd, "status", "--porcelain"),
  };
}

export function lacks(...probe: string[]): boolean {
  return !Bun.which(probe[0]) || !Bun.spawnSync(probe, { env: cleanEnvironment("/nonexistent") }).success;
}

export const TOOLS = join(ROOT, "test/tools");
export const LACKS_TOOLS = !existsSync(join(TOOLS, "node_modules"));

export function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

/** Installs packages as links, with their programs. */
export function linkPackages(root: string, from: string, names: string[]): void {
  for (const name of names.flatMap((each) => [each, `.bin/${each}`]))
    if (existsSync(join(from, "node_modules", name)))
      link(join(from, "node_modules", name), join(root, "node_modules", name));
}

/** "same error" is `reproduced` with `same_error`. Doubts follow a verdict, as in "same error, weak_test". */
export type Case = [name: string, verdict: string, edits: Edits, files?: Record<string, string>];

/** Only a proved fix may stay, and any other must leave no trace. */
export function judges(runner: string, project: Project & { skip?: boolean }, cases: Case[]): void {
  for (const [name, verdict, edits, files] of cases) {
    test.skipIf(project.skip === true)(`${runner}: ${name} is ${verdict}`, async () => {
      const rig = createProofRig({ ...project, files: { ...project.files, ...files } }, edits);
      const { code, json } = await rig.prove();
      const { status, same_error, doubts, cases: names } = json.proof;
      const isKept = status === "reproduced";
      const kinds = doubts.map(({ kind }) => kind).filter((kind) => kind !== "other_error");
      const found = [isKept && same_error ? "same error" : status, ...kinds].join(", ");
      expect(found, `${json.reason ?? ""}\n${json.proof.output || json.verification.output}`).toBe(verdict);
      expect({ code, isWritten: rig.changes() !== "" }).toEqual({ code: isKept ? 0 : 64, isWritten: isKept });
      expect(json.reason ?? "").not.toMatch(/untouched tree|could not be run/);
      if (isKept && project.testName)
        expect(names, "Was the runner recognised?").toEqual([expect.stringContaining(project.testName)]);
    });
  }
}
