import { type Call, ORG_READ, reply, route } from "../route.ts";
import { customers, dateIn } from "../trials.ts";

function customerOf({ world, org }: Call) {
  // Billing is no part of a self-hosted Sentry.
  if (world.legacy) throw reply(404);
  return (
    customers(world)[org.slug] ?? { productTrials: null, canTrial: false, isTrial: false, trialEnd: null }
  );
}

export default [
  route("GET /customers/:org/", { scopes: ORG_READ, control: true }, (call) => ({
    id: call.org.id,
    slug: call.org.slug,
    planDetails: { id: "am3_f", name: "Developer", trialPlan: "am3_t" },
    ...customerOf(call),
  })),

  route("PUT /customers/:org/product-trial/", { scopes: ORG_READ, control: true }, (call) => {
    const wanted = call.body?.productTrial;
    if (typeof wanted?.reasonCode !== "number")
      return reply(400, { productTrial: ["This field is required."] });
    const trial = customerOf(call).productTrials?.find(
      ({ category, isStarted, endDate }) =>
        category === wanted.category && !isStarted && endDate >= dateIn(0),
    );
    if (!trial) return reply(400, { detail: "No trial is available for this product." });
    Object.assign(trial, { isStarted: true, startDate: dateIn(0), endDate: dateIn(trial.lengthDays) });
    return reply(200);
  }),
];
