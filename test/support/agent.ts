// A rig whose model provider and skills are the sandbox.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { MODEL_KEY, model, type Step } from "../sandbox/model.ts";
import { createRig } from "./rig.ts";
import { writeFiles } from "./scratch.ts";

/** `local` speaks OpenAI's protocol, with its key in models.json. `anthropic` takes its key from the environment. */
export function createAgentRig(
  provider: "local" | "anthropic" = "local",
  options: Parameters<typeof createRig>[0] = {},
) {
  const rig = createRig(options);
  const { url } = rig.sandbox;
  const piFolder = join(rig.home, "pi");
  const providers = {
    anthropic: { baseUrl: `${url}/model` },
    ...(provider === "local" && {
      local: {
        baseUrl: `${url}/model/v1`,
        api: "openai-completions",
        apiKey: MODEL_KEY,
        models: [{ id: "small" }, { id: "large" }],
      },
    }),
  };
  writeFiles(piFolder, { "models.json": JSON.stringify({ providers }) });
  Object.assign(rig.env, {
    PI_CODING_AGENT_DIR: piFolder,
    SENTRY_SKILLS_URL: `${url}/skills/main`,
    SENTRY_MODEL_RETRY_DELAY: "0.001",
    SENTRY_ORG: "acme",
    ANTHROPIC_API_KEY: provider === "anthropic" ? MODEL_KEY : undefined,
  });
  return {
    ...rig,
    piFolder,
    /** What the model was asked, request by request. */
    asked: model(rig.world).asked,
    script: (...steps: Step[]) => void model(rig.world).script.push(...steps),
    temporaryFolders: () => readdirSync(rig.tmp).filter((name) => name.startsWith("sentry-")),
  };
}

/** An answer that calls one tool. */
export const call = (name: string, input: object = {}) => ({ calls: [[name, input]] as [string, object][] });

export const edit = (path: string, oldText: string, newText: string) =>
  call("edit", { path, edits: [{ oldText, newText }] });

export const decline = (cause = "It is not in this repository.") => conclude({ cause, decline: true });

export const conclude = (form: object = {}) =>
  call("conclude", {
    cause: "A cart may have no coupon.",
    change: "Treat that as 0%.",
    confidence: "high",
    ...form,
  });
