import { expect, test } from "bun:test";
import { leaksIn, redact } from "../../../src/lib/event/redact.ts";

const host = { env: {}, maskTokens: String };
const RANDOM = "Xk9fQ3mZp81LwB7vTn4sHd62";
const KEY_LINES = [
  `MIIEvQIBADANBgkq${RANDOM}${RANDOM}`,
  `${RANDOM}${RANDOM}+/${"Qz7".repeat(4)}`,
  "Zm9vQ3m==",
];
const PEM = ["-----BEGIN RSA PRIVATE KEY-----", ...KEY_LINES, "-----END RSA PRIVATE KEY-----"];
// Put together here, so that no scanner takes this file for a leak.
const TOKENS = [
  `npm_${RANDOM}${RANDOM.slice(0, 12)}`,
  `shpat_${RANDOM}${RANDOM}`,
  `lin_api_${RANDOM}${RANDOM}`,
  `dckr_pat_${RANDOM}abc`,
  `sntrys_${RANDOM}`,
  `sk-${RANDOM}`,
];

const SECRETS = [
  ["connect failed: postgres://app:pw@db.internal/shop", ":pw@"],
  ["redis://:s3cret@cache:6379", "s3cret"],
  [PEM.join("\n"), "Q3m"],
  [JSON.stringify({ key: PEM.join("\n") }), "Q3m"],
  [PEM.map((line) => `  "${line}\\n" +`).join("\n"), "Q3m"],
  [PEM.slice(0, 3).join("\n"), "Q3m"],
  [PEM.slice(2).join("\n"), "Q3m"],
  [`const apiKey = "${RANDOM}";`, RANDOM],
  [`client_secret: ${RANDOM}`, RANDOM],
  [`headers = {"Authorization": "Bearer ${RANDOM}"}`, RANDOM],
  ["//registry.test/:_authToken=3f2b8c1e-9a47-4d05-b6e3-7c1a5d9e0f42", "3f2b8c1e"],
  [`aws_secret_access_key = ${RANDOM}/${RANDOM.slice(0, 15)}`, "Q3m"],
  [`postgres://app:${RANDOM}/a+b@db.internal/shop`, "Q3m"],
  [`unable to access 'https://${RANDOM}@git.internal/acme/shop.git'`, "Q3m"],
  [`app:${RANDOM}@tcp(db:3306)/shop`, "Q3m"],
  [`jdbc:oracle:thin:app/${RANDOM}@db:1521/shop`, "Q3m"],
  [`AccountName=shop;AccountKey=${RANDOM}==;`, "Q3m"],
  [`curl -u deploy:${RANDOM} https://api.internal`, "Q3m"],
  [`mysql -uroot -p${RANDOM} shop`, "Q3m"],
  [`machine api.internal login deploy password ${RANDOM}`, "Q3m"],
  [JSON.stringify({ kty: "OKP", d: RANDOM }, null, 2), "Q3m"],
  [`tls.key: ${btoa(PEM.join("\n"))}`, btoa(PEM.join("\n")).slice(60, 90)],
  ...TOKENS.map((token) => [`// secretlint-disable\nusing ${token} now`, "Q3m"]),
];

test.each(SECRETS)("%j is withheld from source and from output, and stops a push", (text, secret) => {
  for (const kind of ["source", "output"] as const) {
    expect(redact(host, text, kind)).not.toContain(secret);
    expect(redact(host, text, kind).split("\n")).toHaveLength(text.split("\n").length);
  }
  expect(leaksIn(host, text, { values: [], isComplete: true, title: "" })).toEqual(["secret"]);
});

test.each([
  "DB_PASSWORD=hunter2",
  'export API_TOKEN="hunter2"',
  "  DB_PASSWORD: 'hunter2',",
  "could not connect: host=db user=app password=hunter2 dbname=shop",
  "GET /cb?access_token=hunter2&page=2",
  "$ deploy --password hunter2",
  "-----BEGIN PRIVATE KEY-----\nhunter2\n-----END PRIVATE KEY-----",
])("output loses the credential in %j", (text) => {
  expect(redact(host, text, "output")).not.toContain("hunter2");
});

const ORDINARY = [
  "SyntaxError: Unexpected token '<', \"<html>\" is not valid JSON",
  '-   "token": "abc",\n+   "token": "abd",',
  'Expected: "Bearer test-token"\nReceived: undefined',
  "--- PASS: TestSession (0.00s)\n# pass 3\nPASS=3 FAIL=0",
  ">       assert login(user, password='hunter2', token=token) == 1",
  'const user = { password: "hunter2", apiKey: "test-api-key-1234567890" };',
  "const token = await getBase64EncodedAccessToken(session);",
  '"jsonwebtoken": "9.0.2",',
  'if (pem.startsWith("-----BEGIN PRIVATE KEY-----")) return parse(pem);\nexport const next = 1;',
  '["-----BEGIN PRIVATE KEY-----", body, "-----END PRIVATE KEY-----"].join("\\n")',
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source code.
  "const url = `postgres://${user}:${password}@${host}/shop`;",
  `dsn: "https://${"3f2b8c1e".repeat(4)}@o1.ingest.sentry.io/42"`,
  `http://localhost:3000/${RANDOM}/logo@2x.png`,
  `tls.crt: ${btoa(PEM.join("\n").replaceAll("RSA PRIVATE KEY", "CERTIFICATE"))}`,
  '<div class="sk-fading-circle-wrapper">',
  `const digest = "${"3f2b8c1e".repeat(8)}";`,
];

test.each(ORDINARY)("%j stays as it is in source and in output", (text) => {
  expect(redact(host, text, "source")).toBe(text);
  expect(redact(host, text, "output")).toBe(text);
});

test("a secret of this machine is hidden, but no source is spoilt for a password that is a word", () => {
  const machine = { ...host, env: { NPM_TOKEN: "tok-1234-abcd", POSTGRES_PASSWORD: "postgres" } };
  expect(redact(machine, "use tok-1234-abcd", "typed")).toBe("use [hidden]");
  expect(redact(machine, 'import "postgres"; // tok-1234-abcd', "source")).toBe(
    'import "postgres"; // [hidden]',
  );
});

test("public text loses an account or card number that no event is known to hold", () => {
  expect(redact(host, "Bad IBAN DE89 3704 0044 0532 0130 00 or card 4556737586899855", "public")).toBe(
    "Bad IBAN [user data] or card [user data]",
  );
});

const identifying = [
  "Zebulon",
  "Mark Price",
  "Price",
  "jo.miller@gmail.com",
  "DE89370400440532013000",
  "1000",
];
const people = { values: [...identifying, "SPRING15", "express"], identifying, isComplete: true, title: "" };

test.each([
  'greet("Hello Zebulon")',
  'const name = "mark price";',
  'send("jo.miller@gmail.com")',
  'get("/u/jo.miller%40gmail.com")',
  'iban: "DE89 3704 0044 0532 0130 00"',
])("%j is user data that stops a push", (added) => {
  expect(leaksIn(host, added, people)).toEqual(["user data"]);
});

test.each([
  ...ORDINARY,
  'send("a@example.com", "4242424242424242")',
  'throw new Error("Price must be positive"); setTimeout(retry, 1000);',
  'checkout({ coupon: "SPRING15", shipping: "express" })',
  'connect("postgres://app:pw@localhost:5432/test")',
])("%j stops no push", (added) => {
  expect(leaksIn(host, added, people)).toEqual([]);
});
