import { realpathSync, statSync } from "node:fs";
import { basename, isAbsolute, join, relative, sep } from "node:path";
import type { Event } from "../api/events.ts";
import { ancestors, relativePath, repositoryTop } from "../base/folders.ts";
import { isRecord } from "../base/json.ts";
import { Frame } from "./entries.ts";

type Located = Pick<Frame, "filename" | "absPath" | "module" | "inApp">;

const NOT_THE_PROJECTS_OWN = /^(node_modules|site-packages|dist-packages|\.git)$/i;
/** Where images and hosts commonly put a project's top folder. */
const DEPLOYMENT_FOLDERS = ["app", "task", "workspace", "code", "srv", "html", "current"];
/** Runtimes name a file from the top of its packages, which may lie in one of these. */
const SOURCE_FOLDERS = ["", "src", "src/main/java", "src/main/kotlin", "app/src/main/java"];
const DEEPEST_PATH = 24;

/** The names in a path or URL, without scheme, drive, query, dot segments or webpack's `(layer)/./`. */
function segmentsOf(path: string): string[] {
  const isUrl = /^[\w-]+:\/\//.test(path);
  const bare = isUrl ? path.replace(/^[\w-]+:\/\/[^/]*|[?#].*$/g, "") : path;
  const decoded = isUrl ? bare.replace(/(%[\da-f]{2})+/gi, decodeEscapes) : bare;
  const names = decoded.split(/[\\/]/).filter((name) => !/^(~|[a-z]:|)$/i.test(name));
  return names.slice(Math.max(names.lastIndexOf("."), names.lastIndexOf("..")) + 1);
}

function decodeEscapes(escapes: string): string {
  return Buffer.from(escapes.replaceAll("%", ""), "hex").toString();
}

/** The relative paths that a frame may have in a checkout called `folder`, the longest and so surest first. */
function candidatesOf({ filename, absPath, module, inApp }: Located, folder: string): string[] {
  const isJvm = module && filename && /^[\w$]+\.(java|kt)$/.test(filename);
  const paths = isJvm ? [[...module.split(".").slice(0, -1), filename].join("/")] : [absPath, filename];
  const lists = paths.flatMap((path) => (path && !path.startsWith("node:") ? [segmentsOf(path)] : []));
  if (lists.flat().some((name) => NOT_THE_PROJECTS_OWN.test(name))) return [];

  const endings = lists.flatMap((all) => {
    const names = all.slice(-DEEPEST_PATH);
    // A file's name alone proves little: every package has an index.js.
    const isAtTop = inApp !== false && [undefined, folder, ...DEPLOYMENT_FOLDERS].includes(names.at(-2));
    return names.map((_, start) => names.slice(start)).filter((ending) => ending.length > 1 || isAtTop);
  });
  return [...new Set(endings.sort((a, b) => b.length - a.length).map((ending) => ending.join("/")))];
}

function isFileInside(root: string, path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    const inner = relative(realpathSync(root), realpathSync(path));
    return !isAbsolute(inner) && inner.split(sep)[0] !== "..";
  } catch {
    // Anyone can send an event, with a name that no file system takes.
    return false;
  }
}

/**
 * The file that a frame stands for, relative to `root` and with forward slashes. It exists, and is never
 * outside `root`. In a monorepo the package around `cwd` is tried before the top.
 */
export function localPathOf(frame: Located, root: string, cwd = root): string | undefined {
  const bases = [...ancestors(cwd).filter((each) => each.startsWith(root + sep)), root];
  const found = candidatesOf(frame, basename(root))
    .flatMap((path) => bases.flatMap((base) => SOURCE_FOLDERS.map((folder) => join(base, folder, path))))
    .find((path) => isFileInside(root, path));
  return found && relativePath(root, found);
}

function rawFramesIn(data: unknown): Record<string, unknown>[] {
  if (!isRecord(data)) return [];
  if (Array.isArray(data.frames)) return data.frames.filter(isRecord);
  return [data.values, data.value, data.stacktrace].flat().flatMap(rawFramesIn);
}

/** Gives each frame whose file is in the checkout around `cwd` a `localPath`, relative to `cwd`. */
export function markLocalFrames({ entries }: Event, cwd: string): void {
  const root = repositoryTop(cwd) ?? cwd;
  for (const frame of entries.flatMap(({ data }) => rawFramesIn(data))) {
    const path = localPathOf(Frame.parse(frame), root, cwd);
    if (path) frame.localPath = relativePath(cwd, join(root, path));
    else delete frame.localPath;
  }
}
