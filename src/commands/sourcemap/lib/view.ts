import { relative } from "node:path";
import { formatDone } from "../../../lib/terminal/messages.ts";
import { formatSize } from "../../../lib/terminal/progress.ts";
import { formatDetails, formatSection, formatTable, joinBlocks } from "../../../lib/terminal/table.ts";
import { indent, wrap } from "../../../lib/terminal/text.ts";
import { plural } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { Injection, Resolution, Upload } from "./declarations.ts";

function formatUnmapped({ unmapped, directory }: Injection | Upload, view: View): string {
  const lines = unmapped.map(
    ({ jsPath, reason }) => `${relative(directory, jsPath)}${view.style.dim(`: ${reason}`)}`,
  );
  return formatSection("Left out", ({ width }) => wrap(lines.join("\n"), width), view);
}

function summary({ modified, skipped, dryRun }: Injection, view: View): string {
  if (modified === 0)
    return skipped > 0
      ? "Nothing to change: every script with a map has its debug id."
      : "No script has a source map.";
  const what = `${plural(modified, "script")}${skipped > 0 ? `; ${skipped} had one already` : ""}.`;
  return dryRun ? `Would add a debug id to ${what}` : formatDone(`Added a debug id to ${what}`, view);
}

export function formatInjection(injection: Injection, view: View): string {
  const { files, directory, dryRun } = injection;
  const table = formatTable(
    files,
    [
      { title: "SCRIPT", cell: ({ jsPath }) => relative(directory, jsPath), shrinkTo: 24 },
      { title: "DEBUG ID", cell: ({ debugId }) => debugId, drop: 1 },
      {
        title: "STATE",
        cell: ({ injected }) =>
          injected ? view.style.green(dryRun ? "to add" : "added") : view.style.dim("kept"),
      },
    ],
    view,
  );
  return joinBlocks([files.length > 0 && table, formatUnmapped(injection, view), summary(injection, view)]);
}

export function formatUpload(upload: Upload, view: View): string {
  const { org, projects, filesUploaded, bytesUploaded } = upload;
  if (filesUploaded === 0)
    return joinBlocks([formatUnmapped(upload, view), "No script has a source map, so nothing was uploaded."]);
  const details = formatDetails(
    [
      ["Release", upload.release],
      ["Dist", upload.dist],
      ["Added", upload.sourcesAdded > 0 ? `${plural(upload.sourcesAdded, "source")} from disk` : undefined],
      ["Sent", bytesUploaded > 0 ? formatSize(bytesUploaded) : "nothing, as Sentry had it all"],
      ["State", upload.processed ? "processed" : "accepted"],
    ],
    view,
  );
  const done = formatDone(`Uploaded ${plural(filesUploaded, "file")} to ${org}/${projects.join(",")}.`, view);
  return joinBlocks([formatUnmapped(upload, view), `${done}\n${indent(details)}`]);
}

export function formatResolution({ total, resolved, withDebugId, files }: Resolution, view: View): string {
  if (total === 0) return "There is no script.";
  const table = formatTable(
    files,
    [
      { title: "SCRIPT", cell: ({ path }) => path, shrinkTo: 20 },
      {
        title: "MAP",
        cell: ({ mapPath, reason }) => (reason ? view.style.dim("none") : (mapPath ?? "inline")),
        shrinkTo: 20,
      },
      { title: "DEBUG ID", cell: ({ debugId }) => debugId ?? view.style.dim("none") },
    ],
    view,
  );
  const lines = files.flatMap(({ path, reason }) =>
    reason ? [`${path}${view.style.dim(`: ${reason}`)}`] : [],
  );
  const reasons = formatSection("Without a map", ({ width }) => wrap(lines.join("\n"), width), view);
  return joinBlocks([
    table,
    reasons,
    `${plural(total, "script")}: ${resolved} with a map, ${withDebugId} with a debug id.`,
  ]);
}
