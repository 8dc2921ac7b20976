// The workspaces of one command: one for each base, all confined in the same way, and each set up once.

import { join } from "node:path";
import pLimit from "p-limit";
import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { redact } from "../event/redact.ts";
import type { Checkout } from "../git/checkout.ts";
import { failureExcerpt } from "../proof/excerpt.ts";
import type { TestEvent } from "../proof/result.ts";
import { type Memory, newMemory } from "../proof/session.ts";
import type { Snapshot } from "../workspace/base.ts";
import { findSandbox } from "../workspace/confine/probe.ts";
import type { NoSandbox, Sandbox } from "../workspace/confine/sandbox.ts";
import { parseGrant, type Remedy } from "../workspace/grants.ts";
import { openWorkspace, type Workspace } from "../workspace/workspace.ts";

export type WorkspacePolicy = {
  unconfined: boolean;
  grants: string[];
  setup: string | undefined;
  timeout: number;
  /** The work takes so long that each base is copied at once. */
  lasts?: boolean;
};

export type Workspaces = ReturnType<typeof openWorkspaces>;

const SHOWN_OUTPUT = 1500;

/** `context` is the command's own, which can ask where that of a sweep's issue cannot. `folder` takes a lock. */
export function openWorkspaces(
  context: Context,
  checkout: Checkout,
  folder: string,
  policy: WorkspacePolicy,
) {
  const { ui } = context;
  const grants = [...policy.grants];
  const opened = new Map<string | undefined, Promise<Workspace>>();
  const setUps = new Map<Workspace, Promise<void>>();
  const memories = new Map<Workspace, Memory>();
  const onePromptAtATime = pLimit(1);
  let found: Promise<Sandbox | NoSandbox> | undefined;

  const probe = () => (found ??= findSandbox(context, checkout.root));

  /** Why commands would run unconfined although the user has not asked for that. */
  async function obstacle(): Promise<NoSandbox | undefined> {
    const sandbox = policy.unconfined ? undefined : await probe();
    return sandbox && "problem" in sandbox ? sandbox : undefined;
  }

  function refusal({ problem, remedy }: NoSandbox): CliError {
    const hint = `${remedy}\nTo run it with your own rights all the same, add --unconfined.`;
    return new CliError(
      "cannot_confine",
      `A fix's code runs only confined, and that cannot be done here: ${problem}`,
      hint,
    );
  }

  async function open(commit: string | undefined): Promise<Workspace> {
    const sandbox = policy.unconfined ? undefined : await probe();
    return openWorkspace(context, checkout, commit, {
      sandbox: sandbox && "wrap" in sandbox ? sandbox : undefined,
      grants,
      timeout: policy.timeout,
      alwaysCopies: policy.lasts === true,
      lock: join(folder, "tests"),
      mask: (text) => redact(context, text, "output"),
    });
  }

  async function runSetup(
    workspace: Workspace,
    command: string,
    edits: Snapshot | undefined,
    emit: (event: TestEvent) => void,
  ) {
    emit({ type: "progress", step: "verify", message: `Running ${command} on the base` });
    const { code, output } = await workspace.setUp(command, edits, (lines) =>
      emit({ type: "output", lines, stays: false }),
    );
    if (code === 0) return;
    throw new CliError(
      "failure",
      `--setup failed: \`${command}\` ended with ${code ?? "a signal"}.\n${failureExcerpt(output, SHOWN_OUTPUT)}`,
      "It runs in a workspace, with the network and your package logins, but no other login.",
    );
  }

  return {
    at(commit: string | undefined): Promise<Workspace> {
      if (!opened.has(commit)) opened.set(commit, open(commit));
      return opened.get(commit) as Promise<Workspace>;
    },
    /** Call it before the first command of a workspace. */
    async setUp(
      workspace: Workspace,
      edits: Snapshot | undefined,
      emit: (event: TestEvent) => void,
    ): Promise<void> {
      if (policy.setup && !setUps.has(workspace))
        setUps.set(workspace, runSetup(workspace, policy.setup, edits, emit));
      await setUps.get(workspace);
    },
    memoryOf(workspace: Workspace): Memory {
      if (!memories.has(workspace)) memories.set(workspace, newMemory());
      return memories.get(workspace) as Memory;
    },
    needsSetup: policy.setup !== undefined,
    isConfined: async () => !policy.unconfined && !(await obstacle()),
    /** Throws where commands cannot be confined and nobody is there to be asked. Call it before anything is spent. */
    async assertCanRun(): Promise<void> {
      const none = await obstacle();
      if (none && !ui.canAsk) throw refusal(none);
    },
    /** Where commands cannot be confined, a person decides about each change. `show` puts its diff on the screen. */
    async approve(what: string, show: () => void): Promise<void> {
      const none = await obstacle();
      const ask = async ({ problem, remedy }: NoSandbox) => {
        show();
        await ui.remark(`Commands cannot be confined here: ${problem} ${remedy}`);
        return ui.confirm(`Run ${what} with this change, with all your rights?`, false);
      };
      if (none && !(ui.canAsk && (await onePromptAtATime(ask, none)))) throw refusal(none);
    },
    /** Offers a person the grant that the untouched base seems to need. Resolves to whether it was given. */
    async offer(remedy: Remedy | undefined): Promise<boolean> {
      if (!remedy?.grant || !ui.canAsk) return false;
      const grant = parseGrant(context, remedy.grant);
      const question = `The tests fail without any fix, and seem to need ${grant}. Allow that, for the fix's code too?`;
      if (!(await onePromptAtATime(() => grants.includes(grant) || ui.confirm(question, false))))
        return false;
      grants.push(grant);
      memories.clear();
      await ui.remark(`To allow it from now on: \`sentry cli defaults allow ${grant}\``);
      return true;
    },
    async dispose(): Promise<void> {
      await Promise.allSettled(setUps.values());
      await Promise.allSettled([...opened.values()].map(async (workspace) => (await workspace).dispose()));
    },
  };
}
