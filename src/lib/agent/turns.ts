// Follows Pi's loop through one request: counts its turns, reports its steps, and steps in where it would go wrong.

import type { AssistantMessage } from "@mariozechner/pi-ai";
import type { AgentSession } from "@mariozechner/pi-coding-agent";
import type { CliError } from "../base/errors.ts";
import { isNearlyFull } from "./compaction.ts";
import type { Connection } from "./connection.ts";
import type { Model } from "./models.ts";
import type { Pi } from "./pi.ts";
import { flawOfCall } from "./replies.ts";
import { arrangeRetry, delayAfter } from "./retries.ts";
import type { BrokenCalls } from "./session.ts";
import type { Tool } from "./tool.ts";

export type AgentEvent =
  | { type: "thinking" }
  | { type: "prose"; text: string }
  | { type: "tool"; summary: string }
  | { type: "tool_failed"; message: string }
  | { type: "retry"; error: CliError; delay: number }
  | { type: "compacting" };

export type Request = {
  signal: AbortSignal;
  mostTurns: number;
  /** Nobody is there to say "go on" to a model that announces a step and does not take it. */
  unattended: boolean;
  onEvent(event: AgentEvent): void;
};

export type Running = {
  pi: Pi;
  session: AgentSession;
  connection: Connection;
  model: Model;
  tools: Tool[];
  broken: BrokenCalls;
  firstDelay: number;
  hasAnswered: boolean;
};

/** `pause` is why the loop was stopped after a turn's calls. */
export type Progress = { turns: number; last?: AssistantMessage; pause?: "concluded" | "full" | "turns" };

/** The turns that are left when the model is first told so. */
const EARLY_WARNING = 5;

export function warningAt(left: number): string | undefined {
  if (left === EARLY_WARNING) return `You have ${left} turns left. Finish your work now.`;
  return left === 1
    ? "This is your last turn. Give your answer now: work that is not finished is lost."
    : undefined;
}

export function followTurns(running: Running, request: Request): { progress: Progress; stop(): void } {
  const { pi, session, connection, tools } = running;
  const { signal, mostTurns, onEvent } = request;
  const progress: Progress = { turns: 0 };
  const toolNamed = (name: string) => tools.find((tool) => tool.name === name);
  let failuresInARow = 0;
  let callJson: string[] = [];
  let hasFailedCall = false;

  function onReply(reply: AssistantMessage): void {
    progress.last = reply;
    const failure = connection.failureOf(reply);
    if (failure) {
      failuresInARow += 1;
      const delay = signal.aborted ? undefined : delayAfter(failure, { ...running, failuresInARow });
      arrangeRetry(session, reply, delay);
      if (delay !== undefined) onEvent({ type: "retry", error: failure.error, delay });
      return;
    }
    failuresInARow = 0;
    running.hasAnswered = true;
    progress.turns += 1;
    for (const [index, part] of reply.content.entries()) {
      if (part.type !== "toolCall") continue;
      const flaw = flawOfCall(pi, callJson[index] ?? "", reply);
      if (!flaw) continue;
      part.arguments = {};
      running.broken.set(part.arguments, flaw);
    }
  }

  function afterCalls(reply: AssistantMessage): void {
    const left = mostTurns - progress.turns;
    if (left <= 0) progress.pause ??= "turns";
    if (isNearlyFull(pi, reply, running.model)) progress.pause ??= "full";
    const warning = !progress.pause && warningAt(left);
    if (warning) session.agent.steer({ role: "user", content: warning, timestamp: reply.timestamp });
  }

  // The loop waits for its own listeners, whereas the session's hear of things late.
  const stop = session.agent.subscribe((event) => {
    if (event.type === "turn_start") {
      [callJson, hasFailedCall] = [[], false];
      if (!progress.pause && !signal.aborted) onEvent({ type: "thinking" });
      else session.agent.abort();
    } else if (event.type === "message_update") {
      const update = event.assistantMessageEvent;
      if (update.type === "text_delta") onEvent({ type: "prose", text: update.delta });
      if (update.type === "toolcall_delta")
        callJson[update.contentIndex] = (callJson[update.contentIndex] ?? "") + update.delta;
    } else if (event.type === "message_end" && event.message.role === "assistant") {
      if (progress.pause) arrangeRetry(session, event.message, undefined);
      else onReply(event.message);
    } else if (event.type === "tool_execution_end") {
      hasFailedCall ||= event.isError;
      if (!event.isError && toolNamed(event.toolName)?.concludes) progress.pause = "concluded";
      if (event.isError && !signal.aborted)
        onEvent({ type: "tool_failed", message: event.result.content[0]?.text ?? "" });
    } else if (event.type === "turn_end" && event.toolResults.length > 0 && progress.last) {
      afterCalls(progress.last);
    }
  });

  // Only here is a call's input what will run: Pi has converted it since the call was announced.
  session.agent.beforeToolCall = async ({ assistantMessage, toolCall, args }) => {
    const tool = toolNamed(toolCall.name);
    const isLast = assistantMessage.content.findLast(({ type }) => type === "toolCall") === toolCall;
    // A model that edits and concludes in one breath does not yet know whether its edits were made.
    if (tool?.concludes && (hasFailedCall || !isLast)) {
      const why = hasFailedCall ? "a call before it failed" : "other calls follow it";
      return {
        block: true,
        reason: `Not accepted, as ${why}. Finish the work, then call ${tool.name} again.`,
      };
    }
    if (tool && !signal.aborted) onEvent({ type: "tool", summary: tool.summary(tool.input.parse(args)) });
    return undefined;
  };
  return { progress, stop };
}
