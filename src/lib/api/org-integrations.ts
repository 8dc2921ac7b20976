import * as z from "zod/mini";
import { maybe, maybeString, type Page, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { listPage, type PageRange } from "./paging.ts";
import { apiPath } from "./request.ts";

export const OrgIntegration = z.looseObject({
  id: string,
  name: maybeString,
  domainName: maybeString,
  provider: maybe(z.looseObject({ key: maybeString, name: maybeString })),
  /** Of the account at the other service. The next is of this org's connection to it. */
  status: maybeString,
  organizationIntegrationStatus: maybeString,
});
export type OrgIntegration = z.output<typeof OrgIntegration>;

export function listOrgIntegrations(api: Api, org: string, range: PageRange): Promise<Page<OrgIntegration>> {
  // The settings hold keys to other services, and are slow to gather.
  const query = { includeConfig: false };
  return listPage(api, apiPath`/organizations/${org}/integrations/`, OrgIntegration, { ...range, query });
}
