import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { validateWorkflow } from "@action-validator/core";
import { scripts } from "../package.json";
import { ROOT } from "./support/rig.ts";

const workflow = readFileSync(join(ROOT, ".github", "workflows", "checks.yml"), "utf8");

test("the workflow is valid, and names only scripts that exist", () => {
  expect(validateWorkflow(workflow).errors).toEqual([]);
  expect(validateWorkflow(workflow.replace("runs-on", "run-on")).errors).not.toBeEmpty();
  const named = [...workflow.matchAll(/npm run (\S+)/g)].map(([, name]) => name);
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
});
