/** The one that wins comes first. */
export const ENV_FILES = [
  ".env.local",
  ".env.development.local",
  ".env.production.local",
  ".env",
  ".env.development",
  ".env.production",
];

/** Frameworks hand a variable to the browser only under their own prefix. */
const PREFIXES = [
  "NEXT_PUBLIC_",
  "REACT_APP_",
  "VITE_",
  "EXPO_PUBLIC_",
  "NUXT_PUBLIC_",
  "PUBLIC_",
  "GATSBY_",
  "VUE_APP_",
];

export const DSN_VARIABLES = ["", ...PREFIXES].map((prefix) => `${prefix}SENTRY_DSN`);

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
