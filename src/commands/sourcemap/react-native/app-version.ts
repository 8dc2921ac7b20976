// The release that Sentry's SDK reports for an iOS app, worked out as Xcode fills in its Info.plist.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { parse } from "plist";
import { CliError, messageOf } from "../../../lib/base/errors.ts";
import { decodeText } from "../../../lib/base/files.ts";
import type { Env, Host } from "../../../lib/base/host.ts";
import { isRecord } from "../../../lib/base/json.ts";
import { findProgram } from "../../../lib/base/programs.ts";

type CommandHost = Pick<Host, "env" | "cwd" | "signal">;

/** Where Info.plist lacks a key, Xcode generates it from this build setting. */
const SETTINGS = {
  CFBundleIdentifier: "PRODUCT_BUNDLE_IDENTIFIER",
  CFBundleShortVersionString: "MARKETING_VERSION",
  CFBundleVersion: "CURRENT_PROJECT_VERSION",
};

const OPERATORS = new Map<string, (value: string) => string>([
  ["lower", (value) => value.toLowerCase()],
  ["upper", (value) => value.toUpperCase()],
  ["rfc1034identifier", (value) => value.replace(/[^a-z\d.-]/gi, "-")],
  ["identifier", (value) => value.replace(/\W/g, "_")],
  ["c99extidentifier", (value) => value.replace(/[^\p{L}\d_]/gu, "_")],
]);

const unknown = (reason: string) =>
  new CliError(
    "configuration",
    `The app's release is unknown: ${reason}.`,
    "Set SENTRY_RELEASE and SENTRY_DIST.",
  );

/** Fills in each `$(NAME)` or `${NAME:operator}`. Xcode has already done so in the settings themselves. */
function expand(template: string, env: Env): string {
  return template.replace(/\$[({]([^(){}]+)[)}]/g, (written, reference: string) => {
    const [name = "", ...operators] = reference.split(":");
    const value = operators.reduce((each, operator) => each && OPERATORS.get(operator)?.(each), env[name]);
    if (value === undefined) throw unknown(`${written} cannot be filled in`);
    return value;
  });
}

async function preprocess({ env, cwd, signal }: CommandHost, path: string): Promise<string> {
  const words = (setting: string) => env[setting]?.split(/\s+/).filter(Boolean) ?? [];
  const args = [
    ...["-E", "-P", "-Wno-trigraphs", ...words("INFOPLIST_OTHER_PREPROCESSOR_FLAGS")],
    ...words("INFOPLIST_PREPROCESSOR_DEFINITIONS").map((definition) => `-D${definition}`),
    ...(env.INFOPLIST_PREFIX_HEADER ? ["-include", env.INFOPLIST_PREFIX_HEADER] : []),
    ...["-x", "c", path],
  ];
  const compiler = findProgram("cc", env);
  if (!compiler)
    throw new CliError("configuration", `${path} needs cc, which is not installed.`, "Add cc to PATH.");
  return (await promisify(execFile)(compiler, args, { cwd, env, signal })).stdout;
}

async function readInfoPlist(host: CommandHost, mayPreprocess: boolean): Promise<Record<string, unknown>> {
  const { INFOPLIST_FILE, INFOPLIST_PREPROCESS, PROJECT_DIR = "" } = host.env;
  if (!INFOPLIST_FILE) return {};
  const cwd = resolve(host.cwd, PROJECT_DIR);
  const path = resolve(cwd, expand(INFOPLIST_FILE, host.env));
  const isPreprocessed = INFOPLIST_PREPROCESS === "YES";
  if (isPreprocessed && !mayPreprocess) throw unknown(`${path} needs --allow-xcode-infoplist-preprocessing`);
  try {
    const bytes = isPreprocessed ? Buffer.from(await preprocess({ ...host, cwd }, path)) : readFileSync(path);
    const plist = parse(bytes.toString("latin1", 0, 6) === "bplist" ? bytes : decodeText(bytes).trimStart());
    if (isRecord(plist)) return plist;
    throw new Error("it holds no dictionary");
  } catch (error) {
    host.signal.throwIfAborted();
    throw unknown(`${path} cannot be read (${messageOf(error).trim()})`);
  }
}

export async function readAppVersion(
  host: CommandHost,
  { mayPreprocess }: { mayPreprocess: boolean },
): Promise<{ release: string; dist: string }> {
  const plist = await readInfoPlist(host, mayPreprocess);
  function valueFor(key: keyof typeof SETTINGS): string {
    const value = expand(String(plist[key] ?? host.env[SETTINGS[key]] ?? ""), host.env).trim();
    if (value) return value;
    throw unknown(`neither Info.plist nor ${SETTINGS[key]} gives ${key}`);
  }
  const dist = valueFor("CFBundleVersion");
  return {
    release: `${valueFor("CFBundleIdentifier")}@${valueFor("CFBundleShortVersionString")}+${dist}`,
    dist,
  };
}
