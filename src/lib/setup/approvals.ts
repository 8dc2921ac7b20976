import type { Context } from "../command/context.ts";

type Kind = "commands" | "changes to files" | "such files" | "new projects";

/** Returns once the user agrees to what was just shown. "Always" holds for all of its kind. */
export type Approve = (question: string, kind: Kind) => Promise<void>;

/** `onCancel` hears of Ctrl+C at the question, which a prompt takes as a key and not as a signal. */
export function createApprovals({ ui }: Context, yes: boolean, onCancel: () => void): Approve {
  const always = new Set<Kind>();
  return async (question, kind) => {
    if (yes || always.has(kind)) return;
    const answer = await ui
      .select(question, [
        { value: "once", label: "Yes" },
        { value: "always", label: "Always", hint: `stop asking about ${kind}` },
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
