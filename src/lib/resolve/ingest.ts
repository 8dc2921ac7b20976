import { type Ingest, parseIngest } from "../api/envelopes.ts";
import { findDsn } from "../api/keys.ts";
import { requireProject } from "../api/projects.ts";
import { CliError } from "../base/errors.ts";
import type { Context } from "../command/context.ts";
import { text } from "../command/parameters.ts";
import { noteOrigin } from "./configured.ts";
import { searchDsns } from "./dsn-search.ts";
import { resolveProject } from "./scope.ts";

export const dsnFlag = text({
  brief: "Where to send it; else SENTRY_DSN, or the DSN in this folder",
  placeholder: "dsn",
});

/** This alone needs a login. */
export async function ingestOfProject(context: Context, target: string | undefined): Promise<Ingest> {
  const { org, project } = await resolveProject(context, target);
  const dsn = await findDsn(context.api, org, project);
  if (dsn) return parseIngest(dsn, `${org}/${project}`);
  await requireProject(context.api, org, project);
  throw new CliError(
    "configuration",
    `${org}/${project} has no active key.`,
    "Enable one in the project's settings.",
  );
}

/** The DSN that was given, else that of --project, of SENTRY_DSN, or the only one in the working folder. */
export async function resolveIngest(context: Context, given: string | undefined): Promise<Ingest> {
  if (given !== undefined) return parseIngest(given, "--dsn");
  if (context.globals.project) return ingestOfProject(context, undefined);
  if (context.env.SENTRY_DSN?.trim()) return parseIngest(context.env.SENTRY_DSN, "SENTRY_DSN");

  const { found, problems } = searchDsns(context);
  const [first] = found;
  if (first && found.every(({ dsn }) => dsn === first.dsn)) {
    noteOrigin(context, "the DSN", first.file);
    return parseIngest(first.dsn, first.file);
  }
  const files = [...new Set(found.map(({ file }) => file))].join(", ");
  throw new CliError(
    "configuration",
    [first ? `There are several DSNs here, in ${files}.` : "No DSN was given or found.", ...problems].join(
      " ",
    ),
    "Set SENTRY_DSN, or add --dsn.",
  );
}
