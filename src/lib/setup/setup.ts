import { realpath } from "node:fs/promises";
import { startAgent } from "../agent/agent.ts";
import { editingTools, readingTools } from "../agent/file-tools.ts";
import { keepingSecrets, masked } from "../agent/masking.ts";
import { loadModels, modelName } from "../agent/models.ts";
import { projectFiles } from "../agent/project-files.ts";
import { interrupted, OUTPUT_CLOSED, toCliError } from "../base/errors.ts";
import { relativePath } from "../base/folders.ts";
import { temporaryFolder } from "../base/temporary.ts";
import type { Result } from "../command/command.ts";
import type { Context } from "../command/context.ts";
import { redact } from "../event/redact.ts";
import { openCheckout } from "../git/checkout.ts";
import { describeAccount } from "./account.ts";
import { createApprovals } from "./approvals.ts";
import { converse, type Turn } from "./conversation.ts";
import { allowedEnvironment } from "./environment.ts";
import { findFacts } from "./facts.ts";
import { openingMessage, systemPrompt } from "./prompt.ts";
import type { SetupResult } from "./result.ts";
import { createSentryTools } from "./sentry-tools.ts";
import { openShell, type Shell } from "./shell.ts";
import { shellTool } from "./shell-tool.ts";
import { fetchSkills } from "./skills.ts";
import { openWorkingTree } from "./working-tree.ts";

type Options = { yes: boolean; model: string | undefined; noSkills: boolean };

function nextStep({ event, logged_in }: SetupResult): string {
  if (event) return `Run \`sentry issue view ${event.issue}\` to see it.`;
  return logged_in
    ? "Run the app and cause an error, then look for it with `sentry issue list`."
    : "Run `sentry auth login`, then `sentry setup` again to finish.";
}

async function endLeftovers({ log }: Context, shell: Shell): Promise<void> {
  for (const command of await shell.close()) log.warn(`Ended what this command left running: ${command}`);
}

export async function runSetup(context: Context, options: Options): Promise<Result<SetupResult>> {
  const { ui } = context;
  ui.status("Looking at the project");
  const [models, checkout, cwd] = await Promise.all([
    loadModels(context),
    openCheckout(context),
    realpath(context.cwd),
  ]);
  const model = models.choose(options.model);
  const { root } = checkout;

  const skillsFolder = await temporaryFolder(context.env);
  const download = options.noSkills ? [] : fetchSkills(context, skillsFolder.path);
  try {
    const [skills, account, atStart] = await Promise.all([
      download,
      describeAccount(context),
      projectFiles(context, checkout),
    ]);
    if (account.obstacle) context.log.warn(`${account.obstacle.message} Going on without Sentry.`);

    const turn: Turn = {};
    const approve = createApprovals(context, options.yes, () => turn.current?.abort(interrupted()));
    const tree = openWorkingTree(context, {
      checkout,
      cwd,
      atStart,
      skillsFolder: skillsFolder.path,
      approve,
    });
    const sentry = createSentryTools(context, approve);
    const env = allowedEnvironment(models.commandEnvironment, context.maskTokens);
    const shell = openShell(context, { cwd, env });
    // The stricter kind, as these tools can read a `.env`.
    const mask = (text: string) => redact(context, text, "output");
    const onThisMachine = [
      ...readingTools(tree),
      ...editingTools(keepingSecrets(tree, mask)),
      shellTool(shell, () => approve("Run this command?", "commands")),
    ];
    const tools = [
      ...onThisMachine.map((tool) => masked(tool, mask)),
      ...(account.obstacle ? [] : sentry.tools),
    ];
    const facts = findFacts(root, relativePath(root, cwd), [...atStart.keys()]);
    for (const problem of facts.problems) context.log.warn(problem);
    const opening = openingMessage({ root, facts, account: account.facts, attended: ui.canAsk });

    const agent = await startAgent(context, {
      models,
      model,
      cwd,
      systemPrompt: systemPrompt(skills),
      tools,
    });
    await ui.remark(
      `Setting up Sentry with ${modelName(model)}. The files that it reads are sent to that model.\n`,
    );
    const failure = await converse(context, { agent, models, turn }, opening)
      .catch((error: unknown) => (error === OUTPUT_CLOSED ? undefined : toCliError(error)))
      .finally(agent.dispose)
      .finally(() => endLeftovers(context, shell));

    const [files, findings] = await Promise.all([tree.changedFiles(), sentry.findings()]);
    if (failure && !agent.hasAnswered()) throw failure;
    const data = { files, ...findings, logged_in: !account.obstacle, usage: agent.usage() };
    return failure ? { data, failure } : { data, hint: nextStep(data) };
  } finally {
    await Promise.allSettled([download]);
    await skillsFolder.remove();
  }
}
