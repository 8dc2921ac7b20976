// What a confined command may read outside the project: its toolchains, and the caches of its package managers.

import { existsSync, readlinkSync, realpathSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { readTextFile, statsOf } from "../base/files.ts";
import { ancestors, isWithin } from "../base/folders.ts";
import type { Host } from "../base/host.ts";
import { listFolder } from "../resolve/source-files.ts";

type ToolHost = Pick<Host, "env" | "home">;

/** In the home folder. Each is named exactly, as logins lie beside them: `.cargo/credentials.toml`, `.m2/settings.xml`. */
const TOOLCHAINS =
  `.nvm .volta .fnm .local/share/fnm .local/share/pnpm Library/pnpm .bun/bin .deno/bin .cache/node/corepack
  .cache/ms-playwright .pyenv .local/lib .local/share/uv/python .local/share/uv/tools .local/share/pipx .local/pipx
  .local/share/virtualenvs .cache/pypoetry/virtualenvs .rbenv .rvm .gem/ruby .local/share/gem/ruby .rustup .cargo/bin
  .sdkman/candidates .jdks .dotnet .asdf .local/share/mise .tool-versions`.split(/\s+/);
const TOOLCHAIN_VARIABLES =
  `NVM_DIR VOLTA_HOME FNM_DIR COREPACK_HOME PLAYWRIGHT_BROWSERS_PATH VIRTUAL_ENV CONDA_PREFIX PYENV_ROOT
  RBENV_ROOT GEM_HOME GOROOT RUSTUP_HOME JAVA_HOME MAVEN_HOME M2_HOME GRADLE_HOME ANDROID_HOME DOTNET_ROOT
  ASDF_DATA_DIR MISE_DATA_DIR NODE_EXTRA_CA_CERTS SSL_CERT_FILE REQUESTS_CA_BUNDLE`.split(/\s+/);
/** A folder above `bin` that has one of these is one program's own. */
const INSTALLATION = ["pyvenv.cfg", "conda-meta", "release", "VERSION", "include", "boot", "Cellar"];

/** A cache that `isWritten` is of no use read-only. */
export type Cache = { path: string; isWritten?: boolean };

/** Each with the files that show that a project needs it. */
function cachesOf({ env, home }: ToolHost): Array<[needs: RegExp, caches: Cache[]]> {
  const inHome = (path: string) => join(home(), path);
  const under = (folder: string, ...names: string[]) => names.map((name) => ({ path: join(folder, name) }));
  const written = (caches: Cache[]) => caches.map((cache) => ({ ...cache, isWritten: true }));
  const goPath = env.GOPATH?.split(delimiter)[0] || inHome("go");
  const goBuilds = env.GOCACHE
    ? [{ path: env.GOCACHE }]
    : under(home(), ".cache/go-build", "Library/Caches/go-build");
  return [
    [/^go\.mod$/, [{ path: env.GOMODCACHE || join(goPath, "pkg", "mod") }, ...written(goBuilds)]],
    [/^Cargo\.toml$/, under(env.CARGO_HOME || inHome(".cargo"), "registry", "git")],
    [/^pom\.xml$/, under(inHome(".m2"), "repository", "wrapper")],
    [
      /\.gradle(\.kts)?$/,
      written(under(env.GRADLE_USER_HOME || inHome(".gradle"), "caches", "wrapper", "jdks")),
    ],
    [/\.[cf]sproj$/, [{ path: env.NUGET_PACKAGES || inHome(".nuget/packages") }]],
    [/^yarn\.lock$/, under(home(), ".yarn/berry/cache")],
    [/^deno\.jsonc?$/, [{ path: env.DENO_DIR || inHome(".cache/deno") }]],
    [/^pubspec\.yaml$/, under(home(), ".pub-cache/hosted")],
    [/^mix\.exs$/, under(home(), ".mix", ".hex/packages")],
    [/^\.pre-commit-config\.yaml$/, under(home(), ".cache/pre-commit")],
  ];
}

export function findCaches(host: ToolHost, files: readonly string[]): Cache[] {
  const names = [...new Set(files.map((path) => path.slice(path.lastIndexOf("/") + 1)))];
  return cachesOf(host)
    .flatMap(([needs, caches]) => (names.some((name) => needs.test(name)) ? caches : []))
    .filter(({ path }) => isAbsolute(path) && existsSync(path));
}

/** A folder of programs, with the libraries that they load. */
function installationOf(programs: string, isShared: (folder: string) => boolean): string[] {
  const prefix = dirname(programs);
  if (basename(programs) !== "bin") return [programs];
  const isOwn = !isShared(prefix) && INSTALLATION.some((mark) => existsSync(join(prefix, mark)));
  if (isOwn) return [prefix];
  return [programs, ...(isShared(prefix) ? [] : [join(prefix, "lib"), join(prefix, "libexec")])];
}

/** Where `node_modules` has links to the packages of another checkout or a shared store. */
function linkedPackages(folder: string): string[] {
  const entries = listFolder(folder).flatMap((entry) =>
    entry.name.startsWith("@") ? listFolder(join(folder, entry.name)) : entry,
  );
  return entries.flatMap((entry) => {
    const target =
      entry.isSymbolicLink() && resolve(entry.parentPath, readlinkSync(join(entry.parentPath, entry.name)));
    return (target && ancestors(target).findLast((each) => basename(each) === "node_modules")) || [];
  });
}

/** `packages` are the project's own folders of them, which may lead to more outside it. */
export function findToolchains({ env, home }: ToolHost, root: string, packages: readonly string[]): string[] {
  // Showing such a folder would show the home, or the checkout as it really is.
  const isShared = (folder: string) =>
    [home(), root, join(home(), ".local"), env.TMPDIR ?? "/tmp"].some((each) => isWithin(folder, each));
  const interpreters = [...packages, env.VIRTUAL_ENV ?? ""].flatMap(
    (folder) => /^home\s*=\s*(.+)/m.exec(readTextFile(resolve(root, folder, "pyvenv.cfg")) ?? "")?.[1] ?? [],
  );
  const programs = [...(env.PATH ?? "").split(delimiter), ...interpreters].filter(isAbsolute);
  const found = [
    ...TOOLCHAINS.map((path) => join(home(), path)),
    ...TOOLCHAIN_VARIABLES.flatMap((name) => env[name] ?? []),
    ...programs.flatMap((folder) => installationOf(resolve(folder), isShared)),
    // Node looks for packages in every folder above the project too.
    ...ancestors(dirname(root)).map((folder) => join(folder, "node_modules")),
  ].filter((path) => isAbsolute(path) && existsSync(path));
  const linked = [...packages.map((path) => join(root, path)), ...found]
    .filter((folder) => basename(folder) === "node_modules")
    .flatMap(linkedPackages)
    .filter((path) => existsSync(path));
  const all = new Set([...found, ...linked].flatMap((path) => [resolve(path), realpathSync(path)]));
  const shown = [...all].filter((path) => !isShared(realpathSync(path)) && !isWithin(root, path));
  return shown.filter((path) => !shown.some((other) => other !== path && isWithin(other, path)));
}

/** Where one installation keeps logins, and where a version manager keeps its installations. `*` is any folder. */
const INNER_LOGINS = ["etc/npmrc", "pip.conf", ".condarc", "corefx"];
const VERSIONS = ["", "versions/*", "versions/node/*", "installs/*/*", "node-versions/*/installation"];

/** The logins that lie inside these toolchains or folders of packages. */
export function loginsWithin(folders: readonly string[]): string[] {
  const enter = (found: string[], name: string) =>
    found.flatMap((folder) =>
      name === "*"
        ? listFolder(folder).flatMap((entry) => (entry.isDirectory() ? join(folder, entry.name) : []))
        : join(folder, name),
    );
  return VERSIONS.flatMap((pattern) => pattern.split("/").reduce(enter, [...folders]))
    .flatMap((folder) => INNER_LOGINS.map((name) => join(folder, name)))
    .filter((path) => statsOf(path)?.isSymbolicLink() === false);
}

/** Where package managers keep the user's logins, in the home folder and in a project. Only `--setup` gets them. */
export const PACKAGE_LOGINS =
  `.npmrc .yarnrc .yarnrc.yml .bunfig.toml .netrc .config/pip/pip.conf .pip/pip.conf .config/uv/uv.toml
  .config/pypoetry/auth.toml .cargo/config.toml .cargo/credentials.toml .config/go/env .m2/settings.xml
  .gradle/gradle.properties .bundle/config .config/composer/auth.json auth.json`.split(/\s+/);
