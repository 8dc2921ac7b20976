import type { Page } from "../../../lib/base/schema.ts";
import { formatSize } from "../../../lib/terminal/progress.ts";
import { type Column, formatTable } from "../../../lib/terminal/table.ts";
import { formatAge } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { ListedAttachment } from "./attachment-files.ts";

export function formatAttachments({ data }: Page<ListedAttachment>, view: View): string {
  if (data.length === 0) return "No attachments.";
  const { style } = view;
  const isDownload = data.some(({ path }) => path !== undefined);
  const columns: Column<ListedAttachment>[] = [
    { title: "ID", cell: ({ id }) => style.bold(id) },
    { title: "NAME", cell: ({ name }) => name, shrinkTo: 20, drop: isDownload ? 1 : undefined },
    { title: "SIZE", cell: ({ size }) => formatSize(size ?? 0), align: "right" },
  ];
  const more: Column<ListedAttachment>[] = isDownload
    ? [{ title: "SAVED AS", cell: ({ path }) => path ?? style.red("not saved") }]
    : [
        { title: "TYPE", cell: ({ mimetype }) => mimetype, shrinkTo: 16, drop: 2 },
        { title: "EVENT", cell: ({ event_id }) => style.dim(event_id), drop: 1 },
        { title: "SENT", cell: ({ dateCreated }) => formatAge(dateCreated, view.now), align: "right" },
      ];
  return formatTable(data, [...columns, ...more], view);
}
