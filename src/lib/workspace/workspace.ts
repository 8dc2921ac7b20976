// The only way to run a project's code: on one commit with one change laid over it, and never in the user's tree.

import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { geteuid } from "node:process";
import { CliError } from "../base/errors.ts";
import { statsOf } from "../base/files.ts";
import { foldersOf, isWithin, relativePath } from "../base/folders.ts";
import { removeAll, temporaryFolder } from "../base/temporary.ts";
import type { Checkout } from "../git/checkout.ts";
import { type History, readHistory } from "../git/own-folder.ts";
import { holdsSecrets } from "../resolve/project-layout.ts";
import { withLock } from "../state/lock.ts";
import { openBase, type Snapshot, type Survey } from "./base.ts";
import { type BaseCopy, copyBase } from "./base-copy.ts";
import { type Change, clearPath, removeFiles, writeChange } from "./change.ts";
import type { Mount, Sandbox } from "./confine/sandbox.ts";
import { contentsOf } from "./contents.ts";
import { type Copies, createCopies } from "./copy.ts";
import { type Grants, likelyRemedy, type Remedy, sharesHost, toGrants } from "./grants.ts";
import { ignoredImports } from "./ignored-imports.ts";
import type { LaunchHost } from "./launch.ts";
import { type TreeReader, treeReader } from "./reader.ts";
import { type Run, type RunOptions, timedRun } from "./run.ts";
import { runSetup } from "./setup.ts";
import { type Installed, openSurroundings, readOnly, type Surroundings } from "./surroundings.ts";
import { liveTree, overlaidCopy, plainCopy, type Tree, type TreeRequest, watchFiles } from "./tree.ts";
import { variablesFor } from "./variables.ts";
import { mayBeSettings } from "./visibility.ts";

export type WorkspaceSettings = {
  /** Without one, commands run unconfined. */
  sandbox: Sandbox | undefined;
  /** As `parseGrant` gives them. It is read for each run, as the user may add to it. */
  grants: readonly string[];
  timeout: number;
  /** For work that lasts, during which the user is sure to change the checkout. */
  alwaysCopies: boolean;
  /** The lock under which commands run that share ports or the network with others. */
  lock: string;
  mask(text: string): string;
};

export type Workspace = Awaited<ReturnType<typeof openWorkspace>>;

const OBJECTS = "/run/sentry/objects";

/** `commit` is absent without git, and in a repository that has no commit yet. */
export async function openWorkspace(
  host: LaunchHost,
  checkout: Checkout,
  commit: string | undefined,
  settings: WorkspaceSettings,
) {
  const { root } = checkout;
  const { signal } = host;
  const { sandbox, mask } = settings;
  const temporary = await temporaryFolder(host.env);
  let count = 0;
  const newFolder = () => join(temporary.path, String(++count));
  const base = await openBase(host, checkout, commit, temporary.path).catch(async (error: unknown) => {
    await temporary.remove();
    throw error;
  });
  // Without its capabilities, root cannot write to an overlay of another user's files.
  const hasOverlay = Boolean(sandbox?.hasOverlay) && statsOf(root)?.uid === geteuid?.();
  let isLive = hasOverlay && !settings.alwaysCopies && base.index !== undefined;
  let surveyed: Promise<{ survey: Survey; hasChanged(): boolean; at: number }> | undefined;
  let history: Promise<History | undefined> | undefined;
  let copy: Promise<BaseCopy> | undefined;
  let copies: Copies | undefined;
  let surroundings: Surroundings | undefined;
  let installed: Installed | undefined;
  const newlyNamed = ignoredImports(host, root, commit);

  /** The stamps are taken first, so that no change falls between them and git's answer. */
  async function takeSurvey() {
    const filesChanged = isLive ? watchFiles(root, base.files) : () => false;
    const survey = await base.survey();
    const othersChanged = watchFiles(
      root,
      isLive ? [...survey.untracked, ...survey.mixed.map((path) => `${path}/.`)] : [],
    );
    return { survey, hasChanged: () => filesChanged() || othersChanged(), at: performance.now() };
  }

  async function currentSurvey() {
    surveyed ??= takeSurvey();
    const known = await surveyed;
    // One that was just checked is checked again after the run anyway.
    if (isLive && performance.now() - known.at > 1000 && known.hasChanged()) surveyed = takeSurvey();
    return surveyed;
  }

  const historyOf = () =>
    (history ??= base.index ? readHistory(host, base.index) : Promise.resolve(undefined));

  async function takeCopy(ownPackages: boolean): Promise<BaseCopy> {
    const source = { root, base, survey: await base.survey(), history: await historyOf() };
    const folder = join(newFolder(), root.split(/[\\/]/).at(-1) || "project");
    return copyBase(signal, source, folder, { ownPackages, isMoved: !sandbox?.hasNamespaces });
  }

  const copyOf = () => (copy ??= takeCopy(false));

  async function copiedTree(request: TreeRequest): Promise<Tree> {
    const taken = await copyOf();
    if (hasOverlay) return overlaidCopy(request, taken);
    const moved = sandbox?.hasNamespaces ? undefined : { paths: [root, taken.folder] };
    copies ??= createCopies(signal, taken.folder, {
      name: root,
      newFolder,
      followed: new Set(taken.linked),
      moved,
    });
    return plainCopy(request, copies);
  }

  async function surroundingsOf(): Promise<Surroundings> {
    const { packages, untracked } = (await currentSurvey()).survey;
    surroundings ??= openSurroundings(host, sandbox, {
      root,
      files: [...base.files, ...untracked],
      packages,
      newFolder,
    });
    return surroundings;
  }

  /** In namespaces it is mounted over the tree's `.git`, which in an overlay is the user's own. */
  async function ownGit(folder: string, scratch: string, { restricted, git }: RunOptions): Promise<Mount[]> {
    const known = await historyOf();
    if (!known) return [];
    const isMounted = sandbox?.hasNamespaces;
    const inTree = await clearPath(folder, ".git");
    const own = isMounted ? join(scratch, "git") : inTree;
    if (isMounted) for (const each of [inTree, own]) mkdirSync(each);
    const mounts: Mount[] = isMounted ? [{ kind: "write", at: join(root, ".git"), from: own }] : [];
    if (restricted) return mounts;
    const objects = known.objects.map((from, nth) => readOnly(isMounted && nth === 0 ? OBJECTS : from, from));
    known.write(
      own,
      objects.map(({ at }) => at),
      git?.branch,
    );
    if (git?.hooks) cpSync(git.hooks, join(own, "hooks"), { recursive: true, dereference: true });
    return [...mounts, ...objects];
  }

  function grantsFor({ restricted }: RunOptions): Grants {
    const grants = toGrants(settings.grants);
    return restricted ? { ...grants, file: [], env: [], network: false } : grants;
  }

  /** Resolves to undefined where the live checkout would not do, and a copy has to. */
  async function runOnce(change: Change, command: string, options: RunOptions): Promise<Run | undefined> {
    const grants = grantsFor(options);
    const scratch = newFolder();
    mkdirSync(scratch);
    const releases: Array<() => void> = [];
    try {
      const live = isLive ? await currentSurvey() : undefined;
      const granted = grants.file
        .filter((path) => isWithin(root, path))
        .map((path) => relativePath(root, path));
      const shown = [...granted, ...(options.git?.shown ?? [])];
      const ignored = (await (live ?? currentSurvey())).survey.sources.filter(mayBeSettings);
      const hidden = options.restricted
        ? [...base.files.filter(holdsSecrets), ...ignored]
        : await newlyNamed(
            change,
            ignored.filter((path) => !shown.includes(path)),
          );
      const request = { signal, root, base, change, shown, hidden, scratch };
      const tree = await (live ? liveTree(request, live.survey) : copiedTree(request));
      if (tree.release) releases.push(tree.release);
      const around = await surroundingsOf();
      const mounts = [
        ...(await around.mounts(grants, installed, releases)),
        ...tree.mounts,
        ...(await ownGit(tree.folder, scratch, options)),
      ];
      const network = grants.network || !sandbox;
      const env = {
        ...around.env,
        ...variablesFor(host.env, { names: grants.env, network }),
        ...options.env,
      };
      const ports = [...grants.port, ...(options.ports ?? []).map(String)];
      const formerPaths = installed ? [(await copyOf()).folder] : [];
      const launch = {
        sandbox,
        root,
        mounts,
        formerPaths,
        removals: tree.removals,
        network,
        ports,
        env,
        scratch,
      };
      const timeout = Math.min(options.timeout ?? settings.timeout, settings.timeout);
      const onOutput = options.onOutput && ((lines: string) => options.onOutput?.(mask(lines)));
      const { hasStarted, ...run } = await timedRun(host, launch, command, { ...options, timeout, onOutput });
      if (live && (!hasStarted || live.hasChanged())) return undefined;
      if (live) live.at = performance.now();
      if (hasStarted) return { ...run, output: mask(run.output.replaceAll(run.folder, root)) };
      throw new CliError(
        "cannot_confine",
        `Confinement did not start: ${run.output.trim()}`,
        "Run `sentry cli doctor`.",
      );
    } finally {
      for (const release of releases) release();
      await removeAll(scratch);
    }
  }

  /** Whether two commands can run at once without meeting at a port. */
  const canOverlap = () => Boolean(sandbox?.hasNamespaces) && !sharesHost(toGrants(settings.grants));

  return {
    root,
    commit,
    index: base.index,
    isConfined: sandbox !== undefined,
    canOverlap,
    mask,
    ...contentsOf(host, root, base, newFolder),
    async run(change: Change, command: string, options: RunOptions = {}): Promise<Run> {
      async function attempt(): Promise<Run> {
        for (;;) {
          const run = await runOnce(change, command, options);
          if (run) return run;
          isLive = false;
        }
      }
      return canOverlap()
        ? attempt()
        : withLock(settings.lock, { signal, patience: Number.POSITIVE_INFINITY }, attempt);
    },
    /** Call it once, before any run. What the command writes is there in all of them. */
    async setUp(command: string, edits: Snapshot | undefined, show: (lines: string) => void) {
      isLive = false;
      copy = takeCopy(true);
      const [{ folder }, scratch] = [await copy, newFolder()];
      mkdirSync(scratch);
      await removeFiles(folder, await writeChange(signal, base, { edits, files: [] }, folder));
      const git = await ownGit(folder, scratch, {});
      const setup = {
        sandbox,
        grants: grantsFor({}),
        root,
        folder,
        git,
        surroundings: await surroundingsOf(),
        scratch,
      };
      const { code, output, ...rest } = await runSetup(host, setup, command, (lines) => show(mask(lines)));
      installed = rest.installed;
      // The model's reading tools run git here, so it must be ours again.
      const known = await historyOf();
      known?.write(await clearPath(folder, ".git"), known.objects);
      return { code, output: mask(output) };
    },
    /** `committed` are files that later commits have changed, which belong to the tree whatever their names. */
    async snapshot(committed?: Snapshot): Promise<Snapshot> {
      surveyed = takeSurvey();
      return base.snapshot((await surveyed).survey, newFolder(), committed);
    },
    async reader(edits?: Snapshot): Promise<TreeReader> {
      if (!isLive) {
        const { folder } = await copyOf();
        return treeReader({ files: base.files, folderOf: () => folder, edits, isShown: () => true });
      }
      const { differing, packages, builds, sources } = (await currentSurvey()).survey;
      const [exported, changed, shown] = [
        newFolder(),
        new Set(differing),
        new Set([...packages, ...builds, ...sources]),
      ];
      await base.export(differing, exported);
      const isShown = (path: string) => [...foldersOf(path), path].some((each) => shown.has(each));
      return treeReader({
        files: base.files,
        folderOf: (path) => (changed.has(path) ? exported : root),
        edits,
        isShown,
      });
    },
    /** The whole base, as a checkout to read. */
    copy: async () => (await copyOf()).folder,
    /** What would likely cure the failure of a run that had no fix in it. */
    async remedyFor({ output }: Run): Promise<Remedy | undefined> {
      const given = variablesFor(host.env, { names: grantsFor({}).env, network: true });
      const env = Object.fromEntries(Object.entries(host.env).filter(([name]) => !(name in given)));
      const files = (await currentSurvey()).survey.hidden;
      const remedy = likelyRemedy(output, { env, root, files, isConfined: sandbox !== undefined });
      return settings.grants.some((grant) => grant === remedy?.grant) ? undefined : remedy;
    },
    dispose: temporary.remove,
  };
}
