// Keeps credentials from a model. Sentry's own scrubber can be turned off, and other servers have none.

import { isRecord } from "../base/json.ts";
import { wordsOf } from "../base/text.ts";

const WITHHELD = "[withheld]";

/** Matched against a name's words, so that `author` and `tokenizer` pass. */
const CREDENTIAL =
  /(passw(or)?ds?|passphrase|passcode|secrets?|token|credentials?|cookies?|sess(ion)? ?id|(api|private|access|secret|signing|encryption|license|master|subscription) ?keys?)\b|\b(o?auth|authorization|authentication|bearer|pass|pwd|session|sid|signature|sig|jwt|[cx]srf|otp|cv[cv]|card number|(access|refresh|api) tokens)\b/;
/** `token_type` and `password_length` tell about a credential, and are none. */
const ABOUT_ONE =
  / (count|type|kind|length|size|name|method|provider|scheme|ur[il]|path|at|in|expiry|expires|ttl|timeout|duration|status|state|error|exception|field|user id)$/;
/** That a credential is missing is often the bug. */
export const NO_VALUE = /^(|\[Filtered\]|\[withheld\]|None|nil|null|<?undefined>?|[Tt]rue|[Ff]alse|''|"")$/;

function namesCredential(name: string): boolean {
  const words = wordsOf(name);
  return CREDENTIAL.test(words) && !ABOUT_ONE.test(words);
}

const KNOWN_SHAPES = [
  /-----BEGIN [A-Z ]*PRIVATE KEY-----.*?(-----END [A-Z ]*-----|$)/gs,
  /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/g,
  /\b(sntry[a-z]_|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|[sr]k_(live|test)_|sk-|whsec_|AKIA|AIza)[\w+/=-]{16,}/g,
  /(?<=\b(Bearer|Basic) )(?=[a-z]*[\dA-Z_.+/=-])(?![A-Z][a-z]+\b)[\w.~+/=-]{6,}/g,
  /(?<=\bcookie: )[\w.-]+=.*/gi,
  /(?<=:\/\/[^\s/:@]{0,100}:)[^\s/@]{1,200}(?=@)/g,
];

/** A name and what joins it to its value, in JSON, a query, a log line or a language's own print of an object. */
const NAMED = /(?<![\w.-])([\w.-]{2,64})\]?(?:\\?["'])?\]?(\s{0,3}(?:=>|[:=](?![:=]))\s{0,3})/g;
const QUOTED = /^(b?\\?["'`])((?:\\[^"'`]|(?!\1).)*)/s;
const BARE = /^()((?:(?:Bearer|Basic|Token) )?[^\s&,;"'`<>(){}[\]]+)/;
/** A parameter of a query or a format, or a scheme whose value is gone already. */
const PLACEHOLDER = /^(\?|\$\d*|%s?|Bearer|Basic)$/;
/** Prose has colons too: "Unexpected token: punc", "Invalid password: too short", "at auth.js:12". */
function isProse(name: string, rest: string): boolean {
  const isOrdinary = /^(token|auth|authentication|session|signature|pass)$|\.[a-z]{1,4}$/i.test(name);
  return isOrdinary || /^(?!Bearer|Basic|Token)[A-Z]?[a-z]+ [a-z]/.test(rest);
}

/** In source code a bare value is an expression, so only a literal is withheld. */
function withholdInText(given: string, isSource: boolean): string {
  const text = KNOWN_SHAPES.reduce((rest, shape) => rest.replace(shape, WITHHELD), given);
  let [kept, from] = ["", 0];
  for (const { 0: lead, 1: name = "", 2: joint = "", index } of text.matchAll(NAMED)) {
    if (index < from || !namesCredential(name)) continue;
    const start = index + lead.length;
    const rest = text.slice(start, start + 8192);
    const mayBeBare = !isSource && !(joint.includes(":") && isProse(name, rest));
    const [, quote = "", value = ""] = QUOTED.exec(rest) ?? (mayBeBare ? BARE.exec(rest) : null) ?? [];
    if (NO_VALUE.test(value) || PLACEHOLDER.test(value)) continue;
    kept += `${text.slice(from, start)}${quote}${WITHHELD}`;
    from = start + quote.length + value.length;
  }
  return kept + text.slice(from);
}

const isName = (value: unknown) =>
  typeof value === "string" && /^[\w.'[\]-]{2,64}$/.test(value) && namesCredential(value);

/** Below a credential's name only the shape is kept. */
function hide(value: unknown): unknown {
  if (Array.isArray(value))
    return value.map((each) =>
      Array.isArray(each) && each.length === 2 ? [each[0], hide(each[1])] : hide(each),
    );
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, hide(each)]));
  return value === undefined || NO_VALUE.test(String(value)) ? value : WITHHELD;
}

function withholdIn(value: unknown): unknown {
  if (typeof value === "string") return withholdInText(value, false);
  if (Array.isArray(value)) {
    const [first, second] = value;
    const isSourceLine = value.length === 2 && typeof first === "number" && typeof second === "string";
    if (isSourceLine) return [first, withholdInText(second, true)];
    // A header is a pair, and in a command line a value follows its flag.
    return value.map((each, index) => (isName(value[index - 1]) ? hide(each) : withholdIn(each)));
  }
  if (!isRecord(value)) return value;
  // A tag is `{ key, value }`.
  const isPair = isName(value.key ?? value.name);
  const entries = Object.entries(value).map(([key, each]) => [
    key,
    namesCredential(key) || (isPair && key === "value") ? hide(each) : withholdIn(each),
  ]);
  return Object.fromEntries(entries);
}

/** Plain data with every credential replaced, at any depth: by its name, or in a text by its shape. */
export function withhold<T>(data: T): T {
  return withholdIn(data) as T;
}
