// Billing records: acme has a trial in each state, Seer's still to be started; globex has none.
import { slice, type World } from "./world.ts";

export const dateIn = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

const trial = (category: string, isStarted: boolean, start: number, end: number) => ({
  category,
  isStarted,
  reasonCode: 1001,
  startDate: dateIn(start),
  endDate: dateIn(end),
  lengthDays: 14,
});

export const customers = slice(() => ({
  acme: {
    productTrials: [
      trial("seerAutofix", false, -30, 60),
      trial("seerUsers", false, -30, 60),
      trial("replays", true, -5, 9),
      trial("profileDuration", true, -40, -26),
    ],
    canTrial: true,
    isTrial: false,
    trialEnd: null,
  },
  globex: { productTrials: null, canTrial: false, isTrial: false, trialEnd: null },
}));

export function hasSeerTrial(world: World, orgSlug: string): boolean {
  const trials = customers(world)[orgSlug]?.productTrials ?? [];
  return trials.some(({ category, isStarted }) => category.startsWith("seer") && isStarted);
}
