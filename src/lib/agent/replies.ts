// What a model's reply amounts to.

import type { AssistantMessage } from "@mariozechner/pi-ai";
import type { Pi } from "./pi.ts";

const NEXT_STEP =
  /^(?:(?:now|next|first|then|so|ok(?:ay)?),? )*(?:let(?: me|['’]s| us)(?! know)|I(?:['’]ll| will|['’]m going to| am going to| (?:still |also |now )?need to))\b(?! (?:not|leave|stop|wait)\b)/i;
/** A server that does not know its model's template passes a call on as text. */
const CALL_AS_TEXT =
  /<\/?(tool_call|function_calls?|invoke)\b|<function=|\[TOOL_CALLS\]|^\s*(```\w*\s*)?\{\s*"name"\s*:/;
const GIVING_UP =
  /\bI(?: (?:could|can) ?no?['’]?t| was unable to|['’]m unable to) (?:make|finish|complete|apply|edit)\b|\b(?:fix|change|work) is (?:incomplete|unfinished|not (?:complete|finished))|\bdo not apply (?:it|this|the (?:fix|change|patch))\b/i;

export function textOf({ content }: AssistantMessage): string {
  return content
    .flatMap((part) => (part.type === "text" ? part.text : []))
    .join("\n\n")
    .trim();
}

/** Whether words that came with no call announce a step, and so are no answer: "Let me read the file first." */
export function stopsShort(text: string): boolean {
  const lastSentence = text.split(/(?<=[.!?])\s+|\n+/).at(-1) ?? "";
  return !text || text.endsWith(":") || NEXT_STEP.test(lastSentence) || CALL_AS_TEXT.test(text);
}

export const givesUp = (text: string) => GIVING_UP.test(text);

/** Why a call with this JSON must not run. Pi completes JSON that is cut short or wrong, and would write half a file. */
export function flawOfCall({ ai }: Pi, json: string, reply: AssistantMessage): string | undefined {
  const isCut = reply.stopReason === "length";
  try {
    if (json || isCut) ai.parseJsonWithRepair(json);
    return undefined;
  } catch {
    return isCut
      ? "This call was cut off by your output limit, so it was not run. Make the change in smaller steps."
      : "The arguments of this call were not valid JSON, so it was not run. Send it again.";
  }
}
