import { EventEmitter, on } from "node:events";
import { basename } from "node:path";
import { type Agent, type AgentEvent, startAgent } from "../agent/agent.ts";
import { fileTools } from "../agent/file-tools.ts";
import { loadModels } from "../agent/models.ts";
import type { Context } from "../command/context.ts";
import { evidencePage } from "../event/evidence.ts";
import type { Engine } from "../fix/engine.ts";
import type { ProgressEvent } from "../fix/events.ts";
import type { Checkout } from "../git/checkout.ts";
import { patchBetween } from "../patch/normalize.ts";
import type { ResolvedIssue } from "../resolve/issue.ts";
import { FIX_PROMPT, MOST_FIX_TURNS } from "./prompt.ts";
import { copyCheckout } from "./scratch-copy.ts";

type Task = ResolvedIssue & { checkout: Checkout; model: string | undefined };

/** Asks the agent, and reports each of its steps as it happens. */
async function* work(
  agent: Agent,
  prompt: string,
  outer: AbortSignal,
): AsyncGenerator<ProgressEvent, string | undefined> {
  const feed = new EventEmitter();
  const abandoned = new AbortController();
  const events = on(feed, "event", { close: ["end"] }) as AsyncIterable<[AgentEvent]>;
  const answer = agent.ask(prompt, {
    signal: AbortSignal.any([outer, abandoned.signal]),
    mostTurns: MOST_FIX_TURNS,
    onEvent: (event) => feed.emit("event", event),
  });
  const settled = Promise.allSettled([answer]).then(() => feed.emit("end"));
  let step = "root_cause";
  try {
    yield { type: "progress", step, message: `Asking ${agent.usage().model}` };
    for await (const [event] of events) {
      if (event.type === "retry")
        yield { type: "progress", step, message: "The provider failed; trying again" };
      if (event.type !== "tool") continue;
      if (/^(edit|write|delete) /.test(event.summary)) step = "code_changes";
      yield { type: "progress", step, message: event.summary };
    }
    return await answer;
  } finally {
    // Whoever stops listening stops the model too, before the copy is removed from under it.
    abandoned.abort();
    await settled;
  }
}

/** The user's own model, with file tools on a scratch copy of the checkout and no shell. */
export async function createLocalEngine(context: Context, task: Task): Promise<Engine> {
  const { checkout } = task;
  const [models, page] = await Promise.all([loadModels(context), evidencePage(context, task)]);
  const model = models.choose(task.model);
  const repoName = checkout.repoNames[0] ?? basename(checkout.root);
  let report: string | undefined = `Fix this error.\n\n${page}`;

  const copy = await copyCheckout(context, checkout);
  const brief = { models, model, cwd: copy.root, systemPrompt: FIX_PROMPT, tools: fileTools(copy) };
  const agent = await startAgent(context.env, brief).catch(async (error: unknown) => {
    await copy.remove();
    throw error;
  });

  return {
    async *propose(instruction) {
      const prompt = report
        ? [report, instruction && `The user adds: ${instruction}`].filter(Boolean).join("\n\n")
        : `Revise your change, which is still in place.\n\n${instruction ?? ""}`;
      report = undefined;
      const answer = yield* work(agent, prompt, context.signal);
      const usage = agent.usage();
      // Half a fix is worse than none.
      if (answer === undefined)
        return {
          patches: [],
          reason: `The model did not finish in ${MOST_FIX_TURNS} turns.`,
          rootCause: null,
          usage,
        };

      const patches = (await copy.changes()).flatMap(
        ({ path, before, after }) => patchBetween(repoName, path, before, after) ?? [],
      );
      if (patches.length === 0)
        return { patches, reason: answer || "The model changed nothing.", rootCause: null, usage };
      return { patches, reason: null, rootCause: answer ? { description: answer } : null, usage };
    },
    async dispose() {
      agent.dispose();
      await copy.remove();
    },
  };
}
