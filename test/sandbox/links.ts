// The trackers that acme has connected, and the links that issues have to them.
import { slice } from "./world.ts";

export const TRACKERS = [
  { id: "71", key: "github", name: "acme", domainName: "github.com/acme" },
  { id: "72", key: "jira", name: "Acme Jira", domainName: "acme.atlassian.net" },
];

/** The tickets of the Sentry App `linear`: its own id for each, its key and its title. */
export const LINEAR_TICKETS = [
  ["9f2c1d3e-0000-4000-8000-000000000421", "APP-421", "Slow search"],
  ["5b7e1d3e-0000-4000-8000-000000000042", "APP-42", "Coupons break the checkout"],
];

/** `through` is a tracker's id, or an app's slug. */
export const links = slice(
  (): Array<{ id: number; issue: string; through: string; key: string; url: string }> => [],
);
