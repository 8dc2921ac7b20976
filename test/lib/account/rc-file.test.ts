import { expect, test } from "bun:test";
import { parseRcFile } from "../../../src/lib/account/rc-file.ts";
import { decodeText } from "../../../src/lib/base/files.ts";

const TOKEN = "sntrys_eyJv+cmc/iOiJ9==_c2VjcmV0";
const PLAIN = `[defaults]\nurl=https://sentry.example.com/\norg=acme\nproject=my_app\n\n[auth]\ntoken=${TOKEN}\n`;
const read = (content: string | Buffer) =>
  parseRcFile(decodeText(Buffer.from(content)), "/repo/.sentryclirc");

test.each(
  Object.entries({
    "plain text": PLAIN,
    "a byte-order mark and CRLF": `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`,
    "CR alone": PLAIN.replaceAll("\n", "\r"),
    "UTF-16": Buffer.from(`\ufeff${PLAIN}`, "utf16le"),
    "UTF-16, big-endian": Buffer.from(`\ufeff${PLAIN}`, "utf16le").swap16(),
    "a Latin-1 comment": Buffer.from(`; f\xfcr alle\n${PLAIN}`, "latin1"),
    "spaces and capitals": PLAIN.replace(/^(\w+)=/gm, (_, key) => `\t${key.toUpperCase()}\u00a0= `).replace(
      "[auth]",
      " [ Auth ]",
    ),
    "quotes and comments": PLAIN.replace(/=(.+)/g, '="$1" # why').replace("]", "] ; ours"),
    "full-width and zero-width characters": PLAIN.replace("=acme", "＝ａｃｍｅ\u200b"),
    "curly quotes": PLAIN.replace(/=(.+)/g, "=“$1”"),
    "bare values and comments": PLAIN.replace(/=.+/g, "$& ; why"),
    "colons and export": PLAIN.replace(/^(\w+)=/gm, "export $1: "),
    "dotted keys": PLAIN.replace(/\[.*\n/g, "")
      .replace(/^(url|org|project)/gm, "defaults.$1")
      .replace("token", "auth.token"),
    "keys of other tools": `${PLAIN}dsn=https://key@example.com/1\n[http]\nproxy_url=http://proxy\n[log]\nlevel=debug`,
  }),
)("reads a file with %s", (_what, content) => {
  expect(read(content)).toEqual({
    url: "https://sentry.example.com/",
    org: "acme",
    project: "my_app",
    token: TOKEN,
  });
});

test.each([
  [PLAIN.replace("[defaults]", "[default]"), "Line 2 of /repo/.sentryclirc sets url under [default]"],
  [PLAIN.replace("[defaults]\n", ""), "sets url before any section"],
  [PLAIN.replace("[auth]\n", ""), "sets token under [defaults]"],
  [PLAIN.replace("org=", "organization="), "sets organization"],
  [`export SENTRY_AUTH_TOKEN=${TOKEN}`, "sets SENTRY_AUTH_TOKEN"],
  [PLAIN.replace("[auth]", "[auth"), "Line 6 of /repo/.sentryclirc is neither"],
  [PLAIN.replace("url=", "url=\n"), "Line 3 of /repo/.sentryclirc is neither"],
  [PLAIN.replace("token=", "token=\n"), "Line 8 of /repo/.sentryclirc is neither"],
  [PLAIN.replace("token=", 'token="'), "stray quote"],
  [PLAIN.replace("acme", "acme\norg=globex"), "gives org a second value"],
  [Buffer.from([...PLAIN].flatMap((each) => [each.charCodeAt(0), 0, 0, 0])), "not UTF-8 or UTF-16"],
])("refuses a file that could be misread (%#), without quoting the token", (content, cause) => {
  expect(() => read(content)).toThrow(cause);
  expect(() => read(content)).not.toThrow("eyJv");
});
