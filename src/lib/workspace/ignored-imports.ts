// Ignored source files are shown, as a project may generate them. One that only a change names would be in no clone.

import { posix } from "node:path";
import type { GitHost } from "../git/run.ts";
import { commitMentions } from "../git/search.ts";
import type { Change } from "./change.ts";

/** Gives a function that picks, from `ignored` files, those that a change names and the commit does not. */
export function ignoredImports(host: GitHost, root: string, commit: string | undefined) {
  const known = new Map<string, Promise<boolean>>();
  const nameOf = (path: string) => posix.parse(path).name;

  return async ({ files }: Change, ignored: readonly string[]): Promise<string[]> => {
    if (!commit || ignored.length === 0) return [];
    const texts = files.map(({ after }) => (after ? Buffer.from(after).toString() : ""));
    const named = ignored.filter(
      (path) =>
        !files.some((file) => nameOf(file.path) === nameOf(path)) &&
        texts.some((text) => text.includes(nameOf(path))),
    );
    const hidden: string[] = [];
    for (const path of named) {
      const name = nameOf(path);
      if (!known.has(name)) known.set(name, commitMentions(host, root, commit, name));
      if (!(await known.get(name))) hidden.push(path);
    }
    return hidden;
  };
}
