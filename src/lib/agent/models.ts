import { join, resolve } from "node:path";
import type { Api, Model as PiModel } from "@mariozechner/pi-ai";
import type { ModelRegistry } from "@mariozechner/pi-coding-agent";
import { CliError } from "../base/errors.ts";
import { readTextFile } from "../base/files.ts";
import type { Context } from "../command/context.ts";
import { loadPi } from "./pi.ts";
import { PROVIDERS, withoutSecrets } from "./providers.ts";

export type Model = PiModel<Api>;

/** The models that the user has set up. */
export type Models = {
  registry: ModelRegistry;
  /** Those of the configured providers, the default first. */
  available: Model[];
  /** The one that `provider/id` or a bare id names, or else the default. */
  choose(name: string | undefined): Model;
  /** Where a provider's key comes from. */
  keySource(provider: string): string;
  /** The login in Pi's `auth.json`, where that is what the provider is sent. */
  loginOf(provider: string): { expires: number } | undefined;
  /** The user's environment, less every key. */
  commandEnvironment: Record<string, string>;
};

export function modelName({ provider, id }: Model): string {
  return `${provider}/${id}`;
}

function piFolder({ env, home, cwd }: Context): string {
  const named = env.PI_CODING_AGENT_DIR?.replace(/^~(?=$|[\\/])/, home);
  return named ? resolve(cwd, named) : join(home(), ".pi", "agent");
}

/** The text of the files that hold the user's keys, or name the variables that do. */
export function piConfiguration(context: Context): string {
  return ["auth.json", "models.json"].map((name) => readTextFile(join(piFolder(context), name))).join("\n");
}

function noProvider(modelsFile: string): CliError {
  return new CliError(
    "configuration",
    "No model provider is configured. The agent runs on your own model account.",
    [
      "Set one of these, and run the command again:",
      "  ANTHROPIC_API_KEY   for Claude Opus 4.6",
      "  OPENAI_API_KEY      for GPT-5.3 Codex",
      "  GEMINI_API_KEY, OPENROUTER_API_KEY, MISTRAL_API_KEY or XAI_API_KEY",
      `For a model server of your own, describe it in ${modelsFile}.`,
    ].join("\n"),
  );
}

/** Each provider's usual model, then all the others. */
function byPreference(models: Model[]): Model[] {
  const usual = PROVIDERS.flatMap(({ name, model }) =>
    models.filter(({ provider, id }) => provider === name && id === model),
  );
  return [...new Set([...usual, ...models])];
}

export async function loadModels(context: Context): Promise<Models> {
  const { AuthStorage, ModelRegistry } = (await loadPi()).coding;
  const authFile = join(piFolder(context), "auth.json");
  const modelsFile = join(piFolder(context), "models.json");
  const [authText, modelsText = ""] = [readTextFile(authFile), readTextFile(modelsFile)];
  // Pi would create the file. Where it exists it stays Pi's, so that a renewed login is saved.
  const auth = authText === undefined ? AuthStorage.inMemory() : AuthStorage.create(authFile);
  const [unreadable] = auth.drainErrors();
  if (unreadable) {
    // The parser's message may quote the file, and so a key.
    const reason = unreadable instanceof SyntaxError ? "it is not valid JSON" : unreadable.message;
    throw new CliError("configuration", `Cannot use ${authFile}: ${reason}.`, "Mend or remove that file.");
  }
  const registry = ModelRegistry.create(auth, modelsFile);
  const invalid = registry.getError();
  if (invalid)
    throw new CliError("configuration", invalid.replace("\n\n", "\n"), "Mend or remove that file.");

  const sources = new Map(auth.list().map((provider) => [provider, authFile]));
  for (const { name, variables } of PROVIDERS) {
    const variable = variables.find((each) => context.env[each]?.trim());
    // Anthropic reserves its logins for its own apps, so there an API key wins.
    const outranksFile = variable === "ANTHROPIC_API_KEY" && auth.get(name)?.type === "oauth";
    if (!variable || (sources.has(name) && !outranksFile)) continue;
    sources.set(name, variable);
    auth.setRuntimeApiKey(name, context.env[variable]?.trim() ?? "");
  }
  // Pi loads Bedrock's client in a way that no bundle can follow.
  const usable = registry.getAvailable().filter(({ api }) => api !== "bedrock-converse-stream");
  const isDescribed = (provider: string) =>
    new RegExp(`"${provider.replace(/\W/g, "\\$&")}"\\s*:`).test(modelsText);
  const available = byPreference(
    usable.filter(({ provider }) => sources.has(provider) || isDescribed(provider)),
  );

  function choose(name: string | undefined): Model {
    const [provider = "", ...rest] = name?.split("/") ?? [];
    const named =
      usable.find((model) => modelName(model) === name) ??
      available.find(({ id }) => name === undefined || id === name);
    if (named) return named;
    // Pi's list is frozen, so a newer model is taken to work like its provider's usual one.
    const sibling = byPreference(usable).find((model) => model.provider === provider);
    const id = rest.join("/");
    if (sibling && id) return { ...sibling, id, name: id };
    if (!available[0]) throw noProvider(modelsFile);

    const variable = PROVIDERS.find((each) => each.name === provider)?.variables[0];
    if (variable && id)
      throw new CliError("configuration", `There is no key for ${provider}.`, `Set ${variable}.`);
    const providers = [...new Set(available.map((model) => model.provider))].join(", ");
    throw new CliError(
      "invalid_value",
      `No configured provider (${providers}) has the model "${name}".`,
      `Name one as provider/id, such as ${modelName(available[0])}.`,
    );
  }

  return {
    registry,
    available,
    choose,
    keySource: (provider) =>
      sources.get(provider) ?? (isDescribed(provider) ? modelsFile : "the environment"),
    loginOf(provider) {
      const stored = auth.get(provider);
      return stored?.type === "oauth" && sources.get(provider) === authFile ? stored : undefined;
    },
    commandEnvironment: withoutSecrets(context.env, piConfiguration(context)),
  };
}
