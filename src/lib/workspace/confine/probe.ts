// Finds the best way to confine commands here by trying each, as a version number does not tell what a kernel allows.

import { mkdirSync, mkdtempSync, realpathSync, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { messageOf } from "../../base/errors.ts";
import { statsOf } from "../../base/files.ts";
import { isWithin } from "../../base/folders.ts";
import type { Host } from "../../base/host.ts";
import { runCommand } from "../../base/run-command.ts";
import { temporaryFolder } from "../../base/temporary.ts";
import { bubblewrap, type Programs } from "./bubblewrap.ts";
import type { Mount, NoSandbox, Sandbox } from "./sandbox.ts";
import { seatbelt } from "./seatbelt.ts";

type ProbeHost = Pick<Host, "env" | "platform" | "signal">;

const INSTALL = "Install bubblewrap, as with `sudo apt install bubblewrap` or `sudo dnf install bubblewrap`.";
const APPARMOR =
  "On Ubuntu 24.04, load the profile bwrap-userns-restrict from the package apparmor-profiles. " +
  "On a CI runner, `sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0` will do.";
const NAMESPACES =
  "Allow user namespaces on this machine. Docker refuses them unless a container is privileged.";

/** Never one that came with the repository. */
function installedProgram({ env }: ProbeHost, name: string, root: string | undefined): string | undefined {
  return (env.PATH ?? "")
    .split(delimiter)
    .filter(isAbsolute)
    .map((folder) => join(folder, name))
    .find(
      (path) =>
        statsOf(path, statSync)?.isFile() &&
        ![path, realpathSync(path)].some((each) => root && isWithin(root, each)),
    );
}

/** What went wrong, if anything. A folder is replaced, which some kernels refuse in an overlay. */
async function failureOf(host: ProbeHost, sandbox: Sandbox, parent: string): Promise<string | undefined> {
  const scratch = mkdtempSync(join(parent, "probe-"));
  const at = join(scratch, "tree");
  mkdirSync(join(at, "folder"), { recursive: true });
  const mount: Mount = sandbox.hasOverlay
    ? { kind: "overlay", at, layers: [at] }
    : { kind: "write", at, from: at };
  const script = ["/bin/sh", "-c", "rmdir folder && mkdir folder"];
  const command = sandbox.wrap({ mounts: [mount], cwd: at, network: false, scratch }, script);
  const { code, output } = await runCommand(
    { ...host, env: { PATH: host.env.PATH } },
    command,
    at,
    () => {},
  ).catch((error: unknown) => {
    host.signal.throwIfAborted();
    return { code: 1, output: messageOf(error) };
  });
  return code === 0 ? undefined : output.trim() || "it ended without a word";
}

function candidatesFor(host: ProbeHost, root: string | undefined): Sandbox[] {
  if (host.platform === "darwin") return [seatbelt];
  const [bwrap, unshare] = ["bwrap", "unshare"].map((name) => installedProgram(host, name, root));
  if (host.platform !== "linux" || !bwrap) return [];
  const overlays: Array<Programs["overlay"]> = ["own", ...(unshare ? [{ unshare }] : []), undefined];
  // Before 0.8, as on Ubuntu 22.04, bubblewrap cannot forbid further namespaces.
  return [true, false].flatMap((locksNamespaces) =>
    overlays.map((overlay) => bubblewrap({ bwrap, overlay, locksNamespaces })),
  );
}

export async function findSandbox(host: ProbeHost, root: string | undefined): Promise<Sandbox | NoSandbox> {
  const candidates = candidatesFor(host, root);
  const [first] = candidates;
  if (!first && host.platform === "linux")
    return { problem: "bubblewrap is not installed.", remedy: INSTALL };
  if (!first)
    return { problem: "This system has no means that sentry can use.", remedy: "On Windows, use WSL 2." };
  const folder = await temporaryFolder(host.env);
  try {
    let failure: string | undefined;
    for (const sandbox of candidates) {
      failure = await failureOf(host, sandbox, folder.path);
      if (!failure) return sandbox;
    }
    const isAppArmor = /RTM_NEWADDR|uid map/.test(failure ?? "");
    const remedy =
      first === seatbelt ? "Run sentry outside any other confinement." : isAppArmor ? APPARMOR : NAMESPACES;
    return { problem: `${first.name} does not start: ${failure}`, remedy };
  } finally {
    await folder.remove();
  }
}
