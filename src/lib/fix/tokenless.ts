import { piConfiguration } from "../agent/models.ts";
import { withoutSecrets } from "../agent/providers.ts";
import type { Context } from "../command/context.ts";

const FORGE_TOKEN =
  /^((GH|GITHUB|GL|GLAB|GITLAB|GITEA|FORGEJO|BITBUCKET|ACTIONS|CI_JOB|CI_DEPLOY|AZURE_DEVOPS)_(\w+_)?(TOKEN|PAT|PASSWORD)|SYSTEM_ACCESSTOKEN|OAUTH_TOKEN|CI_REPOSITORY_URL)$/i;

/** The context for running a model's code: its environment has no token of Sentry, a model provider or a forge. */
export function withoutTokens(context: Context): Context {
  const forgeTokens = Object.keys(context.env).filter((name) => FORGE_TOKEN.test(name));
  const env = withoutSecrets(context.env, piConfiguration(context) + JSON.stringify(forgeTokens));
  // A stored or given token of Sentry's may stand in a variable of any name.
  const kept = Object.entries(env).filter(([, value]) => context.maskTokens(value) === value);
  // Python takes a file of the same size and second for unchanged, and would run the bytecode of another attempt.
  return { ...context, env: { ...Object.fromEntries(kept), PYTHONDONTWRITEBYTECODE: "1" } };
}
