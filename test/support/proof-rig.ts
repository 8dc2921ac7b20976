// Has a scripted Seer propose a fix for a small project, and lets a real test runner judge it.
import { expect, test } from "bun:test";
import { issues } from "../sandbox/issues.ts";
import { seer } from "../sandbox/seer/state.ts";
import { cleanEnvironment } from "./environment.ts";
import { git, initRepository } from "./repository.ts";
import { createRig } from "./rig.ts";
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
  prepare?(root: string): void;
};

export function createProofRig({ files, error, command, env, prepare }: Project, ...attempts: Edits[]) {
  const rig = createRig();
  initRepository(rig.cwd, files);
  prepare?.(rig.cwd);
  Object.assign(rig.env, env);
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

/** "same error" is `reproduced` with `same_error`. */
export type Case = [name: string, verdict: string, edits: Edits, files?: Record<string, string>];

/** Only a proved fix may stay, and any other must leave no trace. */
export function judges(runner: string, project: Project & { skip?: boolean }, cases: Case[]): void {
  for (const [name, verdict, edits, files] of cases) {
    test.skipIf(project.skip === true)(`${runner}: ${name} is ${verdict}`, async () => {
      const rig = createProofRig({ ...project, files: { ...project.files, ...files } }, edits);
      const { code, json, stderr } = await rig.prove();
      const { status, same_error } = json.proof;
      const isKept = status === "reproduced";
      expect(isKept && same_error ? "same error" : status, `${stderr}\n${json.verification.output}`).toBe(
        verdict,
      );
      expect([code, rig.changes() !== ""]).toEqual(isKept ? [0, true] : [64, false]);
    });
  }
}
