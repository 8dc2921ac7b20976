import type { AssistantMessage } from "@mariozechner/pi-ai";
import type { AgentSession, ResourceLoader, ToolDefinition } from "@mariozechner/pi-coding-agent";
import * as z from "zod/mini";
import { delayFromEnv } from "../base/durations.ts";
import { messageOf } from "../base/errors.ts";
import type { Env } from "../base/host.ts";
import { parseJson } from "../base/json.ts";
import { type Model, type Models, modelName } from "./models.ts";
import { loadPi } from "./pi.ts";
import { providerError, silentProvider } from "./provider-error.ts";
import type { Tool } from "./tool.ts";
import type { Usage } from "./usage.ts";

export type AgentEvent =
  | { type: "thinking" }
  | { type: "prose"; text: string }
  | { type: "tool"; summary: string }
  | { type: "tool_failed"; message: string }
  | { type: "retry" };

type Request = { signal: AbortSignal; mostTurns: number; onEvent(event: AgentEvent): void };

/** A conversation with a model that has tools. */
export type Agent = {
  /** Resolves to the model's last words, or to undefined if it ran out of turns. Rejects with the signal's reason. */
  ask(prompt: string, request: Request): Promise<string | undefined>;
  switchTo(model: Model): Promise<void>;
  hasAnswered(): boolean;
  usage(): Usage;
  dispose(): void;
};

type Brief = { models: Models; model: Model; cwd: string; systemPrompt: string; tools: Tool[] };

/** A model may think for minutes without a word, but a stream that has died must not be waited on for ever. */
const LONGEST_SILENCE = 600_000;

function toPiTool(tool: Tool): ToolDefinition {
  const { $schema: _, ...parameters } = z.toJSONSchema(tool.input, { io: "input" });
  return {
    name: tool.name,
    label: tool.name,
    description: tool.description,
    parameters,
    // An approval is a conversation, and a command may depend on the edit before it.
    executionMode: "sequential",
    async execute(_id, input, signal = new AbortController().signal) {
      signal.throwIfAborted();
      return {
        content: [{ type: "text", text: await tool.run(tool.input.parse(input), signal) }],
        details: {},
      };
    },
  };
}

async function openSession({ models, model, cwd, systemPrompt, tools }: Brief): Promise<AgentSession> {
  const pi = await loadPi();
  const extensions = { extensions: [], errors: [], runtime: pi.createExtensionRuntime() };
  // Pi's own loader and settings would take commands, packages and prompts from the repository.
  const resourceLoader: ResourceLoader = {
    getSystemPrompt: () => systemPrompt,
    getAppendSystemPrompt: () => [],
    getExtensions: () => extensions,
    getSkills: () => ({ skills: [], diagnostics: [] }),
    getPrompts: () => ({ prompts: [], diagnostics: [] }),
    getThemes: () => ({ themes: [], diagnostics: [] }),
    getAgentsFiles: () => ({ agentsFiles: [] }),
    extendResources() {},
    async reload() {},
  };
  const { session } = await pi.createAgentSession({
    cwd,
    model,
    thinkingLevel: "high",
    authStorage: models.registry.authStorage,
    modelRegistry: models.registry,
    resourceLoader,
    sessionManager: pi.SessionManager.inMemory(cwd),
    settingsManager: pi.SettingsManager.inMemory({
      enableInstallTelemetry: false,
      // Compaction would carry on, tools and all, after `prompt` has resolved.
      compaction: { enabled: false },
      // The provider's client retries a refusal, waiting as asked. Pi's own retry covers a stream that broke.
      retry: { maxRetries: 1, baseDelayMs: 500, provider: { maxRetries: 2 } },
    }),
    tools: tools.map(({ name }) => name),
    customTools: tools.map(toPiTool),
  });
  return session;
}

/** Pi completes the JSON of a tool call that was cut short, and would write half a file. */
function refuseCutOff(message: AssistantMessage, toolArguments: string[]): void {
  if (message.stopReason === "error" || message.stopReason === "aborted") return;
  const unfinished =
    message.api === "openai-completions" &&
    toolArguments.some((json) => json && parseJson(json) === undefined);
  const tooLong = message.stopReason === "length" && toolArguments.length > 0;
  if (!unfinished && !tooLong && (message.content.length > 0 || message.usage.totalTokens > 0)) return;
  message.stopReason = "error";
  message.errorMessage = tooLong
    ? "it reached the model's output limit in the middle of a tool call"
    : "the stream ended without the rest of the message";
}

export async function startAgent(env: Env, brief: Brief): Promise<Agent> {
  const patience = delayFromEnv(env, "SENTRY_MODEL_TIMEOUT", LONGEST_SILENCE);
  const session = await openSession(brief);
  const spent = { input_tokens: 0, cached_tokens: 0, output_tokens: 0 };
  let model = brief.model;

  async function ask(
    prompt: string,
    { signal: outer, mostTurns, onEvent }: Request,
  ): Promise<string | undefined> {
    const silence = new AbortController();
    const signal = AbortSignal.any([outer, silence.signal]);
    signal.throwIfAborted();
    let turns = 0;
    let last: AssistantMessage | undefined;
    let toolArguments: string[] = [];
    let watchdog: NodeJS.Timeout | undefined;
    const abort = () => void session.abort();

    // The loop waits for its own listeners, whereas the session's hear of things late.
    const stopFollowing = session.agent.subscribe((event) => {
      clearTimeout(watchdog);
      if (/^(turn_start|message_)/.test(event.type))
        watchdog = setTimeout(() => silence.abort(silentProvider(model, patience)), patience);
      if (event.type === "turn_start") {
        turns += 1;
        toolArguments = [];
        if (turns > mostTurns || signal.aborted) abort();
        else onEvent({ type: "thinking" });
      } else if (event.type === "message_update") {
        const update = event.assistantMessageEvent;
        if (update.type === "text_delta") onEvent({ type: "prose", text: update.delta });
        if (update.type === "toolcall_delta")
          toolArguments[update.contentIndex] = (toolArguments[update.contentIndex] ?? "") + update.delta;
      } else if (event.type === "message_end" && event.message.role === "assistant") {
        last = event.message;
        refuseCutOff(last, toolArguments);
        spent.input_tokens += last.usage.input + last.usage.cacheWrite;
        spent.cached_tokens += last.usage.cacheRead;
        spent.output_tokens += last.usage.output;
      } else if (event.type === "tool_execution_end" && event.isError && !signal.aborted) {
        onEvent({ type: "tool_failed", message: event.result.content[0]?.text ?? "" });
      }
    });
    // Only here is a call's input what will run: Pi has converted it since the call was announced.
    session.agent.beforeToolCall = async ({ toolCall, args }) => {
      const tool = brief.tools.find(({ name }) => name === toolCall.name);
      if (tool && !signal.aborted) onEvent({ type: "tool", summary: tool.summary(tool.input.parse(args)) });
      return undefined;
    };
    const stopListening = session.subscribe(
      ({ type }) => type === "auto_retry_start" && onEvent({ type: "retry" }),
    );
    signal.addEventListener("abort", abort);
    const failed = (message: string) => providerError(message, model, brief.models.keySource(model.provider));
    try {
      await session.prompt(prompt, { expandPromptTemplates: false });
    } catch (error) {
      throw failed(messageOf(error));
    } finally {
      signal.removeEventListener("abort", abort);
      clearTimeout(watchdog);
      stopFollowing();
      stopListening();
    }

    // `prompt` resolves after an abort or a 401 just as it does after an answer.
    signal.throwIfAborted();
    if (turns > mostTurns) return undefined;
    if (!last || last.stopReason === "error" || last.stopReason === "aborted")
      throw failed(last?.errorMessage ?? "the stream was empty");
    return last.content
      .flatMap((part) => (part.type === "text" ? part.text : []))
      .join("\n\n")
      .trim();
  }

  return {
    ask,
    async switchTo(next) {
      await session.setModel(next);
      session.setThinkingLevel("high");
      model = next;
    },
    hasAnswered: () =>
      session.messages.some((each) => each.role === "assistant" && each.stopReason !== "error"),
    usage: () => ({ model: modelName(model), ...spent }),
    dispose: () => session.dispose(),
  };
}
