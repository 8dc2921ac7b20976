// How the Rust command line is declared. Each option says what becomes of it, so that none is dropped unseen.
import { CliError } from "../../../lib/base/errors.ts";
import type { FlagInputs, Session } from "./session.ts";

export type Option = {
  /** As help shows it: `-p, --project <PROJECT>...`. Dots mean that it may repeat. */
  syntax: string;
  name: string;
  short: string | undefined;
  takesValue: boolean;
  repeats: boolean;
  /** Help lists only those that have one. */
  brief?: string;
  /** The flag of our own command that gets it as it is. */
  passedAs?: string;
};

/** What was typed. Options go by their long names. */
export type Line = {
  args: string[];
  has(name: string): boolean;
  all(name: string): string[];
  one(name: string): string | undefined;
  passed: FlagInputs;
};

/** The options of a group hold for all that is below it. */
export type Group = {
  brief?: string;
  options?: readonly Option[];
  commands: Record<string, Node>;
  /** Whether a version may stand before the verb, as in `releases deploys 2.4.0 new`. */
  takesVersion?: true;
};

export type Verb = {
  brief?: string;
  options?: readonly Option[];
  /** As help shows them: `<REQUIRED>`, `[OPTIONAL]`, either with dots, and `--` where that must stand. */
  args?: string;
  run(session: Session, line: Line): Promise<void>;
};

/** A command of Rust's that has no counterpart here, with what to do instead. */
export type Lacking = { brief?: undefined; options?: undefined; lacking: string };

export type Node = Group | Verb | Lacking;

/** An option that the command's `run` reads. */
export function option(syntax: string, brief?: string): Option {
  const [, short, name = "", value, dots] = /^(?:-(\w), )?--([\w-]+)( <.+>)?(\.\.\.)?$/.exec(syntax) ?? [];
  return { syntax, name, short, takesValue: Boolean(value), repeats: Boolean(dots), brief };
}

/** An option that means what a flag of ours does: the one of the same name, unless `key` names another. */
export function passed(syntax: string, brief: string | undefined, key?: string): Option {
  const declared = option(syntax, brief);
  return { ...declared, passedAs: key ?? declared.name.replace(/-(.)/g, (_, next) => next.toUpperCase()) };
}

/** Options that change no result in Rust either. */
export const inert = (...syntaxes: string[]) => syntaxes.map((syntax) => option(syntax));

export const lacking = (instead = "Use the Rust sentry-cli for this step."): Lacking => ({
  lacking: instead,
});

/** The same command under a name that help does not list. */
export const unlisted = <T extends Node>(node: T): T => ({ ...node, brief: undefined });

export const misuse = (message: string, hint?: string) => new CliError("usage", message, hint);

export const orgOption = option("-o, --org <ORG>", "The organization's slug or id");
export const projectOptions = [orgOption, option("-p, --project <PROJECT>...", "A project's slug or id")];
export const releaseOption = option("-r, --release <RELEASE>", "The release; else SENTRY_RELEASE");
export const waitOptions = [
  passed("--wait", "Wait until Sentry has processed the upload"),
  passed("--wait-for <SECS>", "Wait, but at most this long"),
];

/** Our own commands would read `acme/2.4.0` as an organization and a version. */
export function checkedVersion(version = ""): string {
  if (version && version === version.trim() && !/[/\\\p{Cc}]|^\.\.?$/u.test(version)) return version;
  throw misuse(
    `"${version}" cannot be a release's version.`,
    "Give one with no slash, tab or line break, and no space at either end.",
  );
}
