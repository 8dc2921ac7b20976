import { line } from "../rust-case.ts";

export default [
  line("sentry-cli send-event -m 'Backup failed' --no-environ"),
  line("sentry-cli send-event -m 'Backup failed'", {
    known: { "state.events[].extra.environ": "We send no variables unasked." },
  }),
  line(
    "sentry-cli send-event --no-environ -m 'Lost %s' -a db1 -l warning -r 3.0 -d 7 -E ci -p node -t a:b:c -e size:4 -u id:7 -u team:ops -f backup --timestamp 1790000000",
  ),
  line(
    "SENTRY_ENVIRONMENT=staging SENTRY_RELEASE=3.0 sentry-cli send-event --no-environ -l loud --logfile job.log --with-categories",
  ),
  line("sentry-cli send-event 'events/*.json'"),
  line("sentry-cli send-event 'missing/*.json'"),
  line("sentry-cli send-event --raw events/a.json"),
  line("unset SENTRY_DSN; sentry-cli send-event -m Lost", { exit: 1 }),
  line(
    "printf '[auth]\\ndsn=%s\\n' $SENTRY_DSN > .sentryclirc; unset SENTRY_DSN; sentry-cli send-envelope crash.envelope",
  ),
  line("sentry-cli send-envelope --raw crash.envelope"),
  line("sentry-cli send-envelope job.log", { exit: 1 }),
  line("sentry-cli monitors run sitemap -- sh -c 'echo $SENTRY_MONITOR_SLUG \"$@\"' - --help"),
  line(
    "sentry-cli monitors run new-job -e ci -s '0 3 * * *' --timezone Europe/Vienna --max-runtime 30 -- sh -c 'exit 7'",
    { exit: 7 },
  ),
  line("sentry-cli monitors run sitemap -- no-such-program", { exit: 1 }),
  line("sentry-cli monitors run sitemap --allow-failure -- false"),
  line("unset SENTRY_DSN; sentry-cli monitors run sitemap -- echo ran", { exit: 1 }),
  line("sentry-cli monitors run sitemap -s never -- echo ran", { exit: 1 }),
  line("sentry-cli monitors run sitemap true", { exit: 2 }),
  line("sentry-cli monitors list; sentry-cli repos list"),
  line("sentry-cli organizations list", { only: 3 }),
  line("sentry-cli projects list | sort"),
  line("sentry-cli issues list; sentry-cli issues list --query is:unresolved --max-rows 1"),
  line("sentry-cli events list --max-rows 3"),
  line("sentry-cli logs list --max-rows 3 --query severity:error | cut -d'|' -f4-", {
    known: { "state.stdout": "Rust asks for 90 days at once, which Sentry samples." },
  }),
  line("sentry-cli logs list --query 'message:*8841 severity:error' | cut -d'|' -f4-"),
  line("sentry-cli issues resolve"),
  line("sentry-cli issues -i 7001234 resolve --next-release"),
  line("sentry-cli issues resolve -p web -i 7001234 -i 99", {
    known: { "state.stdout": "Rust reports an update although nothing matched." },
  }),
  line("sentry-cli issues mute --status unresolved"),
  line("sentry-cli issues resolve --all; sentry-cli issues unresolve -i 7001234"),
].flat();
