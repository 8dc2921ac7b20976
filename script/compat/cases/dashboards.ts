import type { Case } from "../case.ts";

export default [
  { command: "dashboard list", args: "acme/" },
  { command: "dashboard view", args: "acme/ Checkout" },
] satisfies Case[];
