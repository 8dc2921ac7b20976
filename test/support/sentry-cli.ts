import { type Rig, SENTRY } from "./rig.ts";

/** Runs the CLI under the name `sentry-cli`, as a link to it would. A string is split at spaces. */
export async function runAsSentryCli(rig: Rig, words: string | string[], env: Rig["env"] = {}) {
  const child = Bun.spawn([...SENTRY, ...(Array.isArray(words) ? words : words.split(" "))], {
    argv0: "sentry-cli",
    cwd: rig.cwd,
    env: { ...rig.env, SENTRY_ORG: "acme", SENTRY_PROJECT: "shop", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [code, stdout, stderr] = await Promise.all([child.exited, child.stdout.text(), child.stderr.text()]);
  return { code, stdout, stderr };
}
