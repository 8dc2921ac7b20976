// The parsers that we wrote, each with a valid input and the pieces from which its inputs are made.

import { envelopeOfBytes, envelopeOfJson } from "../../src/commands/event/lib/envelope.ts";
import { withoutOperators } from "../../src/commands/issue/lib/search/query.ts";
import {
  issuesNamedIn,
  requestNumberIn,
  trailersIn,
} from "../../src/commands/issue/lib/track/commit-messages.ts";
import { crontabFault } from "../../src/commands/monitor/lib/crontab.ts";
import { parseProperties } from "../../src/frontends/sentry-cli/lib/properties.ts";
import { parseRcFile } from "../../src/lib/account/rc-file.ts";
import { formatSearch, parseSearch } from "../../src/lib/api/dialect/glitchtip-query.ts";
import { MAX_URL_LENGTH } from "../../src/lib/api/request.ts";
import { narrowQuery } from "../../src/lib/api/search.ts";
import { CliError } from "../../src/lib/base/errors.ts";
import { parseJsonText } from "../../src/lib/base/json-text.ts";
import { parseDuration, parsePeriod } from "../../src/lib/base/time.ts";
import { parseFields } from "../../src/lib/command/fields.ts";
import { aboutPeople } from "../../src/lib/event/people.ts";
import { redact } from "../../src/lib/event/redact.ts";
import { parseEventReferences } from "../../src/lib/event/references.ts";
import { createStandIns } from "../../src/lib/event/stand-ins.ts";
import { withholdInText } from "../../src/lib/event/withhold-text.ts";
import { parseDiff } from "../../src/lib/patch/diff.ts";
import { dsnsInSource } from "../../src/lib/resolve/dsn.ts";
import { parseEnvFile } from "../../src/lib/resolve/env-file.ts";
import { parseReference } from "../../src/lib/resolve/reference.ts";
import { parseTarget } from "../../src/lib/resolve/target.ts";

/** `longest` is the length above which it does not read an input at all. */
type Parser = { parse(text: string): unknown; valid: string; pieces: string[]; longest?: number };

const ANYWHERE = ["a", "1", " ", "\n", "\r\n", "\\", '"', "'", "\0", "é", "\ud83d"];
const NAMES = [..."/-#:@<>()[]`.,%?*", "SHOP-4K", "https://sentry.io/", "issues/", "9f3c2a1b"];
const SEARCH = [..."()[]:,!*", " OR ", " AND ", "level:error"];
const ENVELOPE = [..."{}[],:-", '"event_id":', '{"type":"event"}\n'];
const SETTINGS = [..."[]=;#:\t\ufeff", "[auth]", "token", "export "];

export const PARSERS: Record<string, Parser> = {
  "a crontab": {
    parse: (text) => crontabFault(text.split(/\s+/)),
    valid: "*/15 9-17 1,L JAN-JUN MON#2",
    pieces: [..."*/,-#LW?09", "MON", "JAN"],
  },
  "a search for GlitchTip": {
    parse: (text) => formatSearch(parseSearch(text)),
    valid: 'TypeError: rate shop:"eu west" is:unresolved',
    pieces: SEARCH,
    longest: MAX_URL_LENGTH,
  },
  "an issue's reference": {
    parse: parseReference,
    valid: "https://acme.sentry.io/issues/7001234/?project=1",
    pieces: NAMES,
  },
  "an event's reference": {
    parse: (text) => parseEventReferences([text]),
    valid: "acme/SHOP-4K",
    pieces: NAMES,
  },
  "a target": { parse: parseTarget, valid: "acme/shop,web", pieces: NAMES },
  "an issue search": {
    parse: withoutOperators,
    longest: MAX_URL_LENGTH,
    valid: 'level:error OR level:"fatal"',
    pieces: SEARCH,
  },
  "a narrowed search": {
    parse: (text) => narrowQuery("trace:1", text),
    valid: "a OR (b AND c)",
    pieces: SEARCH,
  },
  "credentials in a text": {
    parse: (text) => [
      redact({ env: {}, maskTokens: String }, text, "public"),
      withholdInText(text, "code"),
      withholdInText(text, "output"),
    ],
    valid: "deploy --token abc to https://jo:pw@example.com/?key=1 as jo@example.com",
    pieces: [..."-:=@/<>(.", "token", "--token ", "://", "2a02:", "%3D", "\r\n\r\n"],
  },
  "people in a value": {
    parse: (text) => {
      const standIns = createStandIns();
      standIns.learn({ customer: text });
      return [aboutPeople({ customer: text }), standIns.replace(text)];
    },
    valid: "Customer(name='Jo Miller', id=7)",
    pieces: [..."<>:&=A", "=>", "<User: ", "\n\n", "content-disposition:", '\\"', "(ab)=(", "', "],
  },
  "a commit's message": {
    parse: (text) => [issuesNamedIn(text), requestNumberIn(text), trailersIn(text, "Doubt")],
    valid: "Guard it (#12)\n\nFixes [SHOP-4K](x), WEB-1\nDoubt: none",
    pieces: [..."-[(#A1", "](", "Fixes ", "https://a/", 'Revert "'],
  },
  "a diff": {
    parse: parseDiff,
    valid: "--- a/x\n+++ b/x\n@@ -1,2 +1,2 @@ f()\n a\n-b\n+c\n",
    pieces: [
      "@@ -1 +1 @@\n",
      "@@ -",
      "+",
      "-",
      ",",
      "-a\n+b\n",
      "\\ No newline at end of file\n",
      "99999999999",
    ],
  },
  ".sentryclirc": {
    parse: (text) => parseRcFile(text, "rc"),
    valid: "[auth]\ntoken = abc\n[defaults]\norg=acme\n",
    pieces: SETTINGS,
  },
  "sentry.properties": {
    parse: (text) => parseProperties(text, "sentry.properties"),
    valid: "defaults.url=https\\://a.example/\nauth.token = abc\n",
    pieces: [...SETTINGS, "!", "\\\n", "\\u00", "url"],
  },
  "an envelope": {
    parse: (text) => envelopeOfBytes(Buffer.from(text), "input", undefined),
    valid: '{}\n{"type":"event"}\n{"message":"a"}\n',
    pieces: ENVELOPE,
  },
  "an event's file": {
    parse: (text) => envelopeOfJson(Buffer.from(text), "input", { warn() {}, debug() {} }),
    valid: '{"message":"a","timestamp":"2026-11-01T09:30:00Z"}',
    pieces: ENVELOPE,
  },
  ".env": { parse: parseEnvFile, valid: 'export SENTRY_DSN="https://k@h/1" # live\n', pieces: SETTINGS },
  "source with a DSN": {
    parse: dsnsInSource,
    valid: 'dsn: "https://abc@o1.ingest.sentry.io/2"',
    pieces: [..."@/.#*", "https://", "//", "/*"],
  },
  JSON: {
    parse: (text) => parseJsonText(text, "input", ""),
    valid: '{"a":[1,"b"]}',
    pieces: [..."{}[],:“", "NaN", "//"],
  },
  "--fields": { parse: (text) => parseFields([text]), valid: "id,count_if(a,b),c.d", pieces: [..."(),."] },
  "a duration": { parse: (text) => parseDuration(text, "--timeout"), valid: "1h30m", pieces: [..."hms."] },
  "a period": {
    parse: (text) => parsePeriod(text, "--period"),
    valid: "2026-11-01..2026-11-30",
    pieces: [..."<>=-.Td", "2026-11-01"],
  },
};

export const piecesOf = ({ pieces }: Parser) => [...pieces, ...ANYWHERE];

/** Whether the input was taken. A refusal is fine, and any other exception is a crash. */
export function accepts({ parse }: Parser, text: string): boolean {
  try {
    parse(text);
    return true;
  } catch (error) {
    if (error instanceof CliError) return false;
    throw error;
  }
}
