// The sandbox's issues and events, and how Sentry serialises them.
import { type Call, notFound } from "./route.ts";
import { slice, type World } from "./world.ts";

export const SHOP_TRACE_ID = "7d1f0a52c3e94b6a8f20d4c1b9e35a77";

const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000).toISOString();

const cartEvent = {
  eventID: "9f3c2a71d0b84e55a6c1e7f2048b3d19",
  tags: [{ key: "environment", value: "production" }],
  contexts: { trace: { trace_id: SHOP_TRACE_ID, span_id: "a1b2c3d4e5f60718", type: "trace" } },
  entries: [
    {
      type: "exception",
      data: {
        values: [
          {
            type: "TypeError",
            value: "Cannot read properties of undefined (reading 'percent')",
            mechanism: { type: "onuncaughtexception", handled: false },
            stacktrace: {
              frames: [
                {
                  filename: "/app/src/cart.js",
                  absPath: "/app/src/cart.js",
                  function: "total",
                  lineNo: 9,
                  colNo: 33,
                  inApp: true,
                  context: [[9, "  return subtotal * (1 - coupon.percent / 100);"]],
                },
              ],
            },
          },
        ],
      },
    },
  ],
};

export const issues = slice((): ReturnType<typeof makeIssue>[] => [
  makeIssue({
    id: "7001234",
    shortId: "SHOP-4K",
    title: "TypeError: Cannot read properties of undefined (reading 'percent')",
    culprit: "total(src/cart)",
    events: [cartEvent],
  }),
]);

function makeIssue(given) {
  return {
    org: "acme",
    project: "shop",
    status: "unresolved",
    lastSeen: hoursAgo(0.1),
    events: [],
    ...given,
  };
}

/** Adds an issue; `given` needs `id`, `shortId` and `title`, and may hold `org`, `project` and `events`. */
export function addIssue(world: World, given) {
  issues(world).push(makeIssue(given));
  return issues(world).at(-1);
}

/** The issue that `:issue` names, by id or short id. */
export function issueOf({ world, org, params }: Call) {
  const issue = issues(world).find(
    (each) => each.org === org.slug && [each.id, each.shortId].includes(params.issue),
  );
  if (!issue) throw notFound();
  return issue;
}

export function serializeIssue({ world, urls }: Call, issue) {
  const { id, name, slug, platform } = world.projects.find(
    (each) => each.org === issue.org && each.slug === issue.project,
  );
  return {
    id: issue.id,
    shortId: issue.shortId,
    title: issue.title,
    culprit: issue.culprit ?? null,
    permalink: `${urls.control}/organizations/${issue.org}/issues/${issue.id}/`,
    status: issue.status,
    lastSeen: issue.lastSeen,
    project: { id, name, slug, platform },
    platform,
    ...{
      shareId: null,
      logger: null,
      level: "error",
      statusDetails: {},
      substatus: "ongoing",
      isPublic: false,
    },
    ...{
      priority: "high",
      priorityLockedAt: null,
      seerFixabilityScore: null,
      seerAutofixLastTriggered: null,
    },
    ...{ seerExplorerAutofixLastTriggered: null, type: "error", issueType: "error", issueCategory: "error" },
    ...{ metadata: {}, numComments: 0, assignedTo: null, isBookmarked: false, isSubscribed: false },
    ...{ subscriptionDetails: null, hasSeen: false, annotations: [] },
  };
}
