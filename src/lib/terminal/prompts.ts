import type { Readable, Writable } from "node:stream";
import * as clack from "@clack/prompts";
import { interrupted } from "../command/errors.ts";
import { harmless } from "./harmless.ts";

export type Choice<T extends string> = { value: T; label: string; hint?: string };

/** Each of these throws the `interrupted` error on Ctrl+C or Escape. */
export type Prompts = {
  select<T extends string>(message: string, choices: readonly Choice<T>[], initial?: T): Promise<T>;
  confirm(message: string, initial: boolean): Promise<boolean>;
  /** Never blank. */
  text(message: string, placeholder?: string): Promise<string>;
  password(message: string): Promise<string>;
};

function answered<T>(answer: T): Exclude<T, symbol> {
  if (clack.isCancel(answer)) throw interrupted();
  return answer as Exclude<T, symbol>;
}

const validate = (value: string | undefined) =>
  value?.trim() ? undefined : "Type something, or press Ctrl+C.";

export function createPrompts(streams: { input: Readable; output: Writable; signal: AbortSignal }): Prompts {
  const asking = (message: string) => ({ ...streams, message: harmless(message) });
  return {
    async select<T extends string>(message: string, choices: readonly Choice<T>[], initialValue?: T) {
      const options = choices.map(({ value, label, hint }) => ({
        value,
        label: harmless(label),
        hint: hint && harmless(hint),
      }));
      return answered(await clack.select<string>({ ...asking(message), options, initialValue })) as T;
    },
    confirm: async (message, initialValue) =>
      answered(await clack.confirm({ ...asking(message), initialValue })),
    text: async (message, placeholder) =>
      answered(await clack.text({ ...asking(message), placeholder, validate })).trim(),
    password: async (message) => answered(await clack.password({ ...asking(message), validate })).trim(),
  };
}
