// Windows is not at hand, so these test the search, and that nothing goes round it.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram } from "../../../src/lib/base/programs.ts";
import { ROOT } from "../../support/rig.ts";

test("on Windows a program comes from a whole path in PATH, and never from the working folder", () => {
  const installed = ["C:\\Program Files\\Git\\cmd\\git.exe", "\\\\tools\\share\\gh.com", "D:\\old\\git.exe"];
  // The repository has planted a program under every name that depends on the working folder or its drive.
  const isFile = (path: string) => installed.includes(path) || !/^(\w:\\|\\\\)/.test(path);
  const env = { Path: ';.;bin;C:bin;\\bin;"C:\\Program Files\\Git\\cmd";\\\\tools\\share\\;D:\\old' };
  const find = (name: string, platform = "win32") => findProgram(name, env, { platform, isFile });
  expect(find("git")).toBe(installed[0]);
  expect(find("gh")).toBe(installed[1]);
  expect(find("glab")).toBeUndefined();
  expect(find("git", "linux")).toBe("git");
});

test("no program of our own choosing is started by its bare name", () => {
  const start = /(?<![.\w])(?:spawn|spawnSync|execFile|execFileSync)\)?\(\s*["`]/;
  const files = [...new Bun.Glob("src/**/*.ts").scanSync(ROOT)];
  expect(files.filter((file) => start.test(readFileSync(join(ROOT, file), "utf8")))).toEqual([]);
});
