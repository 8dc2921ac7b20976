import { integer, toggle } from "./parameters.ts";

export const waitFlags = {
  wait: toggle({ brief: "Wait until Sentry has processed the upload" }),
  waitFor: integer({
    brief: "Wait, but at most this many seconds",
    placeholder: "seconds",
    min: 0,
    max: 86_400,
  }),
};

export const allowMissingFlag = toggle({ brief: "Only warn of a path that does not exist", hidden: true });

/** How many milliseconds to wait for Sentry's processing, if it is awaited at all. */
export function patienceOf({
  wait,
  waitFor,
}: {
  wait: boolean;
  waitFor: number | undefined;
}): number | undefined {
  if (waitFor) return waitFor * 1000;
  return wait ? 300_000 : undefined;
}
