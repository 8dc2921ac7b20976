// The Rust `sentry-cli`, installed outside the project and only ever run.
import { join } from "node:path";
import { installOnce } from "./install.ts";

export const RUST_VERSIONS = { 2: "2.58.6", 3: "3.8.2" };

/** Add these to its environment. */
export const NO_PHONING_HOME = { SENTRY_DISABLE_UPDATE_CHECK: "1", SENTRY_CLI_NO_TELEMETRY: "1" };

/** The path of the program itself, without its JavaScript wrapper. */
export function installRust(major: keyof typeof RUST_VERSIONS = 3): string {
  const version = RUST_VERSIONS[major];
  const modules = installOnce(`rust-sentry-cli-${version}`, [`@sentry/cli@${version}`]);
  const platform = process.platform === "darwin" ? "darwin" : `${process.platform}-${process.arch}`;
  return join(modules, "@sentry", `cli-${platform}`, "bin", "sentry-cli");
}
