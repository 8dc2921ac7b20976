import type { Team } from "../../../lib/api/teams.ts";
import type { Page } from "../../../lib/base/schema.ts";
import { type InOrg, orgColumn } from "../../../lib/resolve/listing.ts";
import { formatTable } from "../../../lib/terminal/table.ts";
import type { View } from "../../../lib/terminal/view.ts";

export function formatTeams({ data }: Page<InOrg<Team>>, view: View): string {
  if (data.length === 0) return "No teams found.";
  return formatTable(
    data,
    [
      ...orgColumn(data),
      { title: "TEAM", cell: ({ slug }) => view.style.bold(slug) },
      { title: "NAME", cell: ({ name }) => name, shrinkTo: 12 },
      { title: "MEMBERS", cell: ({ memberCount }) => memberCount?.toString(), align: "right" },
      {
        title: "YOUR ROLE",
        cell: ({ isMember, teamRole }) => (isMember ? (teamRole ?? "member") : ""),
        drop: 1,
      },
    ],
    view,
  );
}
