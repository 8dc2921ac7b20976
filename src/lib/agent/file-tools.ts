// Pi's own file tools go anywhere, download search programs, and rewrite a file's line endings and quotes.

import { join } from "node:path";
import * as z from "zod/mini";
import { relativePath } from "../base/folders.ts";
import { sameBytes } from "../patch/text.ts";
import { applyEdits, isBinary, toBytes, toText } from "./text-file.ts";
import { clip, countInput, defineTool, type Tool, textInput } from "./tool.ts";
import { type Change, LARGEST_FILE, readIfThere, type Workspace } from "./workspace.ts";

const MOST_LINES = 2000;
const MOST_CHARACTERS = 50_000;
const MOST_ROWS = 300;

const path = textInput("Path of the file, relative to the working directory");
const folder = z.optional(textInput("Only in this folder"));

function rows(found: string[], none: string): string {
  const more = found.length > MOST_ROWS ? ["There are more. Narrow it down."] : [];
  return [...found.slice(0, MOST_ROWS), ...more].join("\n") || none;
}

async function readText(file: string, named: string): Promise<Buffer> {
  const bytes = await readIfThere(file);
  if (!bytes) throw new Error(`There is no file ${named}.`);
  if (isBinary(bytes)) throw new Error(`${named} is not a text file.`);
  return bytes;
}

function excerpt(text: string, first: number, most: number): string {
  const lines = text.split("\n");
  if (first > lines.length) throw new Error(`The file has only ${lines.length} lines.`);
  const shown: string[] = [];
  let size = 0;
  for (const line of lines.slice(first - 1, first - 1 + most).map((each) => clip(each, 2000))) {
    size += line.length + 1;
    if (size > MOST_CHARACTERS) break;
    shown.push(line);
  }
  const next = first + shown.length;
  const rest = next > lines.length ? "" : `\n\n[${lines.length} lines in all. Continue at offset ${next}.]`;
  return shown.join("\n") + rest || "[The file is empty.]";
}

export function fileTools(workspace: Workspace): Tool[] {
  /** The files under a folder, named as the other tools take them. */
  async function filesIn(named = "."): Promise<string[]> {
    const under = relativePath(workspace.root, await workspace.locate(named, "list"));
    return (await workspace.files())
      .filter((file) => !under || file === under || file.startsWith(`${under}/`))
      .map((file) => relativePath(workspace.cwd, join(workspace.root, file)));
  }

  async function change(file: string, before: Change["before"], after: Change["after"]): Promise<string> {
    if (sameBytes(before, after)) throw new Error("That would change nothing.");
    await workspace.save({ path: relativePath(workspace.root, file), before, after });
    return "Done.";
  }

  return [
    defineTool({
      name: "read",
      description: `Read a text file, at most ${MOST_LINES} lines at a time.`,
      input: z.object({
        path,
        offset: countInput("First line to read, counting from 1", LARGEST_FILE),
        limit: countInput("Number of lines to read", LARGEST_FILE),
      }),
      summary: (input) => `read ${input.path}`,
      async run({ path, offset = 1, limit = MOST_LINES }) {
        const bytes = await readText(await workspace.locate(path, "read"), path);
        return excerpt(toText(bytes), offset, Math.min(limit, MOST_LINES));
      },
    }),
    defineTool({
      name: "list",
      description: "List the project's files, at any depth. Ignored files are left out.",
      input: z.object({ path: folder, name: z.optional(textInput("Only paths that contain this text")) }),
      summary: ({ path = ".", name }) => `list ${path}${name ? ` (${name})` : ""}`,
      async run({ path, name = "" }) {
        const files = (await filesIn(path)).filter((file) => file.toLowerCase().includes(name.toLowerCase()));
        return rows(files, "No such files.");
      },
    }),
    defineTool({
      name: "search",
      description: "Find the lines that contain a text, in any letter case. Not a regular expression.",
      input: z.object({ text: textInput("The text to find").check(z.minLength(1)), path: folder }),
      summary: ({ text, path }) => `search "${text}"${path ? ` in ${path}` : ""}`,
      async run({ text, path }, signal) {
        const wanted = text.toLowerCase();
        const found: string[] = [];
        for (const file of await filesIn(path)) {
          signal.throwIfAborted();
          const bytes = await readIfThere(join(workspace.cwd, file)).catch(() => undefined);
          for (const [index, line] of (bytes && !isBinary(bytes) ? toText(bytes) : "")
            .split("\n")
            .entries()) {
            if (line.toLowerCase().includes(wanted))
              found.push(`${file}:${index + 1}: ${clip(line.trim(), 200)}`);
          }
          if (found.length > MOST_ROWS) break;
        }
        return rows(found, "Not found.");
      },
    }),
    defineTool({
      name: "edit",
      description:
        "Replace parts of a file. Each oldText must match exactly one place in the file as it is now.",
      input: z.object({
        path,
        edits: z
          .array(
            z.object({
              oldText: textInput("The exact text to replace"),
              newText: textInput("What replaces it"),
            }),
          )
          .check(z.minLength(1)),
      }),
      summary: (input) => `edit ${input.path}`,
      async run({ path, edits }) {
        const file = await workspace.locate(path, "write");
        const before = await readText(file, path);
        return change(file, before, toBytes(applyEdits(toText(before), edits), before));
      },
    }),
    defineTool({
      name: "write",
      description: "Create a file, and its folders, or replace all of one. For part of a file use edit.",
      input: z.object({ path, content: textInput("The whole file") }),
      summary: (input) => `write ${input.path}`,
      async run({ path, content }) {
        const file = await workspace.locate(path, "write");
        const before = (await readIfThere(file)) && (await readText(file, path));
        return change(file, before, toBytes(content, before));
      },
    }),
    defineTool({
      name: "delete",
      description: "Delete a text file.",
      input: z.object({ path }),
      summary: (input) => `delete ${input.path}`,
      async run({ path }) {
        const file = await workspace.locate(path, "write");
        return change(file, await readText(file, path), null);
      },
    }),
  ];
}
