import { formatDone } from "../../../lib/terminal/messages.ts";
import { formatTable, joinBlocks } from "../../../lib/terminal/table.ts";
import { plural } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { Upload } from "./results.ts";

export function formatUpload({ org, project, mappings, filesUploaded }: Upload, view: View): string {
  if (mappings.length === 0) return "There is no mapping to upload.";
  const table = formatTable(
    mappings,
    [
      { title: "MAPPING", cell: ({ path }) => path, shrinkTo: 24 },
      { title: "UUID", cell: ({ uuid }) => uuid },
    ],
    view,
  );
  const done = formatDone(`Uploaded ${plural(filesUploaded, "mapping")} to ${org}/${project}.`, view);
  return joinBlocks([table, filesUploaded > 0 ? done : "Nothing was uploaded."]);
}
