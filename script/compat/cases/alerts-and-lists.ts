import type { Case } from "../case.ts";

export default [
  { command: "alert issues list", args: "acme/shop" },
  { command: "alert issues list", args: "acme/" },
  { command: "alert issues view", args: "acme/shop/702" },
  { command: "alert issues view", args: ["acme/shop/Error spike"] },
  { command: "alert metrics list", args: "acme/" },
  { command: "alert metrics view", args: "acme/611" },
  { command: "dsn list", args: "acme/shop" },
  { command: "dsns", args: "acme/" },
  { command: "attribute list", args: "acme/shop" },
  { command: "attributes", args: "acme/ cart --dataset logs --type number" },
  { command: "integration list", args: "acme/" },
  { command: "integrations", args: "acme/" },
  { command: "platform list" },
  { command: "platforms", args: "-q python" },
] satisfies Case[];
