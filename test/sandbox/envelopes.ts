// The envelopes that SDKs send to a DSN.
import { slice } from "./world.ts";

/** `payload` is parsed where it is JSON. The other keys are those of the item's header. */
type Item = { type: string; payload; length?: number; filename?: string; content_type?: string };
export type Envelope = { project: string; header; items: Item[] };

const NOT_JSON = ["attachment", "replay_recording", "statsd"];

/** Every envelope that was accepted, oldest first. An event sent to the store endpoint counts as one. */
export const envelopes = slice((): Envelope[] => []);

/** A header line, then for each item a header line and a payload: `length` bytes, or else one line. */
export function parseEnvelope(bytes: Buffer): Omit<Envelope, "project"> {
  let offset = 0;
  const take = (length?: number) => {
    const newline = bytes.indexOf("\n", offset);
    const end = length === undefined ? (newline < 0 ? bytes.length : newline) : offset + length;
    const text = bytes.toString("utf8", offset, end);
    offset = end + 1;
    return text;
  };
  const header = JSON.parse(take());
  const items: Item[] = [];
  while (offset < bytes.length) {
    const item = JSON.parse(take());
    const text = take(item.length);
    items.push({ ...item, payload: NOT_JSON.includes(item.type) ? text : JSON.parse(text) });
  }
  return { header, items };
}
