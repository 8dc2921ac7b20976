// What to use in place of a command of the official CLI that we lack, by its name or by the name of its group.

const RUST = "Sentry's `sentry-cli`";
const THEIRS = "The official CLI";

export const ADVICE: Record<string, string> = {
  "agent-conversation": "`sentry span list -q has:gen_ai.conversation.id`, then `sentry trace view`",
  "alert issues": "Sentry's Alerts page, or `sentry api organizations/<org>/workflows/`",
  "alert metrics": "Sentry's Monitors page, or `sentry api organizations/<org>/detectors/`",
  "auth bootstrap": "`sentry auth login`, or `SENTRY_AUTH_TOKEN`",
  build: RUST,
  "cli feedback": "Nothing: it writes to the official CLI's authors",
  "cli import": "Nothing: [`.sentryclirc`](configuration.md) is read where it is",
  "cli setup": "`sentry cli completion` and `sentry cli skill --install`",
  "cli uninstall": "Delete the binary, or `npm uninstall`; see [Installing](install.md)",
  "cli upgrade": "[Install](install.md) it again",
  "code-mappings upload": `The repository's integration in Sentry's settings, or ${RUST}`,
  "dart-symbol-map upload": RUST,
  "debug-files": RUST,
  docs: "<https://docs.sentry.io>, or `sentry setup`",
  "event analytics": "Sentry's Stats page, or `sentry api organizations/<org>/stats_v2/`",
  "integration delete": "`sentry api -X DELETE organizations/<org>/integrations/<id>/`",
  local: `${THEIRS}, or Spotlight`,
  "react-native gradle": "`sentry sourcemap upload` on the bundle's folder",
  "react-native xcode": RUST,
  schema: "<https://docs.sentry.io/api/>, then [`sentry api`](api.md)",
  snapshots: RUST,
  "status show": "<https://status.sentry.io>; `sentry cli doctor` checks your own connection",
  token: "Organization Tokens, in Sentry's settings",
  "wasm-split": `${THEIRS}, or Symbolicator's \`wasm-split\``,
};
