import * as z from "zod/mini";
import { number, string } from "../base/schema.ts";
import {
  dataOf,
  type Fields,
  fieldsOf,
  recordsOf,
  textOf,
  valuesOf,
  type WithEntries,
  withoutEmpty,
} from "./entries.ts";
import { placeExceptions } from "./exception-tree.ts";
import { isOthersCode } from "./frame-paths.ts";
import { Frame, readFrame } from "./frames.ts";
import { blockersOf, rawFramesOf, stateOf, threadName } from "./threads.ts";

const text = z.optional(string);

/** An exception or a thread, with the failing frame first. */
export const Stack = z.object({
  /** What it is to the stack before it, such as "Caused by" or "Member 1 of 3". */
  relation: text,
  /** How many groups it lies in. */
  depth: z.optional(number),
  type: text,
  value: text,
  /** What the system said, such as a signal or an errno. */
  detail: text,
  thread: text,
  state: text,
  frames: z.array(Frame),
});
export type Stack = z.output<typeof Stack>;

/** Some SDKs call every frame the app's. An app may also be installed as a package, and then has no others. */
function framesOf(raw: readonly Fields[]): Frame[] {
  const frames = raw.map(readFrame).reverse();
  if (!frames.some((frame) => frame.inApp && !isOthersCode(frame))) return frames;
  return frames.map((frame) => (frame.inApp && isOthersCode(frame) ? { ...frame, inApp: false } : frame));
}

function detailOf({ mechanism }: Fields): string {
  const { description, meta, data } = fieldsOf(mechanism);
  const facts = Object.entries(withoutEmpty({ ...fieldsOf(meta), ...fieldsOf(data) }));
  return [textOf(description), ...facts.map(([name, value]) => `${name} ${textOf(value)}`)]
    .filter(Boolean)
    .join(", ");
}

/** `stacks` tell what failed. `threads` are those that only ran beside it. */
export function stacksOf(event: WithEntries): { stacks: Stack[]; threads: Stack[] } {
  const threads = valuesOf(event, "threads");
  const running = threads.filter((each) => rawFramesOf(each).length > 0);
  const exceptions = placeExceptions(valuesOf(event, "exception"));
  const named = (exception?: Fields) =>
    threads.find(({ id }) => textOf(id) && textOf(id) === textOf(exception?.threadId));
  const failed =
    named(exceptions[0]?.exception) ??
    running.find((each) => each.crashed) ??
    running.find((each) => each.current) ??
    running[0];
  const ofThread = (thread: Fields | undefined): Stack => ({
    ...(thread && withoutEmpty({ thread: threadName(thread), state: stateOf(thread, threads) })),
    frames: framesOf(rawFramesOf(thread)),
  });

  const shown = new Set<Fields | undefined>();
  const stacks = exceptions.map(({ exception, relation, depth }, index): Stack => {
    const own = rawFramesOf(exception);
    const thread = named(exception) ?? (index === 0 && own.length === 0 ? failed : undefined);
    const isNew = !shown.has(thread);
    shown.add(thread);
    const { type, value } = exception;
    return {
      ...withoutEmpty({
        relation,
        depth: depth || undefined,
        type: textOf(type),
        value: textOf(value),
        detail: detailOf(exception),
      }),
      ...ofThread(isNew && (own.length === 0 || threads.length > 1) ? thread : undefined),
      ...(own.length > 0 && { frames: framesOf(own) }),
    };
  });
  const bare = recordsOf(fieldsOf(dataOf(event, "stacktrace")).frames);
  if (bare.length > 0 && !stacks.some(({ frames }) => frames.length > 0))
    stacks.push({ frames: framesOf(bare) });
  if (stacks.length === 0 && failed) {
    stacks.push(ofThread(failed));
    shown.add(failed);
  }
  const template = readFrame({ ...fieldsOf(dataOf(event, "template")), inApp: true });
  if (template.filename) stacks.push({ relation: "In the template", frames: [template] });

  const blockers = failed ? blockersOf(failed, threads) : [];
  return {
    stacks: [...stacks, ...blockers.map((each) => ({ relation: "Blocked by", ...ofThread(each) }))],
    threads: running.filter((each) => !shown.has(each) && !blockers.includes(each)).map(ofThread),
  };
}

/** As in "thread main (BLOCKED)". */
export function describeThread({ thread, state }: Stack): string {
  return [thread && `thread ${thread}`, state && `(${state})`].filter(Boolean).join(" ");
}
