import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GUIDANCE } from "../../../src/lib/setup/guidance.ts";

const SDK = join(import.meta.dir, "../../../node_modules/@sentry");

test("the guidance for Node calls only what the installed SDK declares, and has not deprecated", () => {
  const typings = [...new Bun.Glob("{core,node,server-utils}/build/types/**/*.d.ts").scanSync(SDK)]
    .map((file) => readFileSync(join(SDK, file), "utf8"))
    .join("\n");
  const [node] = GUIDANCE.split("\n\n");
  const names = [...node.matchAll(/Sentry\.(\w+)\(/g)].map(([, name]) => name);
  const isCurrent = (name: string) => {
    const at = typings.search(new RegExp(`export declare (function|const) ${name}\\b`));
    return at >= 0 && !typings.slice(typings.lastIndexOf("/**", at), at).includes("@deprecated");
  };
  expect(names).toContain("init");
  expect(names.filter((name) => !isCurrent(name))).toEqual([]);
});
