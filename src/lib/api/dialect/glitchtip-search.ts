// The issue list, in GlitchTip's words.
import { CliError } from "../../base/errors.ts";
import { findIssue } from "../issues.ts";
import { type Answer, apiPath } from "../request.ts";
import { asSentryIssue, factsOfIssue } from "./glitchtip-issues.ts";
import { asLastPage, periodOf } from "./glitchtip-period.ts";
import { offered } from "./glitchtip-routes.ts";
import { idOfProject } from "./project-names.ts";
import { noSuchThing, rowsOf, type Server, valuesOf, type Wanted, withBody } from "./server.ts";

const SORTS: Record<string, string> = {
  date: "-last_seen",
  new: "-first_seen",
  freq: "-count",
  trends: "-priority",
};
const SHORT_ID = /^[A-Z][A-Z\d_-]*-[A-Z\d]+$/;
const TERM = /(?:"[^"]*"|\S)+/g;
/** Negations, lists, comparisons, wildcards, and Sentry's keys for an issue. Each is taken for a tag. */
const FOREIGN_TERM =
  /^(![\w.]+:|[^:"]*\*|[\w.-]+:([[<>]|[^"]*\*)|is:(?!(unresolved|resolved|ignored)$)|(assigned\w*|bookmarks|status|age|firstSeen|lastSeen|timesSeen|firstRelease|project|title|message|issue(\.\w+)?|(error|stack)\.\w+):)/;

function sortOf(wanted: Wanted): string {
  const [name = "date"] = valuesOf(wanted, "sort");
  const sort = SORTS[name];
  if (sort) return sort;
  throw new CliError(
    "invalid_value",
    `GlitchTip cannot sort issues by ${name}.`,
    `Sort by one of ${Object.keys(SORTS).join(", ")}.`,
  );
}

/** A single quote outside double ones makes the search fail. */
function termOf(term: string): string {
  if (term === "is:archived") return "is:ignored";
  return /^[^"]*'[^"]*$/.test(term) ? term.replace(/^([\w.-]+:)?(.*)$/, '$1"$2"') : term;
}

/** The route of one project takes its slug, and the org's takes only ids. Undefined if a project is unknown. */
async function placeOf(server: Server, org: string, names: string[]) {
  const [only] = names;
  if (only && names.length === 1 && !/^\d+$/.test(only))
    return { path: apiPath`/projects/${org}/${only}/issues/` };
  const ids = await Promise.all(
    names.map((name) => (/^\d+$/.test(name) ? name : idOfProject(server, org, name))),
  );
  const project = ids.filter((id) => id !== undefined);
  return project.length === names.length
    ? { path: apiPath`/organizations/${org}/issues/`, project }
    : undefined;
}

/** An empty list would pass for an answer. */
function refuseForeignTerms(terms: string[], answer: Answer): void {
  const foundNothing = rowsOf(answer)?.length === 0;
  const term = terms.find((each) =>
    foundNothing ? FOREIGN_TERM.test(each) : answer.status === 500 && each.includes("'"),
  );
  if (!term) return;
  // `feedback` searches for this itself.
  if (term === "issue.category:feedback")
    throw new CliError(
      "invalid_value",
      "GlitchTip does not list user feedback among its issues.",
      "Read it on the page of the issue that it belongs to.",
    );
  throw new CliError(
    "invalid_value",
    `GlitchTip's search does not understand \`${term}\`.`,
    "It takes is:unresolved, is:resolved, is:archived, tag:value and plain words, all of which must match.",
  );
}

export async function searchIssues(server: Server, wanted: Wanted, org: string): Promise<Answer> {
  const { query = "is:unresolved", statsPeriod, start, environment, limit, cursor } = wanted.query ?? {};
  const sort = sortOf(wanted);
  const terms = (String(query).match(TERM) ?? []).map(termOf);
  const projects = valuesOf(wanted, "project").filter((name) => name !== "-1");
  const place = await placeOf(server, org, projects);
  const search = {
    project: place?.project,
    query: terms.join(" ") || undefined,
    sort,
    environment,
    limit,
    cursor,
  };
  const answer = place
    ? offered(await server.send({ path: place.path, query: search }))
    : await noSuchThing(server, wanted);
  // To a project that it does not know, Sentry answers 403.
  if (answer.status === 404 && projects.length > 0) return { ...answer, status: 403 };
  if (!cursor) refuseForeignTerms(terms, answer);
  const rows = rowsOf(answer);
  if (!rows) return answer;
  const mayBeShortId = rows.length === 0 && wanted.query?.shortIdLookup && SHORT_ID.test(String(query));
  const named = mayBeShortId && (await findIssue(server.api, org, String(query)));
  if (named) return withBody(answer, [named]);

  if (!cursor) await server.learn(Object.assign({}, ...rows.map((row) => factsOfIssue(org, row))));
  const { isBefore, isAfter } = periodOf(server, wanted);
  const kept = rows.filter(({ firstSeen, lastSeen }) => !isBefore(lastSeen) && !isAfter(firstSeen));
  const isNarrowed = start !== undefined || (statsPeriod ?? "90d") !== "90d";
  if (isNarrowed && kept.length > 0) {
    await server.once("counts", async () =>
      server.api.warn("GlitchTip counts all of an issue's events, whatever the period."),
    );
  }
  const { url } = await server.api.site();
  const isPastPeriod = sort === SORTS.date && isBefore(rows.at(-1)?.lastSeen);
  return withBody(
    isPastPeriod ? asLastPage(answer) : answer,
    kept.map((row) => asSentryIssue(row, url, org)),
  );
}
