import * as z from "zod/mini";
import { belongsTo, SENTRY_IO } from "../account/site.ts";
import { readOrgToken } from "../account/token.ts";
import { CliError } from "../base/errors.ts";
import { didYouMean } from "../base/near-names.ts";
import { maybe, maybeBoolean, maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { hasStatus } from "./api-error.ts";
import { unlessForbidden } from "./forbidden.ts";
import { listPage, type PageRange } from "./paging.ts";
import { apiPath } from "./request.ts";

/** Most commands load this and never use it, so getters put off building its inner schemas. */
export const Organization = z.looseObject({
  id: string,
  slug: string,
  name: maybeString,
  dateCreated: maybeString,
  get status() {
    return maybe(z.looseObject({ id: string, name: maybeString }));
  },
  get links() {
    return maybe(z.looseObject({ organizationUrl: maybeString, regionUrl: maybeString }));
  },
  require2FA: maybeBoolean,
  isEarlyAdopter: maybeBoolean,
  orgRole: maybeString,
  get features() {
    return maybe(z.array(string));
  },
});
export type Organization = z.output<typeof Organization>;

/** "US" or "DE" on sentry.io. A self-hosted Sentry has no regions. */
export function regionName({ links }: Organization): string | undefined {
  return /^https:\/\/(\w+)\.sentry\.io/.exec(links?.regionUrl ?? "")?.[1]?.toUpperCase();
}

/** Later requests then go straight to each org's region. */
export async function rememberRegions(api: Api, orgs: readonly Organization[]): Promise<void> {
  if ((await api.site()).url !== SENTRY_IO) return;
  const regions = orgs.flatMap(({ slug, links }) => (links?.regionUrl ? [[slug, links.regionUrl]] : []));
  await (await api.lookups()).remember("region", Object.fromEntries(regions));
}

/** Every org of the account, in all regions, or the first `limit` of them. */
export async function listOrganizations(api: Api, limit = Number.POSITIVE_INFINITY): Promise<Organization[]> {
  const { data: orgs } = await listPage(api, "/organizations/", Organization, { limit });
  await rememberRegions(api, orgs);
  await (await api.lookups()).remember("name", Object.fromEntries(orgs.map(({ slug }) => [slug, ""])));
  return orgs;
}

/** `detailed` adds every project and team, which is slow in a large org. */
export async function findOrganization(
  api: Api,
  org: string,
  { detailed = false } = {},
): Promise<Organization | undefined> {
  const query = { detailed: detailed ? undefined : 0 };
  const found = await api.find(apiPath`/organizations/${org}/`, Organization, { query });
  if (found) await rememberRegions(api, [found]);
  return found;
}

/** The origin that holds an org's data. Uploads go there directly, as sentry.io's forwarding can time out. */
export async function regionOf(api: Api, org: string): Promise<string> {
  const { url } = await api.site();
  // A self-hosted Sentry has one host, whatever its links say.
  if (url !== SENTRY_IO) return url;
  const claims = readOrgToken((await api.credential(org)).token);
  const region = claims
    ? claims.regionUrl
    : ((await api.lookups()).get("region", org) ?? (await findOrganization(api, org))?.links?.regionUrl);
  return region && URL.canParse(region) && belongsTo(url, region) ? new URL(region).origin : url;
}

export async function unknownOrganization(api: Api, org: string): Promise<CliError> {
  const slugs = (await unlessForbidden(listOrganizations(api)))?.map(({ slug }) => slug) ?? [];
  return new CliError(
    "target_unknown",
    `There is no organization "${org}" on ${(await api.site()).url}.`,
    didYouMean(org, slugs) ?? (await api.credential()).shadowing ?? "Run `sentry org list` to see yours.",
  );
}

/** Awaits a request under an org. Sentry's 404 does not say whether it is the org that is missing. */
export async function inOrg<T>(api: Api, org: string, request: Promise<T>): Promise<T> {
  try {
    return await request;
  } catch (error) {
    const isMissing =
      hasStatus(error, 404) && (await unlessForbidden(findOrganization(api, org).then((found) => !found)));
    throw isMissing ? await unknownOrganization(api, org) : error;
  }
}

export const OrgIntegration = z.looseObject({
  id: string,
  name: maybeString,
  domainName: maybeString,
  provider: maybe(z.looseObject({ key: maybeString, name: maybeString })),
  /** `status` is that of the account at the other service. The next key is that of this org's connection to it. */
  status: maybeString,
  organizationIntegrationStatus: maybeString,
});
export type OrgIntegration = z.output<typeof OrgIntegration>;

export function listOrgIntegrations(api: Api, org: string, range: PageRange): Promise<Page<OrgIntegration>> {
  // The settings hold keys to other services, and are slow to gather.
  const query = { includeConfig: false };
  return listPage(api, apiPath`/organizations/${org}/integrations/`, OrgIntegration, { ...range, query });
}
