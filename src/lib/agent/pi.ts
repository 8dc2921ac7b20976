import process from "node:process";

/** Pi takes longer to load than most commands take to run, so this is the only way to it. */
export async function loadPi(): Promise<typeof import("@mariozechner/pi-coding-agent")> {
  const listeners = () =>
    process
      .eventNames()
      .flatMap((event) => process.listeners(event as NodeJS.Signals).map((each) => ({ event, each })));
  const before = new Set(listeners().map(({ each }) => each));
  const pi = await import("@mariozechner/pi-coding-agent");
  // Its lock-file library listens for every fatal signal on import, which a library must not do to its host.
  for (const { event, each } of listeners()) {
    if (!before.has(each) && String(each).includes("afterexit")) process.off(event, each);
  }
  return pi;
}
