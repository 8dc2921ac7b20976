// Forges and Sentry act on the words in a commit or a pull request, and anyone with a DSN can write an event.
import { fenceFor } from "../base/text.ts";

/** "Refs" closes nothing, but `issue track` takes it for a fix. */
const CLOSING = String.raw`\b(?:(?:fix|clos|resolv|implement|reopen)(?:e?[sd]?|ing)\b|refs?(?=:?\s))`;
/** A forge closes the reference that comes right after such a word. */
const BEFORE_REFERENCE = new RegExp(
  String.raw`${CLOSING}[\s:]*(?=(?:issues?\s+|bug\s+)?\S*(?:#\d|://|-[A-Z]*\d))`,
  "gi",
);
/** Sentry closes every short id in the run of words after it. */
const WITH_FOLLOWING_WORDS = new RegExp(String.raw`${CLOSING}[\w\s,:-]+`, "gi");
const EMAIL = /[\p{L}\p{M}\d_.+-]{1,64}(?:@|%40)[\p{L}\d-]+(?:\.[\p{L}\d-]+)*\.\p{L}{2,}/gu;
/** A public IPv6 address starts with 2 or 3, which tells its short form from `Cafe::Bad`. */
const IP_ADDRESS =
  /\b(?!127\.|0\.)(?:\d{1,3}\.){3}\d{1,3}\b|\b(?:[\da-f]{1,4}:){7}[\da-f]{1,4}\b|\b[23][\da-f]{3}(?::[\da-f]{1,4}){0,6}::(?:[\da-f]{1,4}\b:?){0,6}/gi;

export const withoutAddresses = (text: string) => text.replace(EMAIL, "[email]").replace(IP_ADDRESS, "[ip]");

/** The text without addresses of people. It cannot mention anyone, close or revert anything, or have CI or Sentry skip it. */
export function inert(text: string): string {
  let calm = withoutAddresses(text);
  // Taking one word away may leave another before the reference.
  for (let before = ""; before !== calm; ) [before, calm] = [calm, calm.replace(BEFORE_REFERENCE, "")];
  // Sentry reads a Markdown link as its label, so one could hide a closing word or a short id.
  return calm
    .replaceAll("](", "] (")
    .replace(/#(?=skipsentry)/gi, "\uff03")
    .replace(/(?<=This reverts) (?=commit)/g, "\u00a0")
    .replace(WITH_FOLLOWING_WORDS, (words) => words.replaceAll("-", "\u2011"))
    .replace(/(?<![a-z\d])@(?=[\w{"<])/gi, "\uff20")
    .replace(/\[((?:skip|no)[ _-](?:ci|actions)|(?:ci|actions)[ _-]skip)\]/gi, "($1)")
    .replace(/\*{3}(NO_CI)\*{3}/gi, "($1)");
}

/** A block that shows as it is written: no links, images or HTML, and none of GitLab's `/merge` commands. */
export function fenced(text: string): string {
  const fence = fenceFor(text);
  // GitLab looks for its commands at the start of a line, with a simpler idea of a fence than Markdown's.
  return `${fence}text\n${text.replace(/^(?=\/|```)/gm, " ")}\n${fence}`;
}
