import { expect, test } from "bun:test";
import { hiddenBy } from "../../../src/commands/issue/lib/track/dropped.ts";
import { weighSilence } from "../../../src/commands/issue/lib/track/silence.ts";
import { confirmedWithin, falselyConfirmed, HOURLY, SCENARIOS } from "../../support/rollouts.ts";

const RUNS = 200;

test.each(Object.keys(SCENARIOS))(
  "%s: a fix that does nothing is confirmed in under 5 of 100 runs",
  (name) => {
    expect(falselyConfirmed(SCENARIOS[name], RUNS)).toBeLessThan(0.05);
  },
);

test.each(Object.keys(HOURLY))("%s: a true fix is confirmed within a day in over 90 of 100 runs", (name) => {
  expect(confirmedWithin(24, HOURLY[name], RUNS)).toBeGreaterThan(0.9);
});

const hours = (count: number, events: (hour: number) => number, traffic = (_hour: number) => 100) =>
  Array.from({ length: count }, (_, hour) => ({ events: events(hour), traffic: traffic(hour) }));

test("`expected` counts hours with events, by the share of the traffic", () => {
  const before = hours(100, (hour) => (hour % 2) * 500);
  expect(weighSilence({ before, age: 999, since: { hours: 50, traffic: 2000 } })).toMatchObject({
    expected: 10,
    isConfirmed: true,
  });
});

test("a flood of traffic is no substitute for time", () => {
  const since = { hours: 2, traffic: 1e6 };
  expect(weighSilence({ before: hours(100, () => 1), age: 999, since })).toMatchObject({
    expected: 2,
    isConfirmed: false,
  });
});

test("events from before any traffic was reported do not raise the rate", () => {
  const before = hours(
    100,
    (hour) => Number(hour < 90),
    (hour) => (hour < 90 ? 0 : 100),
  );
  expect(weighSilence({ before, age: 999, since: { hours: 99, traffic: 9900 } }).expected).toBe(0);
});

const range = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, index) => start + index);
const byHour = (count: (hour: number) => number) =>
  new Map(range(-336, 240).map((hour) => [hour, count(hour)]));
/** Busier by day, and different from one day to the next. */
const noise = (hour: number) => 200 + 150 * Math.sin((hour * Math.PI) / 12) + 40 * Math.sin(hour / 17);
const after = (count: number) => (hour: number) => (hour < 0 ? 0 : count);

/** The issue had 100 events an hour until hour 0, and has been silent for ten days. */
function hiddenShare(
  outcome: string,
  count,
  { accepted = (_hour: number) => 50, traffic = () => 100, ...more } = {},
) {
  const outcomes = [
    { outcome, reason: "any", byHour: byHour(count) },
    { outcome: "accepted", reason: "none", byHour: byHour(accepted) },
  ];
  const periods = { heard: range(-336, 0), silent: range(0, 240), trafficByHour: byHour(traffic) };
  return hiddenBy(outcomes, { ...periods, expected: 240, events: 24_000, ...more }).share;
}

test.each([
  ["a filter that drops as much as ever", "filtered", noise, { events: 240 }],
  [
    "a filter that grows with the traffic",
    "filtered",
    (hour) => noise(hour) * (hour < 0 ? 1 : 3),
    { traffic: (hour) => (hour < 0 ? 100 : 300) },
  ],
  ["a new filter that drops far less than the issue sent", "filtered", after(2), {}],
  ["a filtered flood of an hour", "filtered", (hour) => (hour === 9 ? 1e6 : 0), {}],
  ["a limited flood of an hour", "rate_limited", (hour) => (hour === 9 ? 1e6 : 0), { accepted: () => 0 }],
])("%s hides next to nothing", (_, outcome, count, more) => {
  expect(hiddenShare(outcome, count, more)).toBeLessThan(0.05);
});

test.each([
  [
    "a new filter, even for a rare error",
    "filtered",
    (hour) => Number(hour >= 0 && hour % 24 === 0),
    { expected: 10, events: 10 },
  ],
  ["an SDK that discards more than before", "client_discard", (hour) => noise(hour) + after(100)(hour), {}],
  [
    "a filter that dropped a flood once before",
    "filtered",
    (hour) => (hour === -99 ? 1e6 : after(100)(hour)),
    {},
  ],
  ["a quota that was spent before too", "rate_limited", () => 1, { accepted: (hour) => (hour < 0 ? 50 : 0) }],
  [
    "a spent quota in a quiet project",
    "rate_limited",
    (hour) => Number(hour % 24 === 0),
    { accepted: () => 0, expected: 10 },
  ],
])("%s may hide most of the issue's events", (_, outcome, count, more) => {
  expect(hiddenShare(outcome, count, more)).toBeGreaterThan(0.5);
});
