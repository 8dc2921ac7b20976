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
export const DSN_VARIABLES = [
  ...[
    "",
    "NEXT_PUBLIC_",
    "REACT_APP_",
    "VITE_",
    "EXPO_PUBLIC_",
    "NUXT_PUBLIC_",
    "PUBLIC_",
    "GATSBY_",
    "VUE_APP_",
  ],
].map((prefix) => `${prefix}SENTRY_DSN`);

// A quoted value may span lines, and what stands inside it is no assignment.
const ASSIGNMENT =
  /^[^\S\n]*(?:export[^\S\n]+)?([\w.]+)[^\S\n]*[=:][^\S\n]*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|`([^`]*)`|(.*))/gm;

/** The variables of a `.env` file; the last assignment wins. Nothing is expanded or run. */
export function parseEnvFile(text: string): Record<string, string> {
  const assignments = [...text.replace(/\r\n?/g, "\n").matchAll(ASSIGNMENT)];
  return Object.fromEntries(
    assignments.map(([, name, double, single, backtick, bare = ""]) => [
      name,
      (double ?? single ?? backtick ?? bare.replace(/(^|\s)#.*/, "")).trim(),
    ]),
  );
}
