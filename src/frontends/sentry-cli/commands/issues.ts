import type { BulkReport } from "../../../commands/issue/lib/bulk-report.ts";
import type { Issue } from "../../../lib/api/issues.ts";
import type { Page } from "../../../lib/base/schema.ts";
import {
  type Group,
  type Line,
  misuse,
  type Option,
  option,
  projectOptions,
  type Verb,
} from "../lib/grammar.ts";
import type { FlagInputs } from "../lib/session.ts";
import { formatBoxed } from "../lib/table.ts";
import { mostRows, pagingOptions } from "./lists.ts";

/** Rust's words, and ours. */
const STATUSES = new Map([
  ["resolved", "resolved"],
  ["muted", "ignored"],
  ["unresolved", "unresolved"],
]);

const list: Verb = {
  brief: "List a project's issues, of every status",
  options: [option("--query <QUERY>", "A Sentry search"), ...pagingOptions],
  async run({ call, target, log, print }, line) {
    for (const name of ["status", "id"].filter(line.has))
      log.warn(`--${name} does not narrow the list, as in the Rust sentry-cli. Use --query.`);
    const flags = { query: line.one("query") ?? "", sort: "date", limit: mostRows(line) };
    const { data } = (await call<Page<Issue>>("issue list", flags, target())).data;
    if (data.length === 0) return print("No issues found");
    print(
      formatBoxed(data, {
        "Issue ID": ({ id }) => id,
        "Short ID": ({ shortId }) => shortId,
        Title: ({ title }) => title,
        "Last seen": ({ lastSeen }) => lastSeen,
        Status: ({ status }) => status,
        Level: ({ level }) => level,
      }),
    );
  },
};

/** The search for --all or --status. Issues that have the new status already need no change. */
function queryOf(line: Line, becoming: string): string | undefined {
  const typed = line.one("status");
  const others = [...STATUSES.values()].filter((each) => each !== becoming);
  if (typed === undefined) return line.has("all") ? `status:[${others}]` : undefined;
  if (STATUSES.has(typed)) return `is:${STATUSES.get(typed)}`;
  throw misuse(`--status cannot be "${typed}".`, `Give one of: ${[...STATUSES.keys()].join(", ")}.`);
}

function change(verb: string, becoming: string, brief: string, options: Option[] = []): Verb {
  return {
    brief,
    options,
    async run({ call, org, target, print }, line) {
      const ids = line.all("id");
      const stray = ids.find((id) => !/^\d+$/.test(id));
      if (stray !== undefined) throw misuse(`--id cannot be "${stray}".`, "Give an issue's number.");
      // The narrowest selection wins.
      const query = ids.length > 0 ? undefined : queryOf(line, becoming);
      if (!query && ids.length === 0) return print("No changes requested.");
      const selection: FlagInputs = query
        ? { query, yes: true }
        : { issues: ids.map((id) => `${org()}/${id}`) };
      const flags = { ...selection, in: line.has("next-release") && "@next" };
      const { data, failure } = await call<BulkReport>(`issue ${verb}`, flags, query && target());
      if (failure) throw failure;
      const status = line.has("next-release")
        ? "resolvedInNextRelease"
        : becoming.replace("ignored", "muted");
      print(
        data.total > 0 ? `Updated matching issues.\n  new status: ${status}` : "No matching issues found.",
      );
    },
  };
}

export const issues: Group = {
  brief: "List issues, and change many at once",
  options: [
    ...projectOptions,
    option("-i, --id <ID>...", "Select this issue"),
    option("-s, --status <STATUS>", "Select those that are resolved, muted or unresolved"),
    option("-a, --all", "Select all, up to 1000"),
  ],
  commands: {
    list,
    resolve: change("resolve", "resolved", "Resolve the selected issues", [
      option("-n, --next-release", "Only in the next release"),
    ]),
    mute: change("archive", "ignored", "Archive the selected issues for good"),
    unresolve: change("unresolve", "unresolved", "Reopen the selected issues"),
  },
};
