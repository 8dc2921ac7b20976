// The servers other than sentry.io that the sandbox can play. All of them keep their data in the same world.
import type { Call } from "../route.ts";
import { bugsink } from "./bugsink.ts";
import { glitchTip } from "./glitchtip.ts";
import { sentry24 } from "./sentry-24.ts";

/** Answers a request. `asSentry` gives the answer of today's Sentry. */
export type Personality = (call: Call, asSentry: () => Promise<Response>) => Promise<Response>;

export const PERSONALITIES = {
  sentry: (_call, asSentry) => asSentry(),
  "sentry-24": sentry24,
  /** 5.1.1, which reads an issue only at `/issues/7/`. */
  glitchtip: glitchTip({ later: false }),
  /** A later one, which reads it only at `/organizations/acme/issues/7/`. */
  "glitchtip-6": glitchTip({ later: true }),
  bugsink,
} satisfies Record<string, Personality>;

export type ServerName = keyof typeof PERSONALITIES;
