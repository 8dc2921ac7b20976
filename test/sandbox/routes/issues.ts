import { searchIssues } from "../issue-search.ts";
import { countsOf, issueOf, issues, issueWhere, serializeIssue, seriesOf, tagOf } from "../issues.ts";
import { type Call, EVENT_READ, notFound, paginate, reply, route, timeRange } from "../route.ts";
import { slice } from "../world.ts";

const DAY = 86_400_000;

const nullShortId = {
  finding: /^answer(\/\*)?\/shortId must be string/,
  reason: "An issue can lack a short id.",
};

const onlyWhenAsked = {
  finding:
    /^answer\/\* must have required property '(derivedData|sessionCount|inbox|owners|integrationIssues|sentryAppIssues|latestEventHasAttachments|matchingEvent\w+|stats|lifetime|filtered|isUnhandled|count|userCount|firstSeen|lastSeen)'/,
  reason: "The file requires the fields that `expand` adds, `collapse` removes, or only a direct hit has.",
};

/** The last search for each address, so that its later pages need not be sorted again. */
const searches = slice(() => new Map<string, ReturnType<typeof searchIssues>>());

const lastDays = (days: number) => ({ start: Date.now() - days * DAY, end: Date.now() });

function serializeHit(call: Call, { issue, inRange = issue.events, matching = undefined }) {
  const period = call.query.get("groupStatsPeriod") ?? "24h";
  const range = { "24h": lastDays(1), "14d": lastDays(14), auto: timeRange(call) }[period];
  const withSeries = (events) => ({
    ...countsOf(issue, events),
    ...(range && {
      stats: { [period]: seriesOf(issue, events, range, { "24h": 24, "14d": 14, auto: 30 }[period]) },
    }),
  });
  const row = {
    ...serializeIssue(call, issue),
    ...withSeries(inRange),
    lifetime: { ...countsOf(issue), stats: null },
    filtered: matching ? withSeries(matching) : null,
  };
  const counts = ["count", "userCount", "firstSeen", "lastSeen"];
  const collapsible = {
    stats: [...counts, "stats", "lifetime", "filtered"],
    lifetime: [...counts, "lifetime"],
    filtered: ["filtered"],
    unhandled: ["isUnhandled"],
  };
  for (const key of call.query.getAll("collapse").flatMap((name) => collapsible[name] ?? [])) delete row[key];
  return row;
}

function directHit({ world, org, query }: Call) {
  const text = query.get("query")?.trim() ?? "";
  const byShortId = query.get("shortIdLookup") === "1";
  if (!byShortId && !/^[\da-f]{32}$/.test(text)) return undefined;
  const isNamed = ({ shortId, events }) =>
    (byShortId && shortId === text.toUpperCase()) || events.some(({ eventID }) => eventID === text);
  return text && issues(world).find((issue) => issue.org === org.slug && !issue.mergedInto && isNamed(issue));
}

function listIssues(call: Call) {
  const { world, org, query } = call;
  if (!["", "24h", "14d", "auto"].includes(query.get("groupStatsPeriod") ?? "")) {
    throw reply(400, { detail: "Invalid stats_period. Valid choices are '', '24h', '14d' and 'auto'" });
  }
  const issue = directHit(call);
  if (issue) return reply(200, [serializeHit(call, { issue })], { "x-sentry-direct-hit": "1" });

  const key = JSON.stringify([org.slug, [...query].filter(([name]) => !["cursor", "limit"].includes(name))]);
  const hits = (query.has("cursor") && searches(world).get(key)) || searchIssues(call, issues(world));
  searches(world).set(key, hits);
  const render = (page) => page.map((hit) => serializeHit(call, hit));
  const answer = paginate(call, hits, { sizeParameter: "limit", render });
  answer.headers.set("x-hits", String(Math.min(hits.length, 1000)));
  return answer;
}

function serializeDetails(call: Call, issue) {
  const release = (event) => (event && tagOf(event, "release") ? { version: tagOf(event, "release") } : null);
  const keys = new Set(issue.events.flatMap(({ tags }) => tags?.map(({ key }) => key) ?? []));
  const series = (days: number, buckets: number) => seriesOf(issue, issue.events, lastDays(days), buckets);
  const collapsible = {
    release: { firstRelease: release(issue.events.at(-1)), lastRelease: release(issue.events[0]) },
    tags: { tags: [...keys].map((key) => ({ key, name: key, totalValues: Number(issue.count) })) },
    stats: { stats: { "24h": series(1, 24), "30d": series(30, 30) } },
  };
  const kept = Object.entries(collapsible).filter(([name]) => !call.query.getAll("collapse").includes(name));
  return {
    ...serializeIssue(call, issue),
    ...Object.assign({}, ...kept.map(([, fields]) => fields)),
    activity: [],
    seenBy: [],
    userReportCount: 0,
    participants: [],
  };
}

/** A path without an org is served by one region, the US one when it is asked of sentry.io itself. */
function inOwnRegion({ world, silo }: Call, issue): boolean {
  return world.orgs.find(({ slug }) => slug === issue.org).region === (silo === "control" ? "us" : silo);
}

function serializeShared(call: Call, isReachable: (issue) => boolean) {
  const issue = issueWhere(call.world, (each) => each.shareId === call.params.share && isReachable(each));
  const { id, shortId, title, culprit, permalink, project } = serializeIssue(call, issue);
  return {
    id,
    shortId,
    title,
    culprit,
    permalink,
    project: { ...project, organization: { slug: issue.org } },
  };
}

export default [
  route(
    "GET /organizations/:org/issues/",
    { scopes: EVENT_READ, errata: [nullShortId, onlyWhenAsked] },
    listIssues,
  ),

  route("GET /organizations/:org/issues/:issue/", { scopes: EVENT_READ, errata: [nullShortId] }, (call) =>
    serializeDetails(call, issueOf(call)),
  ),

  route("GET /issues/:issue/", { scopes: EVENT_READ }, (call) => {
    const isVisible = ({ org }) => call.token.orgs?.includes(org) ?? true;
    const fits = (each) => each.id === call.params.issue && inOwnRegion(call, each) && isVisible(each);
    return serializeDetails(call, issueWhere(call.world, fits));
  }),

  route("GET /organizations/:org/shortids/:issue/", { scopes: EVENT_READ }, (call) => {
    if (!call.params.issue.includes("-")) throw notFound();
    const issue = issueOf(call);
    return {
      organizationSlug: issue.org,
      projectSlug: issue.project,
      groupId: issue.id,
      shortId: issue.shortId,
      group: serializeIssue(call, issue),
    };
  }),

  route("GET /organizations/:org/shared/issues/:share/", { scopes: "none" }, (call) =>
    serializeShared(call, ({ org }) => org === call.org.slug),
  ),

  route("GET /shared/issues/:share/", { scopes: "none" }, (call) =>
    serializeShared(call, (issue) => inOwnRegion(call, issue)),
  ),
];
