import { expect, test } from "bun:test";
import fc from "fast-check";
import { CliError } from "../../../src/lib/base/errors.ts";
import { shortestAliases } from "../../../src/lib/resolve/aliases.ts";
import { parseReference } from "../../../src/lib/resolve/reference.ts";
import { matchesGlob, parseTarget, splitScopedId } from "../../../src/lib/resolve/target.ts";
import { parseSentryUrl } from "../../../src/lib/resolve/url.ts";

const HEX = "9f3c2a71d0b84e55a6c1e7f2048b3d19";

const slug = fc
  .stringMatching(/^[a-z][a-z\d]{2,6}([_-][a-z\d]{1,5}){0,2}$/)
  .filter((each) => !/^(www|docs|us\d|de\d)$/.test(each));
const suffix = fc.stringMatching(/^[A-Z\d]{1,4}$/);
const digits = fc.stringMatching(/^[1-9]\d{0,18}$/);
const blank = fc.constantFrom("", " ", "\n", "\r\n", "\t", "\u00a0", "\u200b");
const wrapping = fc.constantFrom(["", ""], ["<", ">"], ['"', '"'], ["`", "`"]);
const paste = fc.tuple(blank, wrapping, blank).map(
  ([before, [open, close], after]) =>
    (text) =>
      before + open + text + close + after,
);

test("a short id splits at its last hyphen, however it is written and pasted", () => {
  fc.assert(
    fc.property(slug, slug, suffix, paste, (org, prefix, counter, pasted) => {
      const id = `${prefix.toUpperCase()}-${counter}`;
      const short = { kind: "short", prefix, suffix: counter };
      for (const text of [id, id.toLowerCase(), `#${id}`])
        expect(parseReference(pasted(text))).toEqual(short);
      for (const text of [`${org}/${id}`, `${org}/${prefix}#${id}`, `${org}/${prefix}/${id.toLowerCase()}`])
        expect(parseReference(pasted(text))).toEqual({ ...short, org });
      expect(parseReference(pasted(`${org}/${prefix}/${counter}K`))).toEqual({
        ...short,
        suffix: `${counter}K`,
        org,
      });
    }),
  );
});

test("digits are always a numeric id, and none is lost", () => {
  fc.assert(
    fc.property(slug, slug, digits, paste, (org, project, id, pasted) => {
      expect(parseReference(pasted(id))).toEqual({ kind: "id", id });
      for (const text of [`${org}/${id}`, `${org}/${project}#${id}`])
        expect(parseReference(pasted(text))).toEqual({ kind: "id", id, org });
    }),
  );
});

test("an issue's URL gives its site, org and id under every root", () => {
  const tail = fc.constantFrom(
    "",
    "/",
    "/?project=5501&query=is%3Aunresolved",
    "/tags/#top",
    "?referrer=slack",
  );
  fc.assert(
    fc.property(slug, digits, tail, paste, (org, id, rest, pasted) => {
      for (const [root, site] of [
        [`https://${org}.sentry.io`, "https://sentry.io"],
        [`${org}.sentry.io`, "https://sentry.io"],
        [`https://de.sentry.io/organizations/${org}`, "https://sentry.io"],
        [`http://sentry.example.com:9000/organizations/${org}`, "http://sentry.example.com:9000"],
        [`https://example.com/tools/sentry/organizations/${org}`, "https://example.com/tools/sentry"],
      ]) {
        expect(parseReference(pasted(`${root}/issues/${id}${rest}`))).toEqual({ kind: "id", id, org, site });
      }
    }),
  );
});

test("any text is either understood or refused with advice, and what is understood is safe in a path", () => {
  const piece = fc.constantFrom(
    "/",
    "#",
    "-",
    "@",
    "..",
    "%2F",
    "?",
    "4K",
    "acme",
    "12",
    " ",
    "https://",
    "sentry.io",
    "issues",
    "é",
  );
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.array(piece).map((pieces) => pieces.join("")),
  );
  fc.assert(
    fc.property(text, fc.constantFrom(parseReference, parseTarget), (each, parse) => {
      let parsed = {};
      try {
        parsed = parse(each);
      } catch (error) {
        return error instanceof CliError && Boolean(error.hint);
      }
      return [parsed.org, parsed.id, parsed.prefix, parsed.suffix].every((part) =>
        /^[\w-]*$/.test(part ?? ""),
      );
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ["4k", { kind: "suffix", suffix: "4K" }],
  ["acme/4K", { kind: "suffix", suffix: "4K", org: "acme" }],
  ["shop#4K", { kind: "short", prefix: "shop", suffix: "4K" }],
  ["shop:4K", { kind: "short", prefix: "shop", suffix: "4K" }],
  ["acme/shop:SHOP-4K", { kind: "short", prefix: "shop", suffix: "4K", org: "acme" }],
  ["shop:7001234", { kind: "id", id: "7001234" }],
  ["SHOP-4K\nthe coupon crash, since 2.4", { kind: "short", prefix: "shop", suffix: "4K" }],
  ["`7001234`\r\n\r\n500 errors, see https://github.com/acme/shop/issues/3", { kind: "id", id: "7001234" }],
  [
    "https://acme.sentry.io/issues/7\n2 users",
    { kind: "id", id: "7", org: "acme", site: "https://sentry.io" },
  ],
  [
    "https://acme.sentry.io/issues/7/?query=url:https://shop.example.com/ level:error",
    { kind: "id", id: "7", org: "acme", site: "https://sentry.io" },
  ],
  ["@LATEST", { kind: "first", sort: "date" }],
  ["acme/@most_frequent", { kind: "first", sort: "freq", org: "acme" }],
  ["acme/web/@most-frequent", { kind: "first", sort: "freq", org: "acme", project: "web" }],
  ["@mostfrequent", { kind: "first", sort: "freq" }],
  [HEX.toUpperCase(), { kind: "event", eventId: HEX }],
])("reads %s", (text, expected) => {
  expect(parseReference(text)).toEqual(expected);
});

test.each([
  "",
  "@oldest",
  "SHOP-",
  "a/b/c/4K",
  "SHOP 4K",
  "https://acme.sentry.io/issues/",
  "https://acme.sentry.io/issues/views/7/",
  "https://",
])("refuses %j as an issue", (text) => {
  expect(() => parseReference(text)).toThrow(expect.objectContaining({ code: "invalid_value" }));
});

test.each([
  [`/issues/SHOP-4K/events/${HEX}/`, { issueId: "SHOP-4K", eventId: HEX }],
  ["/issues/7/events/oldest", { issueId: "7", eventId: "oldest" }],
  [`/issues/?query=event.id%3A${HEX}`, { eventId: HEX }],
  ["/issues/?project=5501&project=5502", { projects: ["5501", "5502"] }],
  ["/issues/?project=-1", {}],
  [`/explore/traces/trace/${HEX}/?node=span-a1b2c3d4e5f60718`, { traceId: HEX, spanId: "a1b2c3d4e5f60718" }],
  [`/traces/${HEX}/`, { traceId: HEX }],
  [`/performance/trace/${HEX}`, { traceId: HEX }],
  [`/explore/logs/?query=sentry.item_id:${HEX}`, { logId: HEX }],
  ["/dashboard/42/?statsPeriod=7d", { dashboardId: "42" }],
  ["/dashboards/", {}],
  ["/projects/my_app/?project=5503", { projects: ["my_app"] }],
  ["/share/issue/5c1e/", { shareId: "5c1e" }],
  ["", {}],
])("reads the page %s", (page, expected) => {
  const common = { site: "https://sentry.io", org: "acme", projects: [] };
  expect(parseSentryUrl(`https://acme.sentry.io${page}`)).toEqual({ ...common, ...expected });
  expect(parseSentryUrl(`https://us.sentry.io/organizations/acme${page}`)).toEqual({
    ...common,
    ...expected,
  });
});

test.each([
  [
    "https://acme.sentry.io/settings/projects/shop/keys/",
    { site: "https://sentry.io", org: "acme", projects: ["shop"] },
  ],
  [
    "https://example.com/settings/acme/projects/shop/",
    { site: "https://example.com", org: "acme", projects: ["shop"] },
  ],
  ["https://example.com/share/issue/5c1e/", { site: "https://example.com", shareId: "5c1e", projects: [] }],
  ["https://de.sentry.io/issues/7/", { site: "https://sentry.io", issueId: "7", projects: [] }],
  [
    "https://acme.sentry.io.example.com/issues/7/",
    { site: "https://acme.sentry.io.example.com", issueId: "7", projects: [] },
  ],
  ["https://sentry.io@example.com/issues/7/", { site: "https://example.com", issueId: "7", projects: [] }],
  ["acme/shop", undefined],
])("reads the address %s", (url, expected) => {
  expect(parseSentryUrl(url)).toEqual(expected);
});

test("a target keeps its slugs as typed", () => {
  fc.assert(
    fc.property(slug, fc.uniqueArray(slug, { maxLength: 3 }), paste, (org, projects, pasted) => {
      expect(parseTarget(pasted(`${org}/${projects.join(",")}`))).toEqual({ org, projects });
      expect(parseTarget(pasted(org))).toEqual({ projects: [org], bare: true });
      expect(parseTarget(pasted(`/${org}`))).toEqual({ projects: [org] });
    }),
  );
});

test("in a glob only * and ? are special", () => {
  expect(["web", "web-app", "my-web-app"].filter((name) => matchesGlob(name, "web-*"))).toEqual(["web-app"]);
  expect(["a.c", "abc", "a(c"].filter((name) => matchesGlob(name, "a.?"))).toEqual(["a.c"]);
  expect(matchesGlob("Café (EU) 😀", "*é (eu) 😀")).toBe(true);
});

test("splits an id from its scope", () => {
  const url = `https://acme.sentry.io/traces/${HEX}/`;
  expect(
    [HEX, `acme/${HEX}`, ` acme/shop/${HEX}\n`, url].map((text) => splitScopedId(text, "traceId")),
  ).toEqual([undefined, "acme/", "acme/shop", url].map((target) => ({ target, id: HEX })));
  expect(() => splitScopedId(url, "dashboardId")).toThrow("does not name a dashboard");
});

test("each alias reads back as a reference that fits its own project and no other", () => {
  const project = fc.record({
    org: fc.constantFrom("acme", "globex"),
    project: fc.stringMatching(/^[ab]{1,2}([_-][ab1]){0,2}$/),
  });
  fc.assert(
    fc.property(fc.uniqueArray(project, { selector: (each) => JSON.stringify(each) }), (projects) => {
      const aliases = shortestAliases(projects);
      expect(new Set(aliases).size).toBe(projects.length);
      for (const [index, alias] of aliases.entries()) {
        const { org, prefix } = parseReference(`${alias}-4k`);
        const exact = projects.filter((each) => each.project === prefix && (!org || each.org === org));
        const meant = exact.length > 0 ? exact : projects.filter((each) => each.project.startsWith(prefix));
        expect(meant).toEqual([projects[index]]);
      }
    }),
  );
});

test("a second issue in one argument is refused, however the two are joined", () => {
  const urls = ["https://acme.sentry.io/issues/7/", "https://acme.sentry.io/issues/7/?project=1"];
  const seconds = ["https://acme.sentry.io/issues/8/", "acme.sentry.io/issues/8/", "SHOP-4M", "acme/7001235"];
  const texts = [...urls, "SHOP-4K"].flatMap((first) =>
    seconds.flatMap((second) =>
      [" ", "\n", ",", ", ", "\t", " and ", "\n- "].map((joint) => first + joint + second),
    ),
  );
  const others = [
    ...urls.map((url) => url + seconds[0]),
    "SHOP-4K\nshop-4m",
    `SHOP-4K\nand also ${seconds[0]}`,
  ];
  for (const text of [...texts, ...others])
    expect(() => parseReference(text), text).toThrow(expect.objectContaining({ code: "invalid_value" }));
});
