import * as z from "zod/mini";
import { CliError, hasCode } from "../../lib/base/errors.ts";
import { buildCommand, type Result } from "../../lib/command/command.ts";
import type { Context } from "../../lib/command/context.ts";
import { freshFlag } from "../../lib/command/flags.ts";
import {
  type FlagValues,
  flagName,
  notBlank,
  optionalArg,
  parsed,
  toggle,
} from "../../lib/command/parameters.ts";
import { loadFixSettings } from "../../lib/fix/settings.ts";
import { openCheckout } from "../../lib/git/checkout.ts";
import { noRepository } from "../../lib/git/refusal.ts";
import { resolveIssue } from "../../lib/resolve/issue.ts";
import { formatDone } from "../../lib/terminal/messages.ts";
import { watchEvents } from "./lib/fix/display.ts";
import { attemptFlags } from "./lib/fix/flags.ts";
import { openProject } from "./lib/fix/policy.ts";
import { accept, change, type Decided, publish, type ReviewProject, reject } from "./lib/review/decide.ts";
import { type Item, listItems, Review } from "./lib/review/list.ts";
import { formatPage, formatReviews, formatWholeDiff } from "./lib/review/view.ts";

const { instruction: _, ...testFlags } = attemptFlags;
const reviewFlags = {
  accept: toggle({ brief: "Commit it on the current branch, proved again if that makes another tree" }),
  change: parsed(notBlank, { brief: "Have its engine revise it, and prove it again", placeholder: "text" }),
  reject: parsed(notBlank, { brief: "Remove its local branch, and remember why", placeholder: "why" }),
  pr: toggle({ brief: "Push it and open its pull request" }),
  ...testFlags,
  fresh: freshFlag,
};
type Flags = FlagValues<typeof reviewFlags>;
type Choice = Partial<Pick<Flags, (typeof CHOICES)[number]>>;

const CHOICES = ["accept", "change", "reject", "pr"] as const;
const KEYS = { a: "accept", c: "change", r: "reject", p: "pull request", d: "diff", s: "skip", q: "quit" };

async function decide(project: ReviewProject, item: Item, choice: Choice): Promise<Decided> {
  const { context } = project;
  const events = choice.accept
    ? accept(project, item)
    : choice.change && change(project, item, choice.change);
  const decided = await (events
    ? watchEvents(context, events, { findings: false })
    : choice.reject
      ? reject(project, item, choice.reject)
      : publish(project, item));
  if (decided.said) context.ui.show(decided.said, formatDone);
  return decided;
}

/** The next thing that a person wants done with a fix. */
async function ask(
  { ui }: Context,
  { review, proposal: { patches } }: Item,
  place: string,
): Promise<Choice | "skip" | "quit"> {
  ui.show({ review, patches, place }, formatPage);
  for (;;) {
    const key = await ui.key(KEYS);
    if (key === "d") ui.show(patches, formatWholeDiff);
    else if (key === "c") return { change: await ui.text("What should change?") };
    else if (key === "r") return { reject: await ui.text("Why? The next try is told.") };
    else if (key === "a" || key === "p") return { accept: key === "a", pr: key === "p" };
    else return key === "q" ? "quit" : "skip";
  }
}

/** The list is read again after each decision, which may change what still fits. */
async function goThrough(project: ReviewProject, first: readonly Item[]): Promise<Review[]> {
  const { context } = project;
  const reviews = first.map(({ review }) => review);
  let items = first;
  for (let nth = 0; nth < reviews.length; ) {
    const item = items.find(({ review }) => review.branch === reviews[nth]?.branch);
    const choice = item ? await ask(context, item, `${nth + 1} of ${reviews.length}`) : "skip";
    if (choice === "quit") break;
    if (!item || choice === "skip") {
      nth += 1;
      continue;
    }
    const { review, failure } = await decide(project, item, choice).catch((error: unknown) => {
      if (!(error instanceof CliError) || hasCode(error, "interrupted")) throw error;
      return { review: item.review, failure: error };
    });
    if (failure) context.log.warn(`${failure.message} ${failure.hint ?? ""}`);
    if (review.decision) reviews[nth] = review;
    // A revision wants a look of its own.
    if (review.decision && review.decision !== "changed") nth += 1;
    items = await listItems(project);
  }
  context.ui.gap();
  return reviews;
}

/** A short id is found among the branches, so that a list needs no login. */
async function itemsFor(context: Context, items: Item[], reference: string): Promise<Item[]> {
  const having = (name: string) =>
    items.filter(({ review }) =>
      [review.branch, ...review.issues].some((each) => each.toUpperCase() === name.toUpperCase()),
    );
  const named = [...having(reference), ...having(reference.replace(/^[\w-]+\//, ""))];
  const found =
    named.length > 0 ? named : having((await resolveIssue(context, reference)).issue.shortId ?? "");
  if (found.length > 0) return found.slice(0, 1);
  throw new CliError(
    "not_found",
    `No fix for ${reference} is waiting.`,
    "`sentry issue review` lists those that are. For a teammate's, run `git fetch` first.",
  );
}

async function review(
  context: Context,
  flags: Flags,
  reference: string | undefined,
): Promise<Result<Review[]>> {
  const [given, second] = CHOICES.filter((key) => flags[key]);
  if (given && second)
    throw new CliError(
      "usage",
      `${flagName(given)} does not go with ${flagName(second)}.`,
      "Do one after the other.",
    );
  if (given && !reference)
    throw new CliError(
      "usage",
      `${flagName(given)} needs an issue.`,
      `As in \`sentry issue review SHOP-4K ${flagName(given)}\`.`,
    );
  const checkout = await openCheckout(context, flags.repo);
  if (!checkout.isGit)
    throw await noRepository(
      context,
      checkout,
      `${checkout.root} is not a git repository.`,
      "Run this where the sweep's branches are.",
    );
  const settings = await loadFixSettings(context, checkout);
  const project = {
    ...openProject(context, checkout, flags, settings),
    flags: { ...flags, instruction: undefined },
    settings,
  };
  try {
    const all = await listItems(project);
    const items = reference ? await itemsFor(context, all, reference) : all;
    const [item] = items;
    if (given && item) {
      const { review: decided, failure } = await decide(project, item, flags);
      return { data: [decided], failure };
    }
    if (context.ui.canAsk && item) return { data: await goThrough(project, items) };
    const hint = item
      ? `Decide with \`sentry issue review ${item.review.issue}\` and --accept, --change, --reject or --pr.`
      : "`sentry issue sweep` makes fixes. For those that CI pushed, run `git fetch` first.";
    return { data: items.map((each) => each.review), hint };
  } finally {
    await project.workspaces.dispose();
  }
}

export default buildCommand({
  brief: "Go through the fixes that a sweep has left on branches",
  description:
    "At a terminal each fix gets one screen, with its cause, proof, doubts and diff, and one key decides. Elsewhere it " +
    "lists them, and a flag decides. It also finds the branches that a teammate or a CI job has pushed.",
  examples: [
    "sentry issue review",
    "sentry issue review SHOP-4K --accept",
    'sentry issue review SHOP-4K --change "Log the unknown code too"',
    'sentry issue review SHOP-4K --reject "The caller should check this"',
  ],
  access: "write",
  // Accepting a fix is for a person.
  withheldFrom: ["mcp"],
  args: [optionalArg("issue", "SHOP-4K, a numeric id or a URL")],
  flags: reviewFlags,
  output: { schema: z.array(Review), human: formatReviews },
  run: review,
});
