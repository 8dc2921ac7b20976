import * as z from "zod/mini";
import { Organization, regionName } from "../../lib/api/organizations.ts";
import { BATCH } from "../../lib/api/paging.ts";
import { string } from "../../lib/base/schema.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { freshFlag, limitFlag } from "../../lib/command/flags.ts";
import { optionalArg, text } from "../../lib/command/parameters.ts";
import { isGlob, matchesGlob } from "../../lib/resolve/target.ts";
import { reachableOrgs } from "./lib/reach.ts";
import { formatOrganizations } from "./lib/view.ts";

export default buildCommand({
  brief: "List your organizations",
  description: "With several accounts stored for the host, it lists those of all, and says whose each is.",
  examples: ["sentry org list", "sentry org list acme --json --fields slug,name"],
  access: "read",
  args: [optionalArg("filter", "Part of a slug or name, or a glob")],
  flags: {
    account: text({
      brief: "Only those of this stored account: an email address, an id or a host",
      short: "a",
      placeholder: "account",
    }),
    limit: limitFlag(25),
    fresh: freshFlag,
  },
  output: {
    schema: z.array(z.extend(Organization, { region: z.nullable(string), account: z.optional(string) })),
    human: formatOrganizations,
  },
  async run(context, { account, limit }, filter = "") {
    const glob = isGlob(filter) ? filter : `*${filter}*`;
    // A filter is applied here, so it needs them all. Otherwise a whole page costs no more, and mostly gives the total.
    const wanted = filter ? Number.POSITIVE_INFINITY : Math.max(limit + 1, BATCH);
    const orgs = (await reachableOrgs(context, account, wanted)).filter(({ slug, name }) =>
      [slug, name ?? ""].some((each) => matchesGlob(each, glob)),
    );
    const total = orgs.length < wanted ? orgs.length : `${orgs.length} or more`;
    const footer = orgs.length > limit ? `Showing ${limit} of ${total}: raise --limit for more.` : undefined;
    return { data: orgs.slice(0, limit).map((org) => ({ ...org, region: regionName(org) ?? null })), footer };
  },
});
