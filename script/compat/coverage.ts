// Which of the official CLI's commands our route tree answers, as a section of docs/switching.md.
import { globalFlags } from "../../src/lib/command/flags.ts";
import { flagsBySpelling } from "../../src/lib/command/parameters.ts";
import { follow, type Group, type Leaf } from "../../src/lib/command/routes.ts";

/** As the official `help --json` describes it. */
export type OfficialCommand = {
  path: string;
  flags: Array<{ name: string }>;
  aliases?: Record<string, string>;
};

export type Coverage = { answered: string[]; missing: string[]; missingFlags: Array<[string, string[]]> };

/** A name counts only if all its words lead to a command. `issue link` as the default verb's argument would not. */
export async function coverageOf(app: Group, theirs: OfficialCommand[]): Promise<Coverage> {
  const coverage: Coverage = { answered: [], missing: [], missingFlags: [] };
  for (const { path, flags, aliases = {} } of theirs.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
    const name = path.replace(/^sentry /, "");
    const { route, left } = follow(app, name.split(" "));
    if (left.length > 0 || !("load" in route)) {
      coverage.missing.push(name);
      continue;
    }
    coverage.answered.push(name);
    const own = flagsBySpelling({ ...globalFlags, ...(await (route as Leaf).load()).flags });
    const spellings = [
      ...flags.map((flag) => `--${flag.name}`),
      ...Object.keys(aliases).map((each) => `-${each}`),
    ];
    const lacking = spellings.filter((spelling) => !own.has(spelling));
    if (lacking.length > 0) coverage.missingFlags.push([name, lacking]);
  }
  return coverage;
}

const listed = (names: string[]) => names.map((name) => `\`${name}\``).join(", ");

/** Throws if a missing command has no advice. */
export function formatCoverage(
  { answered, missing, missingFlags }: Coverage,
  advice: Record<string, string>,
): string {
  const keyOf = (name: string) =>
    Object.keys(advice)
      .filter((key) => `${name} `.startsWith(`${key} `))
      .sort((a, b) => b.length - a.length)[0];
  const unadvised = missing.filter((name) => !keyOf(name));
  if (unadvised.length > 0)
    throw new Error(`Say in script/compat/advice.ts what to use in place of: ${unadvised.join(", ")}`);
  return [
    `Of its ${answered.length + missing.length} commands, ${answered.length} are answered here by the same name. These ${missing.length} are not, and each has what to use instead:`,
    "",
    ...[...Map.groupBy(missing, keyOf)].map(([key, names]) => `- ${listed(names)} → ${advice[key]}`),
    "",
    "The others take all of its flags, but for these:",
    "",
    ...missingFlags.map(([name, flags]) => `- \`${name}\`: ${listed(flags)}`),
  ].join("\n");
}
