import { expect, test } from "bun:test";
import fc from "fast-check";
import { createStandIns } from "../../../src/lib/event/stand-ins.ts";
import { isValidCard, isValidIban } from "../../../src/lib/event/value-checks.ts";

function replaced<T>(data: T): T {
  const standIns = createStandIns();
  standIns.learn(data);
  return standIns.replace(data);
}

const shapeOf = (text: string) =>
  text
    .replace(/\p{Lu}/gu, "A")
    .replace(/[\p{Ll}\p{Lo}]/gu, "a")
    .replace(/\d/g, "9");

test.each([
  { customer: { name: "Zebulon Quux" } },
  { order: { name: "Zebulon Quux", iban: "x" } },
  { request: { data: { name: "Zebulon" } } },
  { data: '{"billing":{"first_name":"Zebulon"},"photo":"xx' },
  { data: "lastName=Zebulon+Quux&page=2" },
  { data: "user%5Bname%5D=Zebulon" },
  { data: '--a\r\nContent-Disposition: form-data; name="surname"\r\n\r\nZebulon\r\n--a--' },
  { data: "<order><firstName>Zebulon</firstName></order>" },
  { query: [["recipient", "Zebulon"]] },
  { tags: [{ key: "customer.name", value: "Zebulon" }] },
  { vars: { row: "Customer(name='Zebulon Quux', id=7)" } },
  { vars: { row: "Customer(name=Zebulon Quux, id=7)" } },
  { vars: { row: '#<User id: 7, name: "Zebulon">' } },
  { vars: { who: "<User: zebulon>", street: "'12 Zebulon Road'" } },
  { value: "duplicate key: Key (username)=(zebulon) already exists" },
  { value: "duplicate key: Key (shop_id, last_name)=(7, Zebulon) already exists" },
  { message: `INSERT INTO orders ("note", "first_name") VALUES ('Ring (twice), it''s loud', 'Zebulon')` },
  { value: "No mailbox zebulon@quux.org", byMail: { "zebulon@quux.org": 1 } },
  {
    user: { name: "Zebulon Quux" },
    url: "/find?q=Zebulon%20Quux",
    text: "Hi\\nZEBULON!",
    slug: "zebulon-quux",
  },
])("%j loses its person, and keeps its shape", (data) => {
  const [before, after] = [data, replaced(data)].map((each) => JSON.stringify(each));
  expect(after).not.toMatch(/zebulon|quux/i);
  expect(shapeOf(after)).toBe(shapeOf(before));
});

test.each([
  { customer: { id: 88412, plan: "gold", discount: "ten", balance: 120000, created_at: "2026-01-02" } },
  { product: { name: "Blue Mug" }, os: { name: "Linux" }, file_name: "Report", coupon: "SPRING15" },
  { user: { username: "admin", email: null, name: "" }, url: "/admin/orders" },
  { value: "connect ECONNREFUSED 10.0.0.7:5432", address: "10.0.0.7", ua: "Chrome/120.0.6099.71" },
  { value: "git@github.com:acme/shop icon@2x.png react@18.2.0 at 1767168296000" },
  { shipping: "express", billing: "monthly", email_verified: "pending", mobile: true },
  {
    query: "SELECT * FROM users WHERE email = $1 AND last_name = ? AND phone = :phone AND city = users.city",
  },
  { query: "INSERT INTO users (email, first_name, city) VALUES (@p0, DEFAULT, $2)" },
  { vars: { user: "<shop.models.User object at 0x7f3a10>", customer: "[Object]" } },
])("%j is nobody's data", (data) => {
  expect(replaced(data)).toEqual(data);
});

test("a value has one stand-in wherever it is and however it is written, and code is left alone", () => {
  const { customer, message, frames, iban } = replaced({
    customer: { name: "Zoë O'Brien-Total ", iban: "DE89 3704 0044 0532 0130 00", zip: 10115 },
    message: "No account for O'BRIEN-TOTAL in 10115",
    frames: [{ function: "Total", context: [[3, "new Total()"]] }],
    iban: "de89370400440532013000",
  });
  expect(customer.name).toMatch(/^[A-Z][a-z]ë [A-Z]'[A-Z][a-z]{4}-[A-Z][a-z]{4} $/);
  expect(customer.zip).not.toBe(10115);
  expect(message).toBe(`No account for ${customer.name.slice(4, -1).toUpperCase()} in ${customer.zip}`);
  expect(iban).toBe(customer.iban.replaceAll(" ", "").toLowerCase());
  expect(frames).toEqual([{ function: "Total", context: [[3, "new Total()"]] }]);
});

test.each([
  ["iban", "DE89370400440532013000", /^DE\d{20}$/, isValidIban, true],
  ["iban", "GB82 WEST 1234 5698 7654 33", /^GB\d\d [A-Z]{4}( \d{4}){3} \d\d$/, isValidIban, false],
  ["card_number", "4556-7375-8689-9855", /^45\d\d(-\d{4}){3}$/, isValidCard, true],
  ["card_number", "4556737586899856", /^45\d{14}$/, isValidCard, false],
  ["birthday", "1984-02-29", /^19\d\d-02-29$/, (date) => new Date(date).getUTCDate() === 29, true],
  ["dob", "1990-11-23", /^19\d\d-\d\d-\d\d$/, (date) => Number.isFinite(Date.parse(date)), true],
  [
    "ip_address",
    "203.0.113.97",
    /^\d{3}\.\d\.\d{3}\.\d\d$/,
    (ip) => ip.split(".").every((n) => n < 256),
    true,
  ],
  ["phone", "+49 030 5550123", /^\+49 0\d\d \d{7}$/, Boolean, true],
  ["surname", "Иванова", /^\p{sc=Cyrillic}{7}$/u, Boolean, true],
  ["surname", "山田", /^\p{sc=Han}{2}$/u, Boolean, true],
])("the %s %s stays as valid as it was", (name, value, shape, isValid, validity) => {
  const madeUp = replaced({ [name]: value })[name];
  expect(madeUp).not.toBe(value);
  expect(madeUp).toMatch(shape);
  expect(isValid(madeUp)).toBe(validity);
});

test("different people stay different, and a stand-in tells nothing but the shape", () => {
  const name = fc.stringMatching(/^Q[aeiou][b-d]{2}[a-z]{1,6}$/);
  const property = fc.property(fc.uniqueArray(name, { minLength: 1, maxLength: 20 }), (names) => {
    const after = replaced(names.map((surname) => ({ surname }))).map(({ surname }) => surname);
    expect(new Set([...names, ...after]).size).toBe(names.length * 2);
    expect(after.map(shapeOf)).toEqual(names.map(shapeOf));
  });
  fc.assert(property, { seed: 21, numRuns: 100 });
  expect(replaced({ surname: "Miller" })).toEqual(replaced({ surname: "Becker" }));
});

test("each of a long list of customers is replaced", () => {
  const customers = Array.from({ length: 1000 }, (_, index) => ({
    email: `zebulon${index}@quux.org`,
    phone: `+49305551${1000 + index}`,
  }));
  const after = replaced({ customers, path: String.raw`C:\Users\nebulon`, username: "nebulon" });
  expect(JSON.stringify(after)).not.toMatch(/ebulon|quux|305551\d{4}/);
  expect(new Set(after.customers.map(({ phone }) => phone)).size).toBe(1000);
});
