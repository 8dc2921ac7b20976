// How Sentry serialises orgs, teams, projects and client keys.
import type { Call } from "./route.ts";
import { type Org, type Project, slice, type Team } from "./world.ts";

export const CREATED = "2026-01-05T08:00:00Z";

const avatar = { avatarType: "letter_avatar", avatarUuid: null };

export const repos = slice(() =>
  [
    ["801", "acme", "acme/shop"],
    ["802", "acme", "acme/web"],
    ["803", "globex", "globex/billing-api"],
  ].map(([id, org, name]) => ({
    id,
    org,
    name,
    status: "active",
    commits: [] as string[],
    isConnected: true,
  })),
);

export function serializeOrg({ urls, world }: Call, { id, slug, name, region }: Org) {
  return {
    id,
    slug,
    name,
    status: { id: "active", name: "active" },
    dateCreated: CREATED,
    avatar,
    links: { organizationUrl: urls.control, regionUrl: world.legacy ? "" : urls[region] },
    isEarlyAdopter: false,
    require2FA: false,
    hasAuthProvider: false,
    allowMemberInvite: true,
    allowMemberProjectCreation: true,
    allowSuperuserAccess: false,
  };
}

export function isMember({ token }: Call, team: Team): boolean {
  return team.members?.includes(token.user?.id) ?? false;
}

export function teamsOf({ world }: Call, project: Project): Team[] {
  return world.teams.filter(({ org, slug }) => org === project.org && project.teams.includes(slug));
}

export function serializeTeam(call: Call, team: Team) {
  return {
    id: team.id,
    slug: team.slug,
    name: team.name,
    dateCreated: CREATED,
    isMember: isMember(call, team),
    teamRole: isMember(call, team) ? "contributor" : null,
    memberCount: team.members?.length ?? 0,
    flags: { "idp:provisioned": false },
    access: call.token.scopes,
    hasAccess: true,
    isPending: false,
    avatar,
  };
}

const UNUSED_PRODUCTS = [
  ..."Feedbacks Flags MinifiedStackTrace Monitors NewFeedbacks Profiles Replays Sessions Logs TraceMetrics".split(
    " ",
  ),
  ..."Http Db Assets AppStart ScreenLoad Vitals Caches Queues AgentMonitoring MCP"
    .split(" ")
    .map((name) => `Insights${name}`),
];

/** As a listing has it. */
export function serializeProject(call: Call, project: Project) {
  const teams = teamsOf(call, project).map(({ id, name, slug }) => ({ id, name, slug }));
  return {
    id: project.id,
    slug: project.slug,
    name: project.name,
    platform: project.platform,
    dateCreated: CREATED,
    firstEvent: project.firstEvent ?? null,
    isBookmarked: false,
    isMember: teamsOf(call, project).some((team) => isMember(call, team)),
    team: teams[0] ?? null,
    teams,
    features: [],
    access: call.token.scopes,
    hasAccess: true,
    platforms: [],
    environments: ["production"],
    latestRelease: null,
    firstTransactionEvent: false,
    hasUserReports: false,
    ...Object.fromEntries(UNUSED_PRODUCTS.map((name) => [`has${name}`, false])),
  };
}

const each = (names: string, value: unknown) =>
  Object.fromEntries(names.split(" ").map((name) => [name, value]));

const PROJECT_SETTINGS = {
  ...each(
    "isInternal isPublic verifySSL scrubIPAddresses isDynamicallySampled tempestFetchScreenshots",
    false,
  ),
  ...each("dataScrubber dataScrubberDefaults scrapeJavaScript enableAutoReleaseCreation", true),
  ...each("seerScannerAutomation scmSourceContextEnabled", false),
  ...each("safeFields sensitiveFields highlightTags builtinSymbolSources dynamicSamplingBiases", []),
  ...each("storeCrashReports securityTokenHeader secondaryGroupingConfig defaultEnvironment", null),
  ...each("relayPiiConfig seerNightshiftTweaks debugFilesRole", null),
  ...each("subjectPrefix derivedGroupingEnhancements groupingEnhancements fingerprintingRules", ""),
  ...each("resolveAge secondaryGroupingExpiry processingIssues", 0),
  avatar,
  color: "#3fbf7f",
  status: "active",
  options: {},
  digestsMinDelay: 300,
  digestsMaxDelay: 1800,
  allowedDomains: ["*"],
  subjectTemplate: "$shortID - $title",
  highlightContext: {},
  highlightPreset: { tags: [], context: {} },
  groupingConfig: "newstyle:2023-01-11",
  symbolSources: "[]",
  autofixAutomationTuning: "off",
};

export const SECURITY_TOKEN = "5ec0".repeat(8);
export const KEY_SECRET = "5ec1".repeat(8);

export function serializeProjectDetails(call: Call, project: Project) {
  const { id, slug } = call.org;
  return {
    ...serializeProject(call, project),
    ...PROJECT_SETTINGS,
    securityToken: SECURITY_TOKEN,
    organization: call.query.getAll("collapse").includes("organization")
      ? { id, slug }
      : serializeOrg(call, call.org),
  };
}

/** A project's DSN, which points at the sandbox itself. */
export function dsnOf(site: string, { publicKey, id }: Project): string {
  return `${site.replace("://", `://${publicKey}@`)}/${id}`;
}

export function serializeKey({ urls }: Call, project: Project) {
  const endpoints =
    "csp security minidump nel unreal crons cdn playstation integration otlp_traces otlp_logs";
  const dsn = dsnOf(urls.control, project);
  return {
    id: project.publicKey,
    name: "Default",
    label: "Default",
    public: project.publicKey,
    secret: KEY_SECRET,
    projectId: Number(project.id),
    isActive: !project.keyDisabled,
    rateLimit: null,
    dsn: {
      ...each(endpoints, `${urls.control}/api/${project.id}/`),
      public: dsn,
      secret: dsn.replace("@", `:${KEY_SECRET}@`),
    },
    browserSdkVersion: "10.x",
    browserSdk: { choices: [["10.x", "10.x"]] },
    dateCreated: CREATED,
    dynamicSdkLoaderOptions: each("hasReplay hasPerformance hasDebug hasFeedback hasLogsAndMetrics", false),
  };
}
