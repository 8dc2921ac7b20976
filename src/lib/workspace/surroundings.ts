// What a command finds around the tree: a home of its own, toolchains, package caches and what the user has granted.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTextFile, statsOf } from "../base/files.ts";
import { isWithin } from "../base/folders.ts";
import { listFolder } from "../resolve/source-files.ts";
import { MAX_COPIED_BYTES } from "./base-copy.ts";
import type { Mount, Sandbox } from "./confine/sandbox.ts";
import { type Copies, createCopies, isLargerThan } from "./copy.ts";
import type { Grants } from "./grants.ts";
import type { LaunchHost } from "./launch.ts";
import { findCaches, findToolchains, loginsWithin } from "./toolchains.ts";

/** What `--setup` has left outside the tree: its home, and its copy of the active Python environment. */
export type Installed = { home: string; environment?: { at: string; from: string } };

type Project = { root: string; files: readonly string[]; packages: readonly string[]; newFolder(): string };

const OFFLINE_MAVEN = "<settings><offline>true</offline></settings>\n";

export const readOnly = (at: string, from = at): Mount => ({ kind: "read", at, from });

export function openSurroundings(host: LaunchHost, sandbox: Sandbox | undefined, project: Project) {
  const { root, newFolder } = project;
  const toolchains = sandbox ? findToolchains(host, root, project.packages) : [];
  const caches = sandbox ? findCaches(host, project.files) : [];
  const copies = new Map<string, Copies | undefined>();

  /** A folder that a command may write to without changing it. */
  async function disposable(at: string, from: string, releases: Array<() => void>): Promise<Mount[]> {
    if (sandbox?.hasOverlay) return [{ kind: "overlay", at, layers: [from] }];
    if (!copies.has(from))
      copies.set(
        from,
        isLargerThan(from, MAX_COPIED_BYTES)
          ? undefined
          : createCopies(host.signal, from, { name: from, newFolder }),
      );
    const copy = await copies.get(from)?.take();
    if (copy) releases.push(copy.release);
    return copy ? [{ kind: "write", at, from: copy.folder }] : [];
  }

  /** A file of ours in the place of the user's. */
  function replaced(at: string, text: string): Mount {
    const from = newFolder();
    writeFileSync(from, text);
    return readOnly(at, from);
  }

  /** Mise needs its settings to find a tool's version, and their other tables may hold the user's variables. */
  function miseSettings(): Mount[] {
    const path = join(host.home(), ".config", "mise", "config.toml");
    const tables = readTextFile(path)?.split(/^(?=\[)/m);
    return tables
      ? [replaced(path, tables.filter((table) => /^\[(tools|alias|settings)\b/.test(table)).join(""))]
      : [];
  }

  function withoutLogins({ file: granted }: Grants): Mount[] {
    // Only a mount can take one file out of a folder that is shown.
    const shown = sandbox?.hasNamespaces
      ? [...toolchains, ...project.packages.map((path) => join(root, path))]
      : [];
    return loginsWithin(shown)
      .filter((at) => !granted.includes(at))
      .map((at) => (statsOf(at)?.isDirectory() ? { kind: "empty", at } : replaced(at, "")));
  }

  /** `--setup` gets only these, and fills caches of its own. */
  function tools(grants: Grants, environment?: Installed["environment"]): Mount[] {
    const granted = [...grants.file, ...grants.socket].filter(
      (path) => !isWithin(root, path) || grants.socket.includes(path),
    );
    const shown = [...toolchains, ...granted].filter((path) => path !== environment?.at);
    return [...(sandbox ? miseSettings() : []), ...shown.map((path) => readOnly(path))];
  }

  return {
    tools,
    /** Java takes the home from the system's list of users. Maven would refuse what came through a mirror that it no longer knows. */
    env: sandbox?.hasNamespaces
      ? { MAVEN_OPTS: `-Duser.home=${host.home()} -Daether.enhancedLocalRepository.trackingFilename=none` }
      : undefined,
    async mounts(
      grants: Grants,
      installed: Installed | undefined,
      releases: Array<() => void>,
    ): Promise<Mount[]> {
      const { environment } = installed ?? {};
      const mounts = environment ? [readOnly(environment.at, environment.from)] : [];
      if (!sandbox) return mounts;
      const home = host.home();
      const [ownHome] = installed ? await disposable(home, installed.home, releases) : [];
      mounts.push(
        ownHome ?? { kind: "empty", at: home },
        ...tools(grants, environment),
        ...withoutLogins(grants),
      );
      for (const { path, isWritten } of caches) {
        const isFilled =
          installed &&
          isWithin(home, path) &&
          listFolder(installed.home + path.slice(home.length)).length > 0;
        if (isFilled) continue;
        mounts.push(
          ...(isWritten || sandbox.hasOverlay ? await disposable(path, path, releases) : [readOnly(path)]),
        );
      }
      const isOfflineMaven = !grants.network && project.files.some((path) => path.endsWith("pom.xml"));
      return isOfflineMaven
        ? [...mounts, replaced(join(home, ".m2", "settings.xml"), OFFLINE_MAVEN)]
        : mounts;
    },
  };
}

export type Surroundings = ReturnType<typeof openSurroundings>;
