import type { AgentSession, ResourceLoader, ToolDefinition } from "@mariozechner/pi-coding-agent";
import * as z from "zod/mini";
import { isRecord, parseJson } from "../base/json.ts";
import type { Model, Models } from "./models.ts";
import type { Pi } from "./pi.ts";
import type { Tool } from "./tool.ts";

export type Brief = { models: Models; model: Model; cwd: string; systemPrompt: string; tools: Tool[] };

/** Why a call must not run, by its input as Pi parsed it. */
export type BrokenCalls = WeakMap<object, string>;

/** Models send null or nothing for what they mean to leave out, and some send a list as JSON text. */
function asMeant(input: unknown, { properties, required }: z.core.JSONSchema.JSONSchema): object {
  if (!isRecord(input)) return input as object;
  const isList = (name: string) => isRecord(properties?.[name]) && properties[name].type === "array";
  const entries = Object.entries(input)
    .filter(([name, value]) => required?.includes(name) || (value !== null && value !== ""))
    .map(([name, value]) => [
      name,
      isList(name) && typeof value === "string" ? (parseJson(value) ?? value) : value,
    ]);
  return Object.fromEntries(entries);
}

function toPiTool(tool: Tool, broken: BrokenCalls): ToolDefinition {
  const { $schema: _, ...parameters } = z.toJSONSchema(tool.input, { io: "input" });
  return {
    name: tool.name,
    label: tool.name,
    description: tool.description,
    parameters,
    // An approval is a conversation, and a command may depend on the edit before it.
    executionMode: "sequential",
    // This comes before Pi's validation, which would blame a key that is merely cut off.
    prepareArguments(input) {
      const reason = broken.get(input as object);
      if (reason) throw new Error(reason);
      return asMeant(input, parameters);
    },
    async execute(_id, input, signal = new AbortController().signal) {
      signal.throwIfAborted();
      return {
        content: [{ type: "text", text: await tool.run(tool.input.parse(input), signal) }],
        details: {},
      };
    },
  };
}

export async function openSession({ coding }: Pi, brief: Brief, broken: BrokenCalls): Promise<AgentSession> {
  const { models, model, cwd, systemPrompt, tools } = brief;
  const extensions = { extensions: [], errors: [], runtime: coding.createExtensionRuntime() };
  // Pi's own loader and settings would take commands, packages and prompts from the repository.
  const resourceLoader: ResourceLoader = {
    getSystemPrompt: () => systemPrompt,
    getAppendSystemPrompt: () => [],
    getExtensions: () => extensions,
    getSkills: () => ({ skills: [], diagnostics: [] }),
    getPrompts: () => ({ prompts: [], diagnostics: [] }),
    getThemes: () => ({ themes: [], diagnostics: [] }),
    getAgentsFiles: () => ({ agentsFiles: [] }),
    extendResources() {},
    async reload() {},
  };
  const { session } = await coding.createAgentSession({
    cwd,
    model,
    thinkingLevel: "high",
    authStorage: models.registry.authStorage,
    modelRegistry: models.registry,
    resourceLoader,
    sessionManager: coding.SessionManager.inMemory(cwd),
    settingsManager: coding.SettingsManager.inMemory({
      enableInstallTelemetry: false,
      // Left to itself, compaction would carry on, tools and all, after `prompt` has resolved.
      compaction: { enabled: false },
      // Switched on for each failure that deserves it.
      retry: { enabled: false },
    }),
    tools: tools.map(({ name }) => name),
    customTools: tools.map((tool) => toPiTool(tool, broken)),
  });
  return session;
}
