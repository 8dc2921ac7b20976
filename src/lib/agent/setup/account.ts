import type { Context } from "../../command/context.ts";
import { CliError, hasCode } from "../../command/errors.ts";
import { searchDsns } from "../../target/dsn-search.ts";
import { resolveScopes } from "../../target/scope.ts";

/** `facts` are sentences for the model. `obstacle` is why Sentry cannot be used, where it cannot. */
export type Account = { facts: string[]; obstacle?: CliError };

const NO_LOGIN =
  "The user is not logged in to Sentry, so you have no tools for it. Keep any DSN that is there; otherwise read it " +
  "from the environment with no fallback. Say that you could not create the project, fetch its DSN or check for an event.";

/** The DSNs that are here already, and the org and projects that this folder goes by. */
export async function describeAccount(context: Context): Promise<Account> {
  const { found, problems } = searchDsns(context);
  const facts = [...found.slice(0, 20).map(({ file, dsn }) => `${file} has the DSN ${dsn}`), ...problems];
  try {
    await context.api.credential();
    const scopes = (await resolveScopes(context, undefined)).map(({ org, projects }) =>
      projects.length > 0
        ? `This code goes with ${projects.join(", ")} in the Sentry organization ${org}. Use that project.`
        : `The Sentry organization is ${org}. No project of it is known to go with this code.`,
    );
    return { facts: [...facts, ...scopes] };
  } catch (error) {
    if (hasCode(error, "not_logged_in", "token_expired", "token_rejected", "wrong_host"))
      return { facts: [...facts, NO_LOGIN], obstacle: error };
    if (!(error instanceof CliError) || error.code === "interrupted") throw error;
    // With nobody to ask, a guess among organizations could create a project in the wrong one.
    if (error.code === "target_unknown" && !context.ui.canAsk) throw error;
    return { facts: [...facts, `${error.message} Ask the user if you need to.`] };
  }
}
