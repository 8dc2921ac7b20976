import type { Deploy, Release } from "../../../lib/api/releases.ts";
import type { Page } from "../../../lib/base/schema.ts";
import { formatDone } from "../../../lib/terminal/messages.ts";
import {
  formatDetails,
  formatHeading,
  formatSection,
  formatTable,
  joinBlocks,
} from "../../../lib/terminal/table.ts";
import { formatAge, formatCount, formatTime, plural } from "../../../lib/terminal/values.ts";
import type { View } from "../../../lib/terminal/view.ts";
import type { ChangedRelease, NewDeploy, ReleaseWithCommits, ViewedRelease } from "./results.ts";

const slugsOf = ({ projects }: Release) => projects.map(({ slug }) => slug).join(", ");
const shortHash = (commit: string) => commit.replace(/^([\da-f]{7})[\da-f]{33,}$/, "$1");

/** Rounded down, as 100% would say that nothing crashed. */
function percent(share: number | null | undefined): string {
  return typeof share === "number" ? `${Math.floor(share * 100 + 1e-6) / 100}%` : "";
}

/** The crash-free rate of the release's worst project. */
function crashFree({ projects }: Release): string {
  const shares = projects.flatMap(({ healthData }) => healthData?.crashFreeSessions ?? []);
  return percent(shares.length > 0 ? Math.min(...shares) : undefined);
}

export function formatReleases({ data }: Page<Release>, view: View): string {
  if (data.length === 0) return "No releases found.";
  return formatTable<Release>(
    data,
    [
      { title: "VERSION", cell: ({ version }) => view.style.bold(version), shrinkTo: 40 },
      { title: "PROJECTS", cell: slugsOf, shrinkTo: 10, drop: 3 },
      { title: "RELEASED", cell: ({ dateReleased }) => formatAge(dateReleased, view.now) || "not yet" },
      { title: "COMMITS", cell: ({ commitCount }) => commitCount?.toString(), align: "right", drop: 1 },
      { title: "NEW ISSUES", cell: ({ newGroups }) => newGroups?.toString(), align: "right" },
      ...(data.some(crashFree) ? [{ title: "CRASH-FREE", cell: crashFree, align: "right" as const }] : []),
      { title: "DEPLOYED TO", cell: ({ lastDeploy }) => lastDeploy?.environment, drop: 2 },
    ],
    view,
  );
}

function formatHealth({ projects }: Release, view: View): string {
  const rows = projects.flatMap(({ slug, healthData }) =>
    healthData?.hasHealthData ? [{ ...healthData, slug }] : [],
  );
  if (rows.length === 0) return "";
  return formatTable(
    rows,
    [
      { title: "PROJECT", cell: ({ slug }) => slug },
      { title: "SESSIONS", cell: ({ totalSessions }) => formatCount(totalSessions ?? 0), align: "right" },
      { title: "CRASH-FREE", cell: ({ crashFreeSessions }) => percent(crashFreeSessions), align: "right" },
      { title: "CRASH-FREE USERS", cell: ({ crashFreeUsers }) => percent(crashFreeUsers), align: "right" },
      { title: "ADOPTION", cell: ({ sessionsAdoption }) => percent(sessionsAdoption), align: "right" },
    ],
    view,
  );
}

function formatCommits({ commits = [] }: ViewedRelease, view: View): string {
  if (commits.length === 0) return "";
  return formatTable(
    commits,
    [
      { title: "COMMIT", cell: ({ id }) => shortHash(id) },
      { title: "AUTHOR", cell: ({ author }) => author?.name ?? author?.email, drop: 1 },
      { title: "SUBJECT", cell: ({ message }) => message?.split("\n")[0], shrinkTo: 20 },
    ],
    view,
  );
}

export function formatRelease(release: ViewedRelease, view: View): string {
  const { lastCommit, lastDeploy } = release;
  const details = formatDetails(
    [
      ["Projects", slugsOf(release)],
      ["Status", release.status],
      ["Created", formatTime(release.dateCreated)],
      ["Released", formatTime(release.dateReleased) || "not yet"],
      ["Ref", release.ref],
      ["Link", release.url],
      ["Commits", `${release.commitCount ?? 0}${lastCommit ? `, up to ${shortHash(lastCommit.id)}` : ""}`],
      [
        "Deployed",
        lastDeploy && `to ${lastDeploy.environment}, ${formatAge(lastDeploy.dateFinished, view.now)}`,
      ],
      ["New issues", release.newGroups?.toString()],
      ["Last event", formatAge(release.lastEvent, view.now)],
    ],
    view,
  );
  return joinBlocks([
    formatHeading(release.version, undefined, view),
    details,
    formatSection("Health", (inner) => formatHealth(release, inner), view),
    formatSection("Commits", (inner) => formatCommits(release, inner), view),
  ]);
}

/** For a verb that ends in e. */
export function formatChange(verb: string): (release: ChangedRelease, view: View) => string {
  return (release, view) => {
    const action = release.dryRun ? `Would ${verb.toLowerCase()}` : `${verb}d`;
    const text = `${action} release ${release.version}${release.projects.length > 0 ? ` (${slugsOf(release)})` : ""}.`;
    return release.dryRun ? text : formatDone(text, view);
  };
}

export function formatSent({ version, sent, commitCount }: ReleaseWithCommits, view: View): string {
  if (sent.mode === "clear") return formatDone(`Cleared the commits of ${version}.`, view);
  if (sent.mode === "local") {
    if (sent.commitCount === 0) return `There are no new commits, so ${version} is unchanged.`;
    const kept = Math.min(sent.commitCount, commitCount ?? 0);
    return formatDone(`Set ${plural(kept, "commit")} on ${version}.`, view);
  }
  const ranges = sent.ranges.map(
    ({ repository, commit, previousCommit }) =>
      `${repository}@${previousCommit ? `${shortHash(previousCommit)}..` : ""}${shortHash(commit)}`,
  );
  return formatDone(`Asked Sentry to fetch the commits of ${version} from ${ranges.join(", ")}.`, view);
}

export function formatNewDeploy({ version, environment, name, dryRun }: NewDeploy, view: View): string {
  const what = `${name ? `the deploy "${name}"` : "a deploy"} of ${version} to ${environment}`;
  return dryRun ? `Would record ${what}.` : formatDone(`Recorded ${what}.`, view);
}

export function formatDeploys(deploys: readonly Deploy[], view: View): string {
  if (deploys.length === 0) return "No deploys found.";
  return formatTable(
    deploys,
    [
      { title: "ENVIRONMENT", cell: ({ environment }) => view.style.bold(environment) },
      { title: "NAME", cell: ({ name }) => name, shrinkTo: 12 },
      { title: "FINISHED", cell: ({ dateFinished }) => formatTime(dateFinished) },
      { title: "LINK", cell: ({ url }) => url, drop: 1 },
    ],
    view,
  );
}
