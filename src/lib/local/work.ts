import { EventEmitter, on } from "node:events";
import type { Agent, Ending } from "../agent/agent.ts";
import { describeRetry } from "../agent/retries.ts";
import type { AgentEvent } from "../agent/turns.ts";
import type { ProgressEvent } from "../fix/events.ts";
import { MOST_TURNS } from "./instructions.ts";

function describe(event: AgentEvent): string | undefined {
  if (event.type === "retry") return describeRetry(event);
  if (event.type === "compacting") return "Making room in the model's context";
  return event.type === "tool" && event.summary !== "conclude" ? event.summary : undefined;
}

/** Asks the agent, and reports each of its steps as it happens. */
export async function* work(
  agent: Agent,
  prompt: string,
  outer: AbortSignal,
): AsyncGenerator<ProgressEvent, Ending> {
  const feed = new EventEmitter();
  const abandoned = new AbortController();
  const events = on(feed, "event", { close: ["end"] }) as AsyncIterable<[AgentEvent]>;
  const ending = agent.ask(prompt, {
    signal: AbortSignal.any([outer, abandoned.signal]),
    mostTurns: MOST_TURNS,
    unattended: true,
    onEvent: (event) => feed.emit("event", event),
  });
  const settled = Promise.allSettled([ending]).then(() => feed.emit("end"));
  let step = "root_cause";
  try {
    yield { type: "progress", step, message: `Asking ${agent.usage().model}` };
    for await (const [event] of events) {
      const message = describe(event);
      if (!message) continue;
      if (/^(edit|write|delete) /.test(message)) step = "code_changes";
      yield { type: "progress", step, message };
    }
    return await ending;
  } finally {
    // Whoever stops listening stops the model too.
    abandoned.abort();
    await settled;
  }
}
