import { type Organization, regionName } from "../../../lib/api/organizations.ts";
import type { Repo } from "../../../lib/api/repos.ts";
import type { Team } from "../../../lib/api/teams.ts";
import type { Page } from "../../../lib/base/schema.ts";
import { type Column, formatDetails, formatTable, joinBlocks } from "../../../lib/terminal/table.ts";
import { oneLine, wrap } from "../../../lib/terminal/text.ts";
import { formatAge } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { ReachedOrg } from "./reach.ts";

export type InOrg<T> = T & { orgSlug: string };

/** A slug, and the name where that says more. */
export function formatHeading(slug: string, name: string | null | undefined, view: View): string {
  const saysMore = name && name !== slug.replace(/.*\//, "");
  return wrap(view.style.bold(slug) + (saysMore ? `  ${oneLine(name ?? "")}` : ""), view.width);
}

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

function orgColumn<T extends { orgSlug: string }>(rows: readonly T[]): Column<T>[] {
  const spansOrgs = rows.some(({ orgSlug }) => orgSlug !== rows[0]?.orgSlug);
  return spansOrgs ? [{ title: "ORG", cell: ({ orgSlug }) => orgSlug }] : [];
}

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

export function formatRepos({ data }: Page<InOrg<Repo>>, view: View): string {
  if (data.length === 0)
    return "No repositories found. Connect them in Sentry, under Settings > Integrations.";
  const status = (text: string) => (text === "active" ? text : view.style.yellow(text));
  return formatTable(
    data,
    [
      ...orgColumn(data),
      { title: "REPOSITORY", cell: ({ name }) => view.style.bold(name), shrinkTo: 30 },
      { title: "PROVIDER", cell: ({ provider }) => provider?.name, drop: 2 },
      { title: "STATUS", cell: (repo) => status(repo.status ?? "") },
      { title: "URL", cell: ({ url }) => url, drop: 1 },
    ],
    view,
  );
}
