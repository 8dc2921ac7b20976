import { expect, test } from "bun:test";
import { withhold } from "../../../src/lib/event/withhold.ts";

test.each([
  { account: { login: { password: "hunter2" } } },
  { credentials: { primary: ["hunter2"] } },
  { accessToken: "hunter2", DB_PASSWORD: "hunter2", "x-api-key": "hunter2", PHPSESSID: "hunter2" },
  { headers: [["Authorization", "hunter2"]], cookies: [["theme", "hunter2"]] },
  { tags: [{ key: "client_secret", value: "hunter2" }] },
  { argv: ["migrate", "--password", "hunter2", "--token=hunter2"] },
  '{"user":{"password":"a b hunter2"}}',
  '"{\\"password\\":\\"hunter2\\"}"',
  "<Login user='ann' password='hunter2'>",
  '{:api_key=>"hunter2"}',
  "GET https://shop.example.com/?page=2&access_token=hunter2#id_token=hunter2",
  "login?user[password]=hunter2",
  "postgres://shop:hunter2@db.example.com/shop",
  "Refused Authorization: Bearer hunter2",
  "Cookie: theme=dark; cart=hunter2",
  "password: hunter2",
  "-----BEGIN RSA PRIVATE KEY-----\nhunter2\n-----END RSA PRIVATE KEY-----",
  `ghp_hunter2${"a".repeat(30)}`,
  { context: [[3, 'const secret = "hunter2";']] },
])("%j loses its credential", (data) => {
  const text = JSON.stringify(withhold(data));
  expect(text).toContain("[withheld]");
  expect(text).not.toContain("hunter2");
});

test.each([
  { author: "Ann", authority: "tax", tokenizer: "bpe", max_tokens: 10, passenger: "Bo", key: "cart:7" },
  { token_type: "bearer", password_length: 3, session_count: 2, authenticated: false },
  { token: null, password: "", api_key: "None", secret: "[Filtered]" },
  "SyntaxError: Unexpected token: punc",
  "ExpiredToken: The token has expired\n    at check (auth.js:12:5)",
  "Basic authentication failed for the Bearer Token",
  "SELECT * FROM users WHERE token = $1 AND password = ? AND secret = %s",
  "https://shop.example.com:8443/a@b",
  { context: [[3, "login(password=password, token=read_token())"]] },
])("%j is left as it is", (data) => {
  expect(withhold(data)).toEqual(data);
});
