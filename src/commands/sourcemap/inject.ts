import { buildCommand } from "../../lib/command/command.ts";
import { dryRunFlag } from "../../lib/command/flags.ts";
import { directoryArg, Injection, selectionFlags } from "./lib/declarations.ts";
import { readBuild, writeBuild } from "./lib/inject.ts";
import { formatInjection } from "./lib/view.ts";

export default buildCommand({
  brief: "Write debug ids into scripts and their maps",
  description:
    "A debug id ties the errors of a deployed script to its source map. This needs no login, and running it again changes nothing.",
  examples: ["sentry sourcemap inject dist", "sentry sourcemap inject dist --ignore vendor/ --dry-run"],
  access: "write",
  args: [directoryArg],
  flags: { ...selectionFlags, dryRun: dryRunFlag },
  output: {
    schema: Injection,
    human: formatInjection,
  },
  async run(context, { dryRun, ...selection }, directory) {
    const build = await readBuild(context, directory, { ...selection, inject: true });
    if (!dryRun) writeBuild(build);

    const files = build.pairs.map(({ script, map, debugId = "" }) => ({
      jsPath: script.path,
      mapPath: map.path ?? null,
      map: map.path ? { kind: "external" as const, mapPath: map.path } : { kind: "inline" as const },
      injected: script.changed || map.changed,
      debugId,
    }));
    const modified = files.filter(({ injected }) => injected).length;
    const { unmapped, root } = build;
    return {
      data: { modified, skipped: files.length - modified, files, unmapped, directory: root, dryRun },
      hint:
        modified > 0 && !dryRun
          ? "Deploy these files, and send them to Sentry with `sentry sourcemap upload`."
          : undefined,
    };
  },
});
