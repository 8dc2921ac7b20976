import type { Monitor } from "../../../lib/api/monitors.ts";
import type { Page } from "../../../lib/base/schema.ts";
import { type InOrg, orgColumn } from "../../../lib/resolve/listing.ts";
import { formatTable } from "../../../lib/terminal/table.ts";
import { formatAge, plural } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";

function scheduleOf({ config }: Monitor): string {
  const { schedule, timezone } = config ?? {};
  if (Array.isArray(schedule)) return `every ${plural(Number(schedule[0]), String(schedule[1]))}`;
  return [schedule, timezone !== "UTC" && timezone].filter(Boolean).join(" ");
}

/** A monitor's own status only says whether it is switched on. How its runs went is told for each environment. */
function statusOf({ status, isMuted, environments }: Monitor, { style }: View): string {
  if (status && status !== "active") return status;
  const failing = environments.filter((each) => each.status === "error").map(({ name }) => name);
  const well = environments.some((each) => each.status === "ok") ? style.green("ok") : "waiting";
  return (
    (failing.length > 0 ? style.red(`error in ${failing.join(", ")}`) : well) + (isMuted ? ", muted" : "")
  );
}

const lastCheckIn = ({ environments }: Monitor) =>
  environments
    .flatMap((each) => each.lastCheckIn ?? [])
    .sort()
    .at(-1);

export function formatMonitors({ data }: Page<InOrg<Monitor>>, view: View): string {
  if (data.length === 0) return "No monitors found.";
  return formatTable(
    data,
    [
      ...orgColumn(data),
      { title: "MONITOR", cell: ({ slug }) => view.style.bold(slug) },
      { title: "PROJECT", cell: ({ project }) => project?.slug, drop: 1 },
      { title: "SCHEDULE", cell: scheduleOf, shrinkTo: 12 },
      { title: "STATUS", cell: (monitor) => statusOf(monitor, view), shrinkTo: 10 },
      { title: "LAST RUN", cell: (monitor) => formatAge(lastCheckIn(monitor), view.now) },
    ],
    view,
  );
}
