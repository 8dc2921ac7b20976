import { durationFlag } from "../../../lib/command/flags.ts";
import { type FlagValues, repeated, text, toggle } from "../../../lib/command/parameters.ts";

export const urlFlag = text({ brief: "Address of a self-hosted Sentry", placeholder: "url" });

export const scopeFlags = {
  readOnly: toggle({ brief: "In the browser, ask only for the scopes that read" }),
  scope: repeated(text({ brief: "In the browser, ask for these scopes", short: "s", placeholder: "a,b" })),
};

export const loginFlags = {
  token: text({ brief: "The token to store; - reads it from stdin", placeholder: "token" }),
  url: urlFlag,
  force: toggle({ brief: "Do not ask first if the host has an account already" }),
  timeout: durationFlag("How long to wait for approval in the browser", "15m"),
  ...scopeFlags,
};

export type ScopeFlags = FlagValues<typeof scopeFlags>;
export type LoginFlags = FlagValues<typeof loginFlags>;
