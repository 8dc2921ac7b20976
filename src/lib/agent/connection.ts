import type {
  AssistantMessage,
  AssistantMessageEventStream,
  Context as Conversation,
  SimpleStreamOptions,
} from "@mariozechner/pi-ai";
import { delayFromEnv, LONGEST_TIMER } from "../base/durations.ts";
import { messageOf } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { isSubscriptionToken, withAdaptiveThinking, withoutPosing } from "./claude.ts";
import { openExchange } from "./exchange.ts";
import { withFetch } from "./fetch-scope.ts";
import type { Model, Models } from "./models.ts";
import type { Pi } from "./pi.ts";
import { diagnose, type Evidence, type Failure } from "./provider-error.ts";
import type { Usage } from "./usage.ts";

export type AgentHost = Pick<Host, "env" | "fetch" | "now">;

/** The way to the provider for one conversation. */
export type Connection = {
  /** Never throws: a failure is a reply too, as Pi's loop wants it. */
  stream(
    model: Model,
    conversation: Conversation,
    options?: SimpleStreamOptions,
  ): AssistantMessageEventStream;
  /** What went wrong with a reply, if anything did. */
  failureOf(reply: AssistantMessage): Failure | undefined;
  spent: Omit<Usage, "model">;
};

/** A model may think for minutes without a word, but a stream that has died must not be waited on for ever. */
const LONGEST_SILENCE = 600_000;

function emptyReply({ api, provider, id }: Model, timestamp: number): AssistantMessage {
  const none = { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 };
  const usage = { ...none, totalTokens: 0, cost: { ...none, total: 0 } };
  return { role: "assistant", content: [], api, provider, model: id, usage, stopReason: "error", timestamp };
}

export function connect(host: AgentHost, { ai }: Pi, models: Models): Connection {
  const patience = delayFromEnv(host.env, "SENTRY_MODEL_TIMEOUT", LONGEST_SILENCE);
  const failures = new WeakMap<AssistantMessage, Failure>();
  const spent = { input_tokens: 0, cached_tokens: 0, output_tokens: 0 };

  async function authorise(model: Model, evidence: Evidence) {
    const found = await models.registry.getApiKeyAndHeaders(model);
    // By now Pi has tried to renew it.
    const login = models.loginOf(model.provider);
    if (login) evidence.credential = login.expires <= host.now() ? "expired login" : "login";
    if (evidence.credential === "expired login") throw new Error("it could not be renewed");
    if (!found.ok) throw new Error(found.error);
    if (isSubscriptionToken(found.apiKey)) evidence.credential = "subscription";
    return withoutPosing(found);
  }

  /** Marks a reply that only looks whole as failed, and keeps the diagnosis. */
  function judge(reply: AssistantMessage, model: Model, evidence: Evidence): void {
    const { usage } = reply;
    spent.input_tokens += usage.input + usage.cacheWrite;
    spent.cached_tokens += usage.cacheRead;
    spent.output_tokens += usage.output;
    const overflows = ai.isContextOverflow(reply, model.contextWindow) && reply.stopReason !== "stop";
    const isEmpty = reply.content.length === 0 && usage.totalTokens === 0;
    if (!reply.errorMessage && !overflows && !evidence.unfinished && !isEmpty) return;
    reply.stopReason = "error";
    reply.errorMessage ??= "the stream ended without the rest of the message";
    failures.set(reply, diagnose(reply.errorMessage, { ...evidence, overflows }, model, models));
  }

  function stream(model: Model, conversation: Conversation, options?: SimpleStreamOptions) {
    const events = ai.createAssistantMessageEventStream();
    const { exchange, send, close } = openExchange(host, model.api, patience);
    const relay = async () => {
      options?.signal?.throwIfAborted();
      const answer = ai.streamSimple(model, conversation, {
        ...options,
        ...(await authorise(model, exchange)),
        // A WebSocket would pass by the proxy and the watch for silence.
        transport: "sse",
        // The client's own retries and deadline can be neither seen nor interrupted.
        maxRetries: 0,
        timeoutMs: Math.min(2 * patience, LONGEST_TIMER),
        onPayload: (payload) => withAdaptiveThinking(payload, model.id),
      });
      for await (const event of answer)
        if (event.type !== "done" && event.type !== "error") events.push(event);
      return answer.result();
    };
    void withFetch(send, relay)
      .catch((error: unknown) => ({ ...emptyReply(model, host.now()), errorMessage: messageOf(error) }))
      .then((reply) => {
        close();
        judge(reply, model, exchange);
        const reason = reply.stopReason;
        if (reason === "error" || reason === "aborted") events.push({ type: "error", reason, error: reply });
        else events.push({ type: "done", reason, message: reply });
      });
    return events;
  }

  return { stream, failureOf: (reply) => failures.get(reply), spent };
}
