import { issues } from "../../../test/sandbox/issues.ts";
import { links } from "../../../test/sandbox/links.ts";
import type { Case, Stage } from "../case.ts";

const state = ({ sandbox }: Stage) =>
  issues(sandbox.world).map(({ id, status, substatus, statusDetails, assignedTo, mergedInto }) => ({
    id,
    status,
    substatus,
    statusDetails,
    assignedTo,
    mergedInto,
  }));

const PULL = "acme/SHOP-4K https://github.com/acme/shop/pull/43";
const JIRA = "acme/SHOP-4K https://acme.atlassian.net/browse/APP-42";
const LINEAR = "acme/SHOP-4K https://linear.app/acme/issue/APP-42/coupons";

const linking = { state: ({ sandbox }: Stage) => links(sandbox.world) };
const linked = (ticket: string) => ({ ...linking, prepare: ({ ask }: Stage) => ask(`issue link ${ticket}`) });

export default [
  { command: "issue resolve", args: "acme/SHOP-4K", state },
  { command: "issue resolve", args: "acme/SHOP-4K --in @next", state },
  {
    command: "issue unresolve",
    args: "acme/SHOP-4K",
    prepare: ({ ask }) => ask("issue resolve acme/SHOP-4K"),
    state,
  },
  { command: "issue archive", args: "acme/SHOP-4K --until 20x/1h", state },
  { command: "issue tags", args: "acme/SHOP-4K release -e production" },
  { command: "issue link", args: PULL, ...linking },
  { command: "issue link", args: JIRA, ...linking },
  { command: "issue link", args: LINEAR, ...linking },
  { command: "issue link", args: `${PULL} --dry-run`, ...linking },
  { command: "issue link", args: "acme/SHOP-4K https://tracker.example/1", exit: 21, ...linking },
  { command: "issue unlink", args: `${PULL} --yes`, ...linked(PULL) },
  { command: "issue unlink", args: `${LINEAR} --yes`, ...linked(LINEAR) },
  { command: "issue unlink", args: `${JIRA} --dry-run`, ...linked(JIRA) },
  { command: "issue unlink", args: `${JIRA} --yes`, ...linked(PULL) },
] satisfies Case[];
