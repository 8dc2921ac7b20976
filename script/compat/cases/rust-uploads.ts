import { line } from "../rust-case.ts";

const upload: typeof line = (command, details) => line(command, { ownWords: true, ...details });

const withoutSources = (source: string) =>
  `echo '{"version":3,"sources":["${source}"],"names":[],"mappings":"AAAA"}' > dist/app.js.map`;

export default [
  upload("sentry-cli sourcemaps inject dist; sentry-cli sourcemaps upload dist"),
  upload(
    "sentry-cli sourcemaps upload -r 3.0 -d 7 --url-prefix '~/static' dist --validate --wait; git diff --quiet",
  ),
  upload(
    "SENTRY_RELEASE=3.0 sentry-cli sourcemaps -p shop -p web upload dist/app.js dist/app.js.map --no-rewrite",
  ),
  upload(
    "sentry-cli sourcemaps upload --release=3.0 dist -i vendor -x js -x map --strip-prefix .. --note CI",
  ),
  upload("sentry-cli sourcemaps upload -r 3.0 dist --strip-common-prefix"),
  upload("sentry-cli sourcemaps upload -r 3.0 dist --url-suffix '?v=1'", {
    known: { "state.bundles[].files[].sourcemap": "We name the map by the URL under which it is uploaded." },
  }),
  upload("sentry-cli sourcemaps upload -r 3.0 --bundle dist/app.js --bundle-sourcemap dist/app.js.map"),
  upload(
    "sentry-cli sourcemaps inject dist; git checkout -q dist/app.js; sentry-cli sourcemaps upload dist --debug-id-reference",
    { known: { "state.bundles[].files": "A script without an id takes that of its map." } },
  ),
  upload("sentry-cli sourcemaps inject --org acme --project shop --dry-run dist; git diff --quiet"),
  upload(`${withoutSources("src/app.ts")}; sentry-cli sourcemaps upload -r 3.0 dist`),
  upload(`${withoutSources("../src/app.ts")}; sentry-cli sourcemaps upload -r 3.0 dist`, {
    known: { "state.bundles[].files[].content": "We also look for a source beside its map." },
  }),
  upload("sentry-cli sourcemaps upload dist", { exit: 1 }),
  upload("sentry-cli sourcemaps upload -r 3.0 missing"),
  upload("sentry-cli sourcemaps upload -r 3.0 missing --strict", { exit: 1 }),
  upload("sentry-cli sourcemaps inject missing", { exit: 1 }),
  upload("sentry-cli releases files 3.0 upload-sourcemaps dist --rewrite --url-prefix '~/js'", { only: 2 }),
  upload("sentry-cli releases new 3.2 && sentry-cli releases files 3.2 delete --all", { only: 2 }),
  upload("sentry-cli releases -o acme -p web files 3.1 upload-sourcemaps dist --no-sourcemap-reference", {
    only: 2,
  }),
  upload("cp /bin/sh app; sentry-cli debug-files upload -o acme -p web symbols app --wait"),
  upload("SENTRY_AUTH_TOKEN=$ORG_TOKEN sentry-cli upload-dif -t breakpad symbols /bin/sh"),
  upload("sentry-cli upload-dsym --force-foreground symbols missing"),
  upload("sentry-cli dif upload symbols --no-upload"),
  upload(`sentry-cli debug-files upload symbols --id ${"c".repeat(32)} --require-all`, { exit: 1 }),
  upload("sentry-cli debug-files upload symbols -t zip", { exit: 2 }),
  line(
    "sentry-cli difutil check /bin/sh; sentry-cli debug-files check --json symbols/app.sym; sentry-cli dif id symbols/app.sym",
  ),
  line("sentry-cli debug-files check job.log", { exit: 1 }),
  line("sentry-cli proguard uuid mapping.txt", { only: 3 }),
  upload("sentry-cli proguard upload mapping.txt", { only: 3 }),
  line(
    "sentry-cli upload-proguard mapping.txt --write-properties a/b.properties >/dev/null; grep -v '^#' a/b.properties",
  ),
  upload("sentry-cli upload-proguard mapping.txt --uuid 242d046c-a712-59ab-b0a4-02dda9147c34"),
  upload("sentry-cli upload-proguard missing.txt"),
  upload("sentry-cli upload-proguard missing.txt --require-one", { exit: 1 }),
].flat();
