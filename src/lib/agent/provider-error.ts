import { CliError } from "../base/errors.ts";
import { type Model, modelName } from "./models.ts";
import { clip } from "./tool.ts";

/** Pi hands on only a message: often a status, then the provider's JSON, or a proxy's web page. */
function gist(message: string): string {
  const said = /"message"\s*:\s*"((?:[^"\\]|\\.)+)"/.exec(message)?.[1];
  const text = said ?? message.replace(/^\d{3}\b\s*/, "").replace(/<(!doctype|html).*/is, "a web page");
  return clip(text.replace(/\.? For more information.*/s, "").trim(), 300).replace(/([^.!?])$/, "$1.");
}

function providerOf({ provider, baseUrl }: Model): string {
  return `The model provider ${provider}${URL.canParse(baseUrl) ? ` (${new URL(baseUrl).host})` : ""}`;
}

export function silentProvider(model: Model, milliseconds: number): CliError {
  const message = `${providerOf(model)} sent nothing for ${milliseconds / 1000} s.`;
  return new CliError("timeout", message, "Try again, or allow more seconds with SENTRY_MODEL_TIMEOUT.");
}

export function providerError(message: string, model: Model, keySource: string): CliError {
  const status = Number(/^(\d{3})\b/.exec(message)?.[1] ?? /"code"\s*:\s*(\d{3})/.exec(message)?.[1]);
  const who = providerOf(model);
  const said = gist(message);

  if (status === 401 || status === 403 || /api.?key|authenticat/i.test(said)) {
    const hint = "Replace that key, or choose another provider with --model.";
    return new CliError("configuration", `${who} rejected the key from ${keySource}: ${said}`, hint);
  }
  if (status === 429) {
    const hint = "Try again later, check the account's quota, or choose another model with --model.";
    return new CliError("rate_limited", `${who} is rate limiting requests: ${said}`, hint);
  }
  if (status) {
    const hint =
      status >= 500 ? "Try again in a moment." : "Check the model's name, or choose another with --model.";
    return new CliError("api_error", `${who} answered ${status} for ${modelName(model)}: ${said}`, hint);
  }
  return new CliError(
    "network",
    `${who} gave no complete answer: ${said}`,
    "Check your connection, and try again.",
  );
}
