// OpenAI's client prints a frame that it cannot parse to the console, as it came. So it never gets one.

import { parseJson } from "../base/json.ts";

export const PRINTS_BAD_FRAMES = ["openai-completions", "openai-responses", "azure-openai-responses"];

const END_OF_FRAME = /\r\n\r\n|\n\n|\r\r/;

function isReadable(frame: string): boolean {
  const data = [...frame.matchAll(/^data: ?(.*)/gm)].map(([, line]) => line);
  return data.length === 0 || data[0]?.startsWith("[DONE]") || parseJson(data.join("\n")) !== undefined;
}

/** Passes a stream of server-sent events on frame by frame, and fails at one whose data is not JSON. */
export function readableFrames(): TransformStream<Uint8Array, Uint8Array> {
  const decoder = new TextDecoder();
  let rest = "";
  return new TransformStream({
    transform(chunk, onward) {
      const frames = (rest + decoder.decode(chunk, { stream: true })).split(END_OF_FRAME);
      rest = frames.pop() ?? "";
      for (const frame of frames) {
        if (!isReadable(frame)) throw new Error("a part of its stream is not JSON");
        onward.enqueue(Buffer.from(`${frame}\n\n`));
      }
    },
    flush: (onward) => onward.enqueue(Buffer.from(isReadable(rest) ? rest : "")),
  });
}
