import type { Case } from "../case.ts";

export default [
  {
    command: "auth status",
    known: {
      envToken: "It tells whether a stored login has overruled the variable, which cannot happen here.",
    },
  },
  { command: "auth whoami" },
  { command: "org list" },
  { command: "org view", args: "acme" },
  { command: "project list", args: "acme/" },
  { command: "project view", args: "acme/shop" },
  { command: "team list", args: "acme/" },
  { command: "repo list", args: "acme/" },
  { command: "trial list", args: "acme" },
  { command: "api", args: "organizations/acme/" },
] satisfies Case[];
