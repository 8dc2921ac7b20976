import type { Host } from "../base/host.ts";

/** Opens a web page if a person is there to see it, and returns the hint that names it. */
export async function openInBrowser(context: Pick<Host, "stderr">, url: string): Promise<string> {
  // The address may come from a server, and the system would open a `file:` one as readily.
  if (context.stderr.terminal && /^https?:\/\//.test(url)) {
    try {
      const { default: open } = await import("open");
      (await open(url)).on("error", () => {});
      return `Opening ${url}`;
    } catch {
      // A machine without a browser still gets the address.
    }
  }
  return `Open ${url}`;
}
