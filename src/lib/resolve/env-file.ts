import { isForTrial } from "./file-kinds.ts";

/** The order in which frameworks let these override each other. */
const USUAL_FILES = [
  ".env.local",
  ".env.development.local",
  ".env.production.local",
  ".env",
  ".env.development",
  ".env.production",
];

const ENV_FILE = /^\.env([._-]|rc$)|\.\w*env$|^\.dev\.vars/;
const NOT_IN_USE = /[._-](template|tm?pl|dist|bak|backup|old|orig|swp)$|~$/;

export function isEnvFile(name: string): boolean {
  // Every name of a large tree is asked about, and the pattern is the slower test.
  return (name[0] === "." || name.endsWith("env")) && ENV_FILE.test(name);
}

/** The env files that an app may load. The one that wins comes first. */
export function envFilesAmong(names: readonly string[]): string[] {
  const inUse = names.filter((name) => isEnvFile(name) && !NOT_IN_USE.test(name) && !isForTrial(name));
  return [...new Set([...USUAL_FILES.filter((name) => inUse.includes(name)), ...inUse.sort()])];
}

// A quoted value may span lines, and what stands inside it is no assignment.
const ASSIGNMENT =
  /^[^\S\n]*(?:export[^\S\n]+)?([\w.]+)[^\S\n]*[=:][^\S\n]*(?:(["'`])((?:\\.|(?!\2)[^\\])*)\2(?=[^\S\n]*(?:#|$))|(.*))/gm;

/** The variables of a `.env` file. The last assignment wins, and `$NAME` stands for one that came before. */
export function parseEnvFile(text: string): Record<string, string> {
  // PowerShell's `>>` appends UTF-16 to a UTF-8 file, which leaves a NUL after each letter.
  const lines = text.replaceAll("\0", "").replace(/\r\n?/g, "\n");
  const variables = new Map<string, string>();
  for (const [, name = "", , quoted, bare = ""] of lines.matchAll(ASSIGNMENT)) {
    const value = (quoted ?? bare.replace(/(^|\s)#.*/, "")).trim();
    variables.set(name, variables.get(/^\$\{?(\w+)\}?$/.exec(value)?.[1] ?? "") ?? value);
  }
  return Object.fromEntries(variables);
}
