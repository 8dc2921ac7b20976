import { type Organization, regionName } from "../../../lib/api/organizations.ts";
import {
  type Column,
  formatDetails,
  formatHeading,
  formatTable,
  joinBlocks,
} from "../../../lib/terminal/table.ts";
import { formatAge } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { ReachedOrg } from "./reach.ts";

export function formatOrganizations(orgs: ReachedOrg[], view: View): string {
  if (orgs.length === 0) return "No organizations found.";
  const region: Column<Organization> = { title: "REGION", cell: regionName };
  const account: Column<ReachedOrg> = { title: "ACCOUNT", cell: (org) => org.account, shrinkTo: 16 };
  return formatTable(
    orgs,
    [
      { title: "ORG", cell: ({ slug }) => view.style.bold(slug) },
      { title: "NAME", cell: ({ name }) => name, shrinkTo: 12 },
      ...(orgs.some(regionName) ? [region] : []),
      ...(orgs.some((org) => org.account) ? [account] : []),
      { title: "ID", cell: ({ id }) => id, drop: 1 },
    ],
    view,
  );
}

export function formatOrganization(org: Organization & { url: string }, view: View): string {
  const details = formatDetails(
    [
      ["ID", org.id],
      ["Status", org.status?.name ?? org.status?.id],
      ["Region", regionName(org)],
      ["Your role", org.orgRole],
      ["Two-factor", org.require2FA ? "required" : undefined],
      ["Created", formatAge(org.dateCreated, view.now)],
      ["Link", org.url],
    ],
    view,
  );
  return joinBlocks([formatHeading(org.slug, org.name, view), details]);
}
