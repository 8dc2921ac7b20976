import { withoutLookAlikes } from "../../../lib/account/rc-file.ts";
import { CliError } from "../../../lib/base/errors.ts";

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };
/** The address under a name that nothing reads. Skipping it would send the file's token to sentry.io. */
const STRAY_URL = /^(export\s+)?["']?((sentry|default)[._-]|defaults[_-])?url["']?(\s|=|:|$)/i;

/** `number` is that of its first line. */
type Entry = { parts: string[]; number: number };

/** A line that ends in an odd number of backslashes goes on. */
function logicalLines(text: string): Entry[] {
  const entries: Entry[] = [];
  let goesOn = false;
  for (const [index, written] of text.split(/\r\n|[\r\n]/).entries()) {
    const line = written.trimStart();
    if (!goesOn && /^([#!;]|$)/.test(line)) continue;
    if (!goesOn) entries.push({ parts: [], number: index + 1 });
    goesOn = line.endsWith("\\") && line.replaceAll("\\\\", "").endsWith("\\");
    entries.at(-1)?.parts.push(goesOn ? line.slice(0, -1) : line);
  }
  return entries;
}

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** Java's properties, of which the last value of a key wins. Errors never quote a line, as it may hold a token. */
export function parseProperties(text: string, path: string): Map<string, string> {
  const found = new Map<string, string>();
  for (const { parts, number } of logicalLines(withoutLookAlikes(text))) {
    const entry = parts.join("");
    const refusal = (problem: string, hint: string) =>
      new CliError("configuration", `Line ${number} of ${path} ${problem}.`, hint);
    if (entry.includes("\0")) throw refusal("is not UTF-8 or UTF-16 text", "Save the file as UTF-8.");
    if (entry.startsWith("["))
      throw refusal(
        "is a [section], which only .sentryclirc has",
        "Write each key as in `defaults.org=acme`.",
      );
    if (STRAY_URL.test(entry))
      throw refusal("names a server where that has no effect", "Write it as `defaults.url=…`.");
    const [, key = "", value = ""] = /^((?:\\.|[^\s=:\\])*)\s*[=:]?(.*)$/s.exec(entry) ?? [];
    const bare = unescaped(value).trim();
    found.set(unescaped(key).toLowerCase(), /^["'“‘](.*)["'”’]$/.exec(bare)?.[1] ?? bare);
  }
  return found;
}
