import * as z from "zod/mini";
import { boolean, number, string } from "../../../lib/base/schema.ts";
import { arg, repeated, text, toggle } from "../../../lib/command/parameters.ts";

export const directoryArg = arg("directory", "The build's output, with scripts and their maps");

export const selectionFlags = {
  ext: text({ brief: "Extensions of the scripts", placeholder: "list", default: ".js,.cjs,.mjs" }),
  ignore: repeated(
    text({ brief: "Leave out scripts that match, as in .gitignore", placeholder: "patterns" }),
  ),
  ignoreFile: text({ brief: "Read such patterns from a file", placeholder: "file" }),
  allowEmpty: toggle({ brief: "Succeed although no script has a map" }),
};

const unmapped = z.array(z.object({ jsPath: string, reason: string }));

export const Injection = z.object({
  modified: number,
  /** Those that had their id already. */
  skipped: number,
  files: z.array(
    z.object({
      jsPath: string,
      mapPath: z.nullable(string),
      map: z.object({ kind: z.enum(["external", "inline"]), mapPath: z.optional(string) }),
      injected: boolean,
      debugId: string,
    }),
  ),
  unmapped,
  directory: string,
  dryRun: boolean,
});
export type Injection = z.output<typeof Injection>;

export const Upload = z.object({
  org: string,
  project: string,
  release: z.optional(string),
  dist: z.optional(string),
  filesUploaded: number,
  bytesUploaded: number,
  checksum: z.nullable(string),
  processed: boolean,
  files: z.array(z.object({ url: string, type: string, debugId: z.nullable(string) })),
  unmapped,
  directory: string,
});
export type Upload = z.output<typeof Upload>;
