// Credentials inside a text: by their shape, or by the name that stands before them.

import { looksRandom, mayNameKey, namesCredential } from "./credential-names.ts";

export const WITHHELD = "[withheld]";

/** That a credential is missing is often the bug. */
export const NO_VALUE = /^(|\[Filtered\]|\[withheld\]|None|nil|null|<?undefined>?|[Tt]rue|[Ff]alse|''|"")$/;

const KNOWN_SHAPES = [
  /-----BEGIN [A-Z ]*PRIVATE KEY-----.*?(-----END [A-Z ]*-----|$)/gs,
  /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/g,
  /\b(sntry[a-z]_|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|[sr]k_(live|test)_|sk-|whsec_|SG\.|AKIA|AIza)[\w+/=-]{16,}(\.[\w-]{16,})?/g,
  /(?<=\b(Bearer|Basic) )(?=[a-z]*[\dA-Z_.+/=-])(?![A-Z][a-z]+\b)[\w.~+/=-]{6,}/g,
  /(?<=\bcookie: )[\w.-]+=.*/gi,
  /(?<=:\/\/[^\s/:@]{0,100}:)[^\s/]{1,200}(?=@)/g,
  // Addresses that are their own key: Telegram's bots, and the webhooks of Slack and Discord.
  /(?<=\/bot\d{6,12}:|hooks\.slack\.com\/services\/|\/api\/webhooks\/\d{6,24}\/)[\w/-]{20,}|(?<=[?&]key=)[\w-]{16,}/g,
];

/** What joins a name to its value. */
const JOINTS = [
  // In JSON, a query, a log line or a language's own print of an object. In code a type may stand between.
  String.raw`\]?(?:\\?["'])?\]?\s{0,3}(?::\s?\w{1,20}\s=|=>|[:=](?![:=])|%3[Dd])\s{0,3}`,
  // A flag's value, in a command line or in a list of its words.
  String.raw`(?<=--[\w-]{2,62})(?:\\?["'],\s?| (?!-))`,
  // XML, and a form that is sent in parts.
  String.raw`(?<=<[\w.:-]{2,64})>(?=[^<]{1,500}</)|"\r?\n\r?\n`,
  // The default for a variable of the environment.
  String.raw`(?<=\(["'][A-Z_\d]{2,64})["'],\s?|["']?[)\]]?\s(?:\|\||\?\?|or)\s(?=["'])`,
];
const NAMED = new RegExp(String.raw`(?<![\w.-])([\w.-]{2,64})(${JOINTS.join("|")})`, "g");
const QUOTED = /^(?<opening>[bfr]?(?<mark>\\?["'`]))(?<value>(?:\\[^"'`]|(?!\k<mark>).)*)/s;
const BARE = /^(?<value>(?:(?:Bearer|Basic|Token) )?[^\s&,;"'`<>(){}[\]]+)/;
/** A parameter of a query or a format, or a scheme whose value is gone already. */
const PLACEHOLDER = /^(\?|\$\d*|%s?|Bearer|Basic)$/;
/** Source comes line by line, so the body of a private key stands without its first line. */
const LINE_OF_A_KEY = /^(\s*["'`]?)(?=[A-Za-z+/]*\d)[A-Za-z\d+/]{48,}={0,2}(?=(\\n)?["'`]?[\s+,;]*$)/;

/** Prose has colons too: "Unexpected token: punc", "Invalid password: too short", "at auth.js:12". */
function isProse(name: string, rest: string): boolean {
  const isOrdinary = /^(token|auth|authentication|session|signature|pass)$|\.[a-z]{1,4}$/i.test(name);
  return isOrdinary || /^(?!Bearer|Basic|Token)[A-Z]?[a-z]+ [a-z]/.test(rest);
}

/** In source code a bare value is an expression, so only a literal is withheld. An explanation quotes both code and data. */
export function withholdInText(given: string, kind: "data" | "source" | "explanation"): string {
  const isSource = kind === "source";
  const text = KNOWN_SHAPES.reduce(
    (rest, shape) => rest.replace(shape, WITHHELD),
    isSource ? given.replace(LINE_OF_A_KEY, `$1${WITHHELD}`) : given,
  );
  let [kept, from] = ["", 0];
  for (const { 0: lead, 1: name = "", 2: joint = "", index } of text.matchAll(NAMED)) {
    const isSure = namesCredential(name);
    if (index < from || !(isSure || mayNameKey(name))) continue;
    const start = index + lead.length;
    const rest = text.slice(start, start + 8192);
    const isCode = isSource || (kind === "explanation" && /[:=] $/.test(joint));
    const mayBeBare = !isCode && !(/:|^ $/.test(joint) && isProse(name, rest));
    const { opening = "", value = "" } =
      (QUOTED.exec(rest) ?? (mayBeBare ? BARE.exec(rest) : null))?.groups ?? {};
    if (NO_VALUE.test(value) || PLACEHOLDER.test(value) || !(isSure || looksRandom(value))) continue;
    kept += `${text.slice(from, start)}${opening}${WITHHELD}`;
    from = start + opening.length + value.length;
  }
  return kept + text.slice(from);
}
