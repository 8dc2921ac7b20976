import { TRACKERS } from "../links.ts";
import { type Call, ORG_READ, PER_PAGE_ERRATUM, paginate, route } from "../route.ts";

const INSTALLED = [
  ...TRACKERS,
  { id: "73", key: "pagerduty", name: "Acme on call", domainName: null, connection: "pending_deletion" },
];

/** Unless it is told not to, Sentry sends each one's settings along. */
function serialize({ org, query }: Call, { key, connection = "active", ...own }) {
  const hasConfig = !["0", "false"].includes(query.get("includeConfig"));
  return {
    ...{ ...own, icon: null, accountType: null, scopes: [], outOfDate: null, status: "active" },
    provider: { key, slug: key, name: key, canAdd: true, canDisable: false, features: [], aspects: {} },
    ...{ configOrganization: [], configData: hasConfig ? { integration_key: "a secret" } : null },
    ...{ externalId: own.id, organizationId: Number(org.id), gracePeriodEnd: null },
    organizationIntegrationStatus: connection,
  };
}

export default [
  route(
    "GET /organizations/:org/integrations/",
    { scopes: [...ORG_READ, "org:integrations"], errata: [PER_PAGE_ERRATUM] },
    (call) => paginate(call, call.org.slug === "acme" ? INSTALLED.map((each) => serialize(call, each)) : []),
  ),
];
