import { type GitHost, gitOutput } from "./run.ts";

/** The files that git tracks, and those that it would offer to. */
export async function listFiles(host: GitHost, folder: string): Promise<string[]> {
  const listed = await gitOutput(host, folder, [
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]);
  return listed.split("\0").filter(Boolean);
}
