import { expect, test } from "bun:test";
import fc from "fast-check";
import { issuesNamedIn } from "../../../src/commands/issue/lib/track/commit-messages.ts";
import { configuresCi } from "../../../src/lib/forge/ci-files.ts";
import { forgeOf, openingLink } from "../../../src/lib/forge/forge.ts";
import { fenced, inert } from "../../../src/lib/forge/inert.ts";
import { linkedShortIds } from "../../sandbox/commit-references.ts";

const GITHUB = "https://github.com/acme/shop/compare/main...sentry/A-1?expand=1";
const AZURE =
  "https://dev.azure.com/acme/Web%20Shop/_git/shop/pullrequestcreate?sourceRef=sentry%2FA-1&targetRef=main";
const BITBUCKET_SERVER =
  "https://git.acme.test/projects/WEB/repos/shop/pull-requests?create&sourceBranch=refs%2Fheads%2Fsentry%2FA-1&targetBranch=refs%2Fheads%2Fmain";

test.each([
  ["git@github.com:acme/shop.git", GITHUB],
  ["git@github.com-work:acme/shop", GITHUB],
  ["ssh://git@ssh.github.com:443/acme/shop.git", GITHUB],
  ["https://x-access-token:secret@github.com/acme/shop.git/", GITHUB],
  [
    "git@gitlab.acme.test:acme/web/shop.git",
    "https://gitlab.acme.test/acme/web/shop/-/merge_requests/new?merge_request%5Bsource_branch%5D=sentry%2FA-1&merge_request%5Btarget_branch%5D=main",
  ],
  [
    "https://me@bitbucket.org/acme/shop.git",
    "https://bitbucket.org/acme/shop/pull-requests/new?source=sentry%2FA-1&dest=main",
  ],
  ["ssh://git@git.acme.test:7999/web/shop.git", BITBUCKET_SERVER],
  ["https://git.acme.test/scm/web/shop.git", BITBUCKET_SERVER],
  [
    "http://gitea.acme.test:3000/acme/shop.git",
    "http://gitea.acme.test:3000/acme/shop/compare/main...sentry/A-1",
  ],
  ["git@ssh.dev.azure.com:v3/acme/Web%20Shop/shop", AZURE],
  ["https://acme@dev.azure.com/acme/Web%20Shop/_git/shop", AZURE],
])("a pull request for %s is opened at its forge's page", (address, link) => {
  expect(openingLink(forgeOf([address], {}), "sentry/A-1", "main")).toBe(link);
});

test("a server whose address does not tell is named by a variable", () => {
  const kindWith = (env) => forgeOf(["git@code.acme.test:acme/shop.git"], env)?.kind;
  expect(
    [
      {},
      { GH_HOST: "code.acme.test" },
      { GITLAB_HOST: "https://code.acme.test/" },
      { SENTRY_FORGE: "gitea" },
    ].map(kindWith),
  ).toEqual([undefined, "github", "gitlab", "gitea"]);
  expect(() => kindWith({ SENTRY_FORGE: "hub" })).toThrow('SENTRY_FORGE cannot be "hub"');
  expect(forgeOf(["/srv/github.com/shop.git", "C:\\shop", "file:///srv/shop"], {})).toBeUndefined();
});

test("CI's own files are told from the project's", () => {
  const ci = [
    ".github/workflows/a.yml",
    ".gitlab-ci.yml",
    "ci/Jenkinsfile",
    ".circleci/config.yml",
    "x/action.yml",
  ];
  const others = ["src/workflows/a.yml", ".github/CODEOWNERS", "src/transaction.yml", "src/ci.js"];
  expect([...ci, ...others].filter(configuresCi)).toEqual(ci);
});

test("ordinary words stay as they are", () => {
  const text = "The fix guards `coupon`, as resolve() gives undefined for lodash@4.17.21 at 127.0.0.1.";
  expect(inert(text)).toBe(text);
  expect(inert("Sold out ***NO_CI***")).toBe("Sold out (NO_CI)");
  expect(inert("No user jo@example.com at 203.0.113.9 [skip ci]")).toBe("No user [email] at [ip] (skip ci)");
});

test("no text mentions anyone, closes anything or leaves its block", () => {
  const words = [
    "Fixes",
    "closing:",
    "resolved",
    "issue",
    "the",
    "#12",
    "a/b#3",
    "GH-4",
    "SHOP-9Z",
    "WEB-AB",
  ];
  const more = ["https://github.com/a/b/issues/5", "@octocat", "(@acme/all)", "```", "````", "/merge"];
  const piece = fc.tuple(fc.constantFrom(...words, ...more), fc.constantFrom(" ", "\n", ", "));
  const property = fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
    const text = inert(pieces.flat().join(""));
    expect(text).not.toMatch(/@\w/);
    expect(text).not.toMatch(/(fixes|closing|resolved):?\s+(issue\s+)?(\S*#\d|GH-|https:)/i);
    expect(text).not.toMatch(/(fixes|closing|resolved):?\s+[\w\s,]*-/i);
    const [opening, ...lines] = fenced(text).split("\n");
    expect(
      lines.filter((line) => line.includes(opening.replace("text", "")) || /^(\/|```)/.test(line)),
    ).toHaveLength(1);
  });
  fc.assert(property, { seed: 14, numRuns: 500 });
});

test("whatever a title says, Sentry reads only our own line of the commit", () => {
  const words = [
    "fixes",
    "Resolved:",
    "refs",
    "fi",
    "xes",
    " ",
    "\n",
    "SHOP-B",
    "SHOP",
    "-B",
    "[",
    "](x)",
    "#skip",
    "sentry",
  ];
  const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 8 }), (pieces) => {
    const message = `Fix "${inert(pieces.join(""))}"\n\nFixes SHOP-1`;
    expect({ bySentry: linkedShortIds(message), byTrack: issuesNamedIn(message) }).toEqual({
      bySentry: ["SHOP-1"],
      byTrack: ["SHOP-1"],
    });
  });
  const examples = [
    "Error: fixes [SHOP-B](x)",
    "Invalid ref SHOP-B",
    "refs https://x.test/issues/7",
    "a\nThis reverts commit 1234567",
    "[closes](x) SHOP-B",
    "a #skipsentry b",
  ].map((title) => [[title]]);
  fc.assert(property, { seed: 24, numRuns: 2000, examples });
});
