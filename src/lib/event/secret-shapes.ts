// Secrets that are known by their shape alone: tokens, private keys, and the passwords of URLs.

import { rules } from "@secretlint/secretlint-rule-preset-recommend";
import { looksRandom } from "./credential-names.ts";

export const WITHHELD = "[withheld]";

type Range = readonly [start: number, end: number];

/** As much of secretlint's interface as its rules for tokens use. Its own runner is asynchronous, and they are not. */
type Rule = {
  meta: { id: string };
  create(
    context: { createTranslator(): () => string; report(finding: { range: Range }): void },
    options: object,
  ): { file(source: { content: string; filePath: string }): void };
};

/**
 * The rules for URLs, keys and AWS mark more or less than the secret, so ours do their work. That for GCP reads files.
 * `filter-comments` would let the text itself switch the scan off.
 */
const UNUSED_RULES = /-(basicauth|database-connection-string|privatekey|aws|gcp|filter-comments)$/;
const TOKEN_RULES = (rules as readonly Rule[]).filter(({ meta }) => !UNUSED_RULES.test(meta.id));

function withoutKnownTokens(text: string): string {
  // Most strings of an event are too short to hold one.
  if (!/[\w.+/-]{20}/.test(text)) return text;
  const ranges: Range[] = [];
  const context = {
    createTranslator: () => () => "",
    report: ({ range }: { range: Range }) => void ranges.push(range),
  };
  for (const rule of TOKEN_RULES) rule.create(context, {}).file({ content: text, filePath: "text" });
  let [kept, from] = ["", 0];
  for (const [start, end] of ranges.sort(([a], [b]) => a - b)) {
    if (start >= from) kept += text.slice(from, start) + WITHHELD;
    from = Math.max(from, end);
  }
  return kept + text.slice(from);
}

/** What secretlint lacks, or knows only at its full length, which Sentry may have cut. */
const OTHER_TOKENS = [
  /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/g,
  /\b(sntry[a-z]_|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|[sr]k_(live|test)_|whsec_|AKIA|AIza)[\w+/=-]{16,}(\.[\w-]{16,})?/g,
  // Addresses that are their own key: Telegram's bots, and the webhooks of Slack and Discord.
  /(?<=\/bot\d{6,12}:|hooks\.slack\.com\/services\/|\/api\/webhooks\/\d{6,24}\/)[\w/-]{20,}/g,
];
/** These beginnings are also those of ordinary names, such as the class `sk-fading-circle`. */
const TOKEN_IF_RANDOM =
  /\b(?:sk-|SG\.)[\w+/=-]{16,}(?:\.[\w-]{16,})?|(?<=\b(?:Bearer|Basic) )[\w.~+/=-]{16,}/g;

const URL_PASSWORD = /(?<=:\/\/[^\s/:@]{0,100}:)[^\s/]{1,200}(?=@)/g;
/** Places where a generated password stands with no name before it. A word there is more likely something else. */
const PASSWORD_IF_RANDOM = [
  // A URL's password with a slash, as base64 has them. After a port, a slash begins the path.
  String.raw`(?<=://[^\s/:@]{0,100}:)(?!\d{1,5}/)[\w+/=-]{16,200}(?=@)`,
  // A token in the place of a URL's user. A DSN, which ends in its project's number, is public.
  String.raw`(?<=://)[\w-]{16,200}(?=@(?![\w.:/-]{1,200}/\d+(?![\w./-])))`,
  // The connection strings of Go's MySQL driver, of Oracle and of Azure.
  String.raw`(?<=\w:)[^\s:@]{16,200}(?=@(?:tcp|unix)\()`,
  String.raw`(?<=\bjdbc:oracle:\w{1,10}:\w{1,64}/)[^\s@]{16,200}(?=@)`,
  String.raw`(?<=\b(?:Account|SharedAccess)Key=)[\w+/=]{16,}`,
  // `curl -u`, `mysql -p` and `.netrc`.
  String.raw`(?<= (?:-u|--user) ["']?[\w.@-]{1,64}:| -p|\bpassword )[\w+/=!@#%^&*~-]{16,}`,
].map((pattern) => new RegExp(pattern, "g"));
/** `${password}`, `$PASSWORD`, `%s` or `<password>`: code that builds a URL. */
const VARIABLE = /^(?:[$#]?\{.*\}|\$\(.*\)|\$[A-Za-z_]+|%(?:\(\w+\))?[sv]|%\w+%|<\w+>|\*+)$/;

const KEY_MARK = /(-----(?:BEGIN|END) [A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----)/;
const BASE64 = /\\[rn]|[A-Za-z\d+/=]{2,}/g;
const LINE_OF_A_KEY = /[A-Za-z\d+/]{40}/;
/** A search or a range of lines shows a key without its marks. PEM wraps at 64 characters, and OpenSSH at 70. */
const WHOLE_LINE = /(?<=^|[\s:+-])[A-Za-z\d+/]{64}(?:[A-Za-z\d+/]{6})?(?=\r?$)/gm;
/** Encrypted keys have headers before their first line. */
const NEAR_MARK = 200;

/** Line by line, so that the lines of a file keep their numbers. Code that only names the marks has no key. */
function withoutPrivateKeys(text: string): string {
  const parts = text.split(KEY_MARK);
  const hide = (body: string, minLength: number) =>
    body.replace(BASE64, (run) => (run.startsWith("\\") || run.length < minLength ? run : WITHHELD));
  const hidden = parts.map((part, index) => {
    if (index % 2 === 1) return part;
    const [isOpened, isClosed] = [parts[index - 1]?.includes("BEGIN"), parts[index + 1]?.includes("END")];
    const isBare = /^(?:\s|\\[rn])[\sA-Za-z\d+/=\\]*$/.test(part);
    const opensKey = isOpened && LINE_OF_A_KEY.test(part.slice(0, NEAR_MARK));
    if (isOpened && isClosed) return isBare || opensKey ? hide(part, 0) : part;
    // Output is often cut in the middle of a key.
    if (opensKey) return hide(part, 16);
    if (!isClosed || !LINE_OF_A_KEY.test(part.slice(-NEAR_MARK))) return part;
    return hide(part, 16).replace(/[A-Za-z\d+/=]{2,15}(?=\s?$)/, WITHHELD);
  });
  return hidden
    .join("")
    .replace(WHOLE_LINE, (line) => (/[a-z]/.test(line) && /[A-Z]/.test(line) ? WITHHELD : line));
}

/** "-----BEGIN " in base64, as Kubernetes keeps keys and certificates. */
const ENCODED_PEM = /LS0tLS1CRUdJTi[A-Za-z\d+/]{40,}={0,2}/g;
/** The private members of a JSON Web Key (RFC 7518). */
const PRIVATE_MEMBER = /(?<=\b(?:[dkpq]|d[pq]|qi)\\?["']?: ?\\?["'])[\w-]{22,}/g;

function withoutEncodedKeys(text: string): string {
  const isKey = (encoded: string) => Buffer.from(encoded.slice(0, 64), "base64").includes("PRIVATE KEY");
  const rest = text.replace(ENCODED_PEM, (found) => (isKey(found) ? WITHHELD : found));
  return /\bkty\b/.test(rest) ? rest.replace(PRIVATE_MEMBER, WITHHELD) : rest;
}

export function withoutSecretShapes(text: string): string {
  const bare = OTHER_TOKENS.reduce(
    (rest, shape) => rest.replace(shape, WITHHELD),
    withoutKnownTokens(withoutPrivateKeys(withoutEncodedKeys(text))),
  );
  return [TOKEN_IF_RANDOM, ...PASSWORD_IF_RANDOM]
    .reduce((rest, shape) => rest.replace(shape, (found) => (looksRandom(found) ? WITHHELD : found)), bare)
    .replace(URL_PASSWORD, (found) => (VARIABLE.test(found) ? found : WITHHELD));
}
