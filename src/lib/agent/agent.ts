import { delayFromEnv } from "../base/durations.ts";
import { CliError, messageOf } from "../base/errors.ts";
import { makeRoom } from "./compaction.ts";
import { type AgentHost, connect } from "./connection.ts";
import { type Model, modelName } from "./models.ts";
import { loadPi } from "./pi.ts";
import { diagnose } from "./provider-error.ts";
import { givesUp, stopsShort, textOf } from "./replies.ts";
import { FIRST_RETRY_DELAY } from "./retries.ts";
import { type Brief, openSession } from "./session.ts";
import { clip } from "./tool.ts";
import { followTurns, type Progress, type Request, type Running, warningAt } from "./turns.ts";
import type { Usage } from "./usage.ts";

/** The model's last words, or why it never got to the end. */
export type Ending = { said: string; unfinished?: undefined } | { unfinished: string };

/** A conversation with a model that has tools. */
export type Agent = {
  /** Rejects with the provider's failure, or with the signal's reason. */
  ask(prompt: string, request: Request): Promise<Ending>;
  switchTo(model: Model): Promise<void>;
  hasAnswered(): boolean;
  usage(): Usage;
  dispose(): void;
};

/** How often in a row a model is asked to go on. */
const MOST_NUDGES = 3;
const AFTER_CUT_OFF =
  "Your reply was cut off by the output limit. Your edits are still in place. Go on from there, think less, and work in smaller steps.";
const AFTER_NO_CALL =
  "You made no tool call, so nothing happened. Make the call now, or if you have finished, give your final answer.";
const isThatAll = (tool: string) =>
  `You made no tool call. If anything is left to do, do it now. If you have finished, or cannot, call ${tool}.`;

/** Of two answers in plain words, the longer is the explanation. */
function lastWords(said: string, earlier = ""): Ending {
  const admission = [said, earlier].find(givesUp);
  if (admission) return { unfinished: `The model did not finish: ${clip(admission, 400)}` };
  return { said: earlier.length > said.length ? earlier : said };
}

/** Prompts the model until it has really finished. Pi's loop ends at any reply that has no call. */
async function carryThrough(
  running: Running,
  prompt: string,
  request: Request,
  progress: Progress,
): Promise<Ending> {
  const { session, connection, model } = running;
  const { signal, mostTurns } = request;
  const isOpening = session.messages.length === 0;
  const ending = running.tools.find(({ concludes }) => concludes)?.name;
  let nudges = 0;
  /** Words that may have been the model's last, and the turn in which they came. */
  let doubted: { said: string; turn: number } | undefined;
  let turnsAtCompaction = isOpening ? 0 : -1;

  for (let next = prompt; ; ) {
    const turnsBefore = progress.turns;
    progress.pause = undefined;
    await session.prompt(next, { expandPromptTemplates: false });
    // `prompt` resolves after an abort or a 401 just as it does after an answer.
    signal.throwIfAborted();
    const { last, pause, turns } = progress as Progress;
    if (!last) throw new Error(session.agent.state.errorMessage ?? "the stream was empty");
    const failure = connection.failureOf(last);
    const said = textOf(last);
    if (pause === "concluded") return { said };
    if (failure?.kind === "refused") return { unfinished: failure.error.message };
    // With no step since room was last made, there is nothing more to drop.
    if (failure && (failure.kind !== "full" || turns === turnsAtCompaction)) throw failure.error;

    const isCutOff = last.stopReason === "length";
    const seemsDone = !failure && !pause && !isCutOff && !(request.unattended && stopsShort(said));
    if (seemsDone && !ending) return { said };
    // No pattern knows every way to announce a step. But some models never make the last call, so they are asked once.
    const earlier = doubted?.turn === turns - 1 ? doubted.said : undefined;
    if (seemsDone && (earlier !== undefined || turns >= mostTurns)) return lastWords(said, earlier);
    if (turns >= mostTurns) return { unfinished: `The model did not finish in ${mostTurns} turns.` };

    if (failure || pause) {
      request.onEvent({ type: "compacting" });
      const notes = await makeRoom({ ...running, signal });
      next = isOpening ? notes : `${notes}\n\nThe latest request was:\n\n${prompt}`;
      turnsAtCompaction = turns;
    } else if (seemsDone && ending) {
      doubted = { said, turn: turns };
      next = isThatAll(ending);
    } else {
      nudges = turns - turnsBefore > 1 ? 1 : nudges + 1;
      const how = isCutOff
        ? "reached its output limit"
        : `stopped without taking its next step${said && ` ("${clip(said, 200)}")`}`;
      if (nudges > MOST_NUDGES) return { unfinished: `${modelName(model)} ${how} ${nudges} times in a row.` };
      next = isCutOff ? AFTER_CUT_OFF : AFTER_NO_CALL;
    }
    next = [next, warningAt(mostTurns - turns)].filter(Boolean).join("\n\n");
  }
}

export async function startAgent(host: AgentHost, brief: Brief): Promise<Agent> {
  const firstDelay = delayFromEnv(host.env, "SENTRY_MODEL_RETRY_DELAY", FIRST_RETRY_DELAY);
  const pi = await loadPi();
  const connection = connect(host, pi, brief.models);
  const broken = new WeakMap();
  const session = await openSession(pi, brief, broken);
  session.agent.streamFn = connection.stream;
  const running: Running = { ...brief, pi, session, connection, broken, firstDelay, hasAnswered: false };

  return {
    async ask(prompt, request) {
      const { signal } = request;
      signal.throwIfAborted();
      const { progress, stop } = followTurns(running, request);
      const abort = () => void session.abort();
      signal.addEventListener("abort", abort);
      try {
        return await carryThrough(running, prompt, request, progress);
      } catch (error) {
        signal.throwIfAborted();
        throw error instanceof CliError
          ? error
          : diagnose(messageOf(error), {}, running.model, brief.models).error;
      } finally {
        signal.removeEventListener("abort", abort);
        session.agent.clearAllQueues();
        stop();
      }
    },
    async switchTo(next) {
      await session.setModel(next);
      session.setThinkingLevel("high");
      running.model = next;
    },
    hasAnswered: () => running.hasAnswered,
    usage: () => ({ model: modelName(running.model), ...connection.spent }),
    dispose: () => session.dispose(),
  };
}
