// Linux: namespaces in which only what is listed exists.

import { existsSync, mkdirSync, readlinkSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { getegid, geteuid } from "node:process";
import { statsOf } from "../../base/files.ts";
import { isWithin } from "../../base/folders.ts";
import { listFolder } from "../../resolve/source-files.ts";
import type { Access, Mount, Sandbox } from "./sandbox.ts";

/**
 * Without `--cap-drop`, root could mount a read-only folder again for writing. There is no namespace for control groups,
 * in which Java crashes when it looks up its memory limit.
 */
const ISOLATION = [
  ...["--unshare-user", "--unshare-pid", "--unshare-ipc", "--unshare-uts"],
  ...["--cap-drop", "ALL", "--die-with-parent", "--new-session"],
  ...["--dev", "/dev", "--proc", "/proc", "--tmpfs", "/tmp", "--tmpfs", "/var/tmp"],
];
/** Not the whole of `/`: a socket can be used even where it is bound read-only. */
const SYSTEM = [
  "/usr",
  "/etc",
  "/sys",
  "/bin",
  "/sbin",
  "/lib",
  "/lib32",
  "/lib64",
  "/nix/store",
  "/gnu/store",
];
const NAME_SERVERS = [
  "/run/systemd/resolve/stub-resolv.conf",
  "/run/systemd/resolve/resolv.conf",
  "/mnt/wsl/resolv.conf",
];
const SYSTEM_LOGINS = [
  "/etc/environment",
  "/etc/gitconfig",
  "/etc/npmrc",
  "/etc/pip.conf",
  "/usr/etc/npmrc",
  "/usr/local/etc/npmrc",
];

/** What root may read only because it is root, such as /etc/shadow and the keys of the host. */
function privateFiles(folder: string): string[] {
  return listFolder(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isSymbolicLink()) return [];
    if (!((statsOf(path)?.mode ?? 4) & 4)) return path;
    return entry.isDirectory() ? privateFiles(path) : [];
  });
}

function systemArguments(): string[] {
  return SYSTEM.flatMap((path) => {
    const stats = statsOf(path);
    if (!stats) return [];
    return stats.isSymbolicLink() ? ["--symlink", readlinkSync(path), path] : ["--ro-bind", path, path];
  });
}

/** Bubblewrap before 0.11 has no overlays. They are then mounted in a namespace around it, and bound in. */
function mountedOutside(overlays: ReadonlyArray<readonly string[]>, scratch: string): string[] {
  mkdirSync(join(scratch, "upper"));
  const mounts = overlays.map((layers, nth) => {
    // Links with plain names, as a comma or a colon in a path would end the option.
    const links = layers.map((layer, depth) => {
      symlinkSync(layer, join(scratch, `layer-${nth}-${depth}`));
      return `layer-${nth}-${depth}`;
    });
    const [written, work, merged] = ["written", "work", "merged"].map((name) => `upper/${name}-${nth}`);
    const options = `userxattr,lowerdir=${links.reverse().join(":")},upperdir=${written},workdir=${work}`;
    return `mkdir ${written} ${work} ${merged} && mount -t overlay -o ${options} overlay ${merged}`;
  });
  const steps = ["PATH=/usr/bin:/bin:$PATH", 'cd "$0"', "mount -t tmpfs tmpfs upper", ...mounts];
  return ["-Urm", "/bin/sh", "-c", `(${steps.join(" && ")}) && exec "$@"`, scratch];
}

/** `unshare` is the program that mounts overlays for a bubblewrap that cannot. */
export type Programs = {
  bwrap: string;
  overlay: "own" | { unshare: string } | undefined;
  locksNamespaces: boolean;
};

export function bubblewrap({ bwrap, overlay, locksNamespaces }: Programs): Sandbox {
  let closed: string[] | undefined;

  function wrap({ mounts, cwd, network, scratch }: Access, command: readonly string[]): string[] {
    const blank = join(scratch, "blank");
    writeFileSync(blank, "");
    closed ??= [
      ...SYSTEM_LOGINS.filter((path) => statsOf(path)?.isFile()),
      ...(geteuid?.() === 0 ? privateFiles("/etc") : []),
    ];
    const hidden = closed.map(
      (at): Mount => (statsOf(at)?.isDirectory() ? { kind: "empty", at } : { kind: "read", at, from: blank }),
    );
    const resolvers = NAME_SERVERS.filter((path) => network && existsSync(path));
    const isInSystem = ({ kind, at, ...mount }: Mount) =>
      kind === "read" &&
      "from" in mount &&
      mount.from === at &&
      SYSTEM.some((path) => isWithin(path, at)) &&
      !mounts.some((other) => other.kind !== "read" && isWithin(other.at, at));
    const all = [...hidden, ...resolvers.map((at): Mount => ({ kind: "read", at, from: at })), ...mounts]
      .filter((mount) => !isInSystem(mount))
      // A folder has to be there before what lies in it.
      .sort((a, b) => a.at.length - b.at.length);

    const outside: Array<readonly string[]> = [];
    const mounting = all.flatMap((mount) => {
      if (mount.kind === "empty") return ["--tmpfs", mount.at];
      if (mount.kind !== "overlay")
        return [mount.kind === "read" ? "--ro-bind" : "--bind", mount.from, mount.at];
      if (overlay === "own")
        return [...mount.layers.flatMap((layer) => ["--overlay-src", layer]), "--tmp-overlay", mount.at];
      return ["--bind", join(scratch, "upper", `merged-${outside.push(mount.layers) - 1}`), mount.at];
    });
    const options = [
      ...ISOLATION,
      ...(locksNamespaces ? ["--disable-userns"] : []),
      ...(network ? [] : ["--unshare-net"]),
      ...["--uid", String(geteuid?.()), "--gid", String(getegid?.())],
    ];
    const confined = [bwrap, ...options, ...systemArguments(), ...mounting, "--chdir", cwd, "--", ...command];
    if (typeof overlay !== "object" || outside.length === 0) return confined;
    return [overlay.unshare, ...mountedOutside(outside, scratch), ...confined];
  }

  return { name: "bubblewrap", hasNamespaces: true, hasOverlay: overlay !== undefined, wrap };
}
