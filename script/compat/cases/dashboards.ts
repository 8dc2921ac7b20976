import { dashboards } from "../../../test/sandbox/dashboards.ts";
import type { Case, Stage } from "../case.ts";

const prepare = ({ ask }: Stage) => ask("dashboard widget delete acme/ Checkout --index 0 --yes");
const state = ({ sandbox }: Stage) => dashboards(sandbox.world).all;

export default [
  { command: "dashboard list", args: "acme/" },
  { command: "dashboard view", args: "acme/ Checkout" },
  { command: "dashboard view", args: "acme/shop/8101 --renderer auto --no-graphics-cap" },
  { command: "dashboard revisions", args: "acme/ Checkout", prepare },
  { command: "dashboard restore", args: "acme/ Checkout --revision 901", prepare, state },
] satisfies Case[];
