import { expect, test } from "bun:test";
import { createPacer } from "../../../src/lib/api/client/pacing.ts";

test("of an hour's allowance, no more is sent than is left", async () => {
  const pace = createPacer({ now: () => 0 });
  const { signal } = new AbortController();
  let left = 3;
  const send = async () => {
    left -= 1;
    const limits = { limit: 100, remaining: left, reset: 1800 };
    const headers = Object.entries(limits).map(([name, value]) => [
      `x-sentry-rate-limit-${name}`,
      `${value}`,
    ]);
    return { status: 202, headers: new Headers(headers) } as never;
  };
  const start = (id: number) =>
    pace(
      { method: "POST", url: `https://sentry.test/api/0/organizations/acme/issues/${id}/autofix/`, signal },
      send,
    );
  const ends = await Promise.allSettled([1, 2, 3, 4, 5].map(start));
  const refusal = { reason: { code: "rate_limited", hint: "Try again in 30 minutes." } };
  expect(left).toBe(0);
  expect(ends.slice(3)).toMatchObject([refusal, refusal]);
});
