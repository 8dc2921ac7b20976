import type { Context } from "../../command/context.ts";

const KINDS = {
  command: { question: "Run this command?", all: "commands" },
  edit: { question: "Make this change?", all: "changes to files" },
  secrets: { question: "Send this file, which may hold secrets, to the model?", all: "such files" },
  project: { question: "Create this project in Sentry?", all: "new projects" },
};

/** Returns once the user agrees to what was just shown. */
export type Approve = (kind: keyof typeof KINDS) => Promise<void>;

/** `onCancel` hears of Ctrl+C at the question, which a prompt takes as a key and not as a signal. */
export function createApprovals({ ui }: Context, yes: boolean, onCancel: () => void): Approve {
  const always = new Set<string>();
  return async (kind) => {
    if (yes || always.has(kind)) return;
    const { question, all } = KINDS[kind];
    const answer = await ui
      .select(question, [
        { value: "once", label: "Yes" },
        { value: "always", label: "Always", hint: `stop asking about ${all}` },
        { value: "no", label: "No" },
      ])
      .catch((error: unknown) => {
        onCancel();
        throw error;
      });
    if (answer === "no") throw new Error("The user declined this.");
    if (answer === "always") always.add(kind);
    ui.status("Working");
  };
}
