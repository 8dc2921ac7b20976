// A model that answers from a script, and the skills archive.
import { slice } from "./world.ts";

export const MODEL_KEY = "sk-sandbox-0123456789abcdef";
/** A Claude subscription's token, which goes in another header than a key. */
export const MODEL_LOGIN = "sk-ant-oat01-sandbox-0123456789";

/** One request, whichever protocol it came in. `results` are those of the tool calls in the answer before. */
export type Asked = {
  model: string;
  system: string;
  tools: string[];
  prompts: string[];
  results: string[];
  body;
  headers: Headers;
};

export type Answer = {
  /** An array is streamed piece by piece. */
  text?: string | string[];
  /** A string is sent as the call's JSON, whatever it holds. */
  calls?: Array<[name: string, input: object | string]>;
  thinking?: string;
  /** Why the reply ends, where it is not by the model's choice. */
  stops?: "length" | "refusal";
  /** Tokens read afresh, and from the cache. */
  tokens?: { input?: number; cached?: number };
  /** Refuses with this status instead, and these words and headers. */
  status?: number;
  error?: string;
  headers?: Record<string, string>;
  /** Stops short of the end: by keeping silent, with half a frame, or by closing it as if done. */
  breaks?: "hang" | "garbage" | "close";
  /** Stays at the head of the script. */
  forever?: true;
};

export type Step = Answer | ((asked: Asked) => Answer | Promise<Answer>);

export const model = slice(() => ({ script: [] as Step[], asked: [] as Asked[] }));

/** The files of the skills archive, laid out as a forge packs a repository. */
export const skills = slice(() => ({
  files: {
    "agent-plugin-main/README.md": "# Skills\n",
    "agent-plugin-main/skills/sentry-instrument/SKILL.md":
      "---\nname: sentry-instrument\ndescription: Add Sentry to an application.\n---\nSee references/node.md.\n",
    "agent-plugin-main/skills/sentry-instrument/references/node.md":
      "Call Sentry.init before any other import.\n",
  } as Record<string, string | Uint8Array>,
}));
