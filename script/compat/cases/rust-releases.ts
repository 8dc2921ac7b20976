import { join } from "node:path";
import { findRelease } from "../../../test/sandbox/releases.ts";
import { writeFiles } from "../../../test/support/scratch.ts";
import type { Stage } from "../case.ts";
import { line } from "../rust-case.ts";
import { installRust } from "../rust-cli.ts";

const SHA = "9d41e07".padEnd(40, "0");
const PREVIOUS = "1f0c2ab".padEnd(40, "0");

/** What the GitHub action and the bundler plugins do, through the JavaScript wrapper. */
function withWrapper({ folder, env }: Stage) {
  const wrapper = join(installRust(Number(env.RUST_VERSION) as 2 | 3), "..", "..", "..", "cli");
  const program = `
    const loaded = require(${JSON.stringify(wrapper)});
    const cli = new (loaded.SentryCli ?? loaded)(null, { silent: true, org: "acme", vcsRemote: "origin" });
    const { releases } = cli;
    (async () => {
      const version = await releases.proposeVersion();
      await releases.new(version, { projects: ["shop", "web"] });
      await releases.setCommits(version, { auto: true, ignoreMissing: true, ignoreEmpty: true });
      await cli.execute(["sourcemaps", "inject", "dist"], false);
      const upload = { include: ["dist"], urlPrefix: "~/static", dist: "7", rewrite: true, validate: true };
      await releases.uploadSourceMaps(version, { ...upload, ignore: ["vendor"], projects: ["shop"] });
      await releases.newDeploy(version, { env: "production", name: "CI", time: 90 });
      await releases.finalize(version);
      console.log(version);
    })();`;
  writeFiles(folder, { "release.cjs": program });
}

const PROPERTIES = String.raw`printf 'defaults.url=%s/\ndefaults.org = acme\ndefaults.project=web\nauth.token=%s\n' "$(echo $SENTRY_URL | sed 's/:/\\:/g')" $SENTRY_AUTH_TOKEN > sentry.properties`;
const RC = String.raw`printf '[defaults]\nurl=%s\norg=acme\nproject=web\n[auth]\ntoken=%s\n' $SENTRY_URL $SENTRY_AUTH_TOKEN`;

/** The previous release ends in a commit that this clone lacks. */
function withLostBaseline({ sandbox }: Stage) {
  const commit = { id: PREVIOUS, message: "Lost", date: "2026-11-01T09:30:00Z", repository: "origin" };
  findRelease(sandbox.world, "3.0").commits.push({ ...commit, author: null, changes: [] });
}

const REWRITTEN = "We start where the histories part, as the clone still has the rewritten commit.";
const UNSET = "unset SENTRY_URL SENTRY_AUTH_TOKEN SENTRY_ORG SENTRY_PROJECT";

export default [
  line('SENTRY_BINARY_PATH="$0" node release.cjs', { prepare: withWrapper }),
  line(
    'V=$(sentry-cli releases propose-version); sentry-cli releases new "$V"; sentry-cli releases set-commits --auto "$V"; sentry-cli releases finalize "$V"; sentry-cli releases deploys "$V" new -e production',
  ),
  line("sentry-cli releases -o acme -p shop -p web new 'shop@3.1+é 1' --finalize"),
  line("sentry-cli releases -p shop new -p web 3.1 --ref main --log-level=WARN --quiet"),
  line(
    'U=$SENTRY_URL; unset SENTRY_URL; sentry-cli --url "$U/" releases new 3.1 --url https://example.com/3.1',
  ),
  line('T=$SENTRY_AUTH_TOKEN; SENTRY_AUTH_TOKEN=stale sentry-cli releases new 3.1 --auth-token "$T" -p 5502'),
  line(`${UNSET}; sentry-cli --auth-token "$ORG_TOKEN" releases -o globex -p web new 3.1`),
  line(`${PROPERTIES}; ${UNSET}; SENTRY_PROPERTIES=sentry.properties sentry-cli releases new 3.1`),
  line(`${RC} > .sentryclirc; ${UNSET}; cd src; sentry-cli releases new 3.1`),
  line(`${RC} > ~/.sentryclirc; ${UNSET}; sentry-cli releases new 3.1`),
  line(
    "echo SENTRY_PROJECT=web > .env; echo SENTRY_ORG=globex >> .env; unset SENTRY_PROJECT; sentry-cli releases new 3.1",
  ),
  line("unset SENTRY_PROJECT; sentry-cli releases new 3.1", { exit: 1 }),
  line("sentry-cli releases new feature/cart", { exit: 2 }),
  line("sentry-cli releases new 3.1 -p nowhere", { exit: 1 }),
  line("sentry-cli releases new 3.1 -p nowhere --allow-failure"),
  line("SENTRY_ALLOW_FAILURE=true sentry-cli releases new", { exit: 2 }),
  line("sentry-cli releases new 3.0 --finalize", {
    known: { "state.releases[].released": "We finalize a release that existed." },
  }),
  line("sentry-cli releases finalize 3.0 --released 1790000000 --url https://example.com/3.0"),
  line("sentry-cli releases finalize 9.9", { exit: 1 }),
  line("sentry-cli releases set-commits 3.1 --local --ignore-missing | tail -1"),
  line("sentry-cli releases set-commits 3.1 --initial-depth 1 --ignore-missing | tail -1"),
  line("sentry-cli releases set-commits 3.1 --local", { prepare: withLostBaseline, exit: 1 }),
  line("sentry-cli releases set-commits 3.1 --local --ignore-missing | tail -1", {
    prepare: withLostBaseline,
  }),
  line(
    "sentry-cli releases set-commits 3.0; git commit -q --amend -m Squashed; sentry-cli releases set-commits 3.1",
    { exit: 1, ownWords: true, known: { exit: REWRITTEN, "state.releases[].commits": REWRITTEN } },
  ),
  line(
    "sentry-cli releases set-commits 3.0 --local; git commit -qm Third --allow-empty; sentry-cli releases set-commits 3.1",
    { ownWords: true },
  ),
  line(
    "git remote set-url origin https://example.com/a/b.git; sentry-cli releases set-commits 3.0 --auto --ignore-missing | tail -1",
  ),
  line(`sentry-cli releases set-commits 3.0 -c acme/shop@${PREVIOUS}..${SHA} --commit acme/web`),
  line(`sentry-cli releases set-commits 3.0 --commit acme/nowhere@${SHA}`, { exit: 1 }),
  line(
    "sentry-cli releases set-commits 3.0 --ignore-missing >/dev/null; sentry-cli releases set-commits --clear 3.0",
  ),
  line("sentry-cli releases info 3.0 -P"),
  line("sentry-cli releases info 9.9 2>&1", { exit: 1 }),
  line("sentry-cli releases list --raw; sentry-cli releases list -RD ,"),
  line("SENTRY_AUTH_TOKEN=$ORG_TOKEN sentry-cli releases list -P"),
  line("sentry-cli releases archive 3.0"),
  line("sentry-cli releases archive 3.0; sentry-cli releases restore 3.0"),
  line("sentry-cli releases delete 3.0; sentry-cli releases delete 3.0"),
  line(
    "GITHUB_SHA=abc sentry-cli releases propose-version; CIRCLE_SHA1=def sentry-cli releases propose-version",
  ),
  line("sentry-cli deploys new -r 3.0 -e staging -n 'Build 8' -u https://example.com/8 -t 90"),
  line(
    "SENTRY_RELEASE=3.0 sentry-cli deploys -p shop new --env=prod --started 1790000000 --finished 1790000060",
  ),
  line(
    "sentry-cli deploys list -r 3.0; sentry-cli releases deploys 3.0 new -e prod; sentry-cli releases deploys 3.0 list | cut -d'|' -f2,3",
  ),
  line("sentry-cli deploys new -e prod", { exit: 1 }),
  line("sentry-cli deploys new -r 3.0", { exit: 2 }),
  line("sentry-cli info; sentry-cli info --config-status-json; sentry-cli info --quiet"),
  line("SENTRY_AUTH_TOKEN=$ORG_TOKEN sentry-cli info --no-defaults"),
  line("SENTRY_AUTH_TOKEN=stale sentry-cli info", { exit: 1 }),
  line(
    `U=$SENTRY_URL T=$SENTRY_AUTH_TOKEN; ${UNSET}; sentry-cli --url $U login --auth-token $T >/dev/null; sentry-cli releases -o acme -p web new 3.1`,
    // Rust 2 does not store the address.
    { only: 3 },
  ),
  line("sentry-cli --version", { only: 3 }),
].flat();
