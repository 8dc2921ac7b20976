import * as z from "zod/mini";
import { listOf, maybeBoolean, maybeNumber, maybeString, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { apiPath } from "./request.ts";

const Customer = z.looseObject({
  productTrials: listOf(
    z.looseObject({
      category: string,
      isStarted: maybeBoolean,
      startDate: maybeString,
      endDate: maybeString,
      lengthDays: maybeNumber,
    }),
  ),
  canTrial: maybeBoolean,
  isTrial: maybeBoolean,
  trialEnd: maybeString,
});
export type Customer = z.output<typeof Customer>;

/** An org's billing record. A self-hosted Sentry has none. */
export function findCustomer(api: Api, org: string): Promise<Customer | undefined> {
  return api.find(apiPath`/customers/${org}/`, Customer);
}

export async function startProductTrial(api: Api, org: string, category: string): Promise<void> {
  await api.request(apiPath`/customers/${org}/product-trial/`, z.unknown(), {
    method: "PUT",
    json: { referrer: "sentry-fix-cli", productTrial: { category, reasonCode: 0 } },
  });
}
