// Events of the kinds that no SDK here can send, as the API serves them.

const DATE = new Date(Date.now() - 60_000).toISOString();
const START = Date.parse(DATE) / 1000;

const served = (rest) => ({ eventID: "a".repeat(32), dateCreated: DATE, tags: [], entries: [], ...rest });
export const entry = (type: string, ...values) => ({ type, data: { values } });

function occurrence(subtitle: string, display: Record<string, string>, evidenceData = {}) {
  const evidenceDisplay = Object.entries(display).map(([name, value]) => ({ name, value, important: false }));
  const ids = {
    id: "1",
    projectId: 5501,
    eventId: "a".repeat(32),
    fingerprint: ["f"],
    type: 1006,
    resourceId: null,
  };
  const rest = {
    issueTitle: "",
    detectionTime: START,
    level: "error",
    culprit: null,
    assignee: null,
    priority: null,
  };
  return { ...ids, ...rest, subtitle, evidenceDisplay, evidenceData };
}

const QUERY = "SELECT * FROM authors WHERE id = %s";
const span = (id: string, op: string, description: string, data = {}) => ({
  ...{ span_id: id, op, description, data },
  ...{ start_timestamp: START, timestamp: START + 0.012 },
});
const repeated = Array.from({ length: 25 }, (_, index) =>
  span(`r${index}`, "db", QUERY, {
    "code.filepath": "books/views.py",
    "code.lineno": 3,
    "code.function": "shelf",
  }),
);

const java = (module: string, name: string, lineNo: number, rest = {}) => ({
  ...{ module, function: name, lineNo, filename: "SourceFile", inApp: module.startsWith("com.kiosk") },
  ...rest,
});
const lock = { address: "0x0d3a", package_name: "com.kiosk", class_name: "Ledger" };
const stuck = {
  frames: [
    java("android.os.Looper", "loop", 288),
    java("com.kiosk.Till", "total", 41, { lock: { ...lock, type: 8, thread_id: 17 } }),
  ],
};

export const EVENTS = {
  nPlusOne: served({
    entries: [
      {
        type: "spans",
        data: [span("p", "view.render", "books.shelf"), span("c", "db", "SELECT * FROM books"), ...repeated],
      },
    ],
    occurrence: occurrence(
      QUERY,
      { "Offending Spans": `db - ${QUERY}` },
      {
        ...{
          op: "db",
          parentSpanIds: ["p"],
          causeSpanIds: ["c"],
          offenderSpanIds: repeated.map(({ span_id }) => span_id),
        },
        ...{ transactionName: "/shelf", repeatingSpans: `db - ${QUERY}`, numberRepeatingSpans: "25" },
      },
    ),
  }),
  cron: served({
    contexts: { monitor: { type: "default", slug: "nightly-export", config: { schedule: "0 3 * * *" } } },
    occurrence: occurrence("Your monitor has reached its failure threshold.", {
      "Failure reason": "A missed check-in",
    }),
  }),
  uptime: served({ occurrence: occurrence("Your monitored domain is down", { "Status Code": "502" }) }),
  metric: served({
    occurrence: occurrence(
      "Critical: p95 above 800",
      {},
      { value: 1240, conditions: [{ type: "gt", comparison: 800 }] },
    ),
  }),
  csp: served({
    entries: [
      {
        type: "csp",
        data: { effective_directive: "script-src", blocked_uri: "https://ads.example.com/a.js" },
      },
    ],
  }),
  feedback: served({
    contexts: { feedback: { message: "The pay button does nothing", url: "https://shop.example.com/pay" } },
  }),
  anr: served({
    entries: [
      entry("exception", { type: "ApplicationNotResponding", value: "ANR", threadId: 1, stacktrace: stuck }),
      entry(
        "threads",
        { id: 1, name: "main", state: "BLOCKED", crashed: true, stacktrace: stuck },
        {
          id: 9,
          name: "idle",
          state: "WAITING",
          stacktrace: { frames: [java("java.lang.Object", "wait", 442)] },
        },
        {
          ...{ id: 17, name: "sync", state: "RUNNABLE", heldLocks: { "0x0d3a": { ...lock, type: 1 } } },
          stacktrace: {
            frames: [
              java("com.kiosk.Ledger", "upload", 88),
              { instructionAddr: "0x7f3a10", package: "/lib/libssl.so" },
            ],
          },
        },
      ),
    ],
  }),
  browser: served({
    context: { cart: { author: "Ann", login: { password: "hunter2" } } },
    contexts: { coupon: { type: "default", code: "SPRING15" }, os: { type: "os", name: "Haiku" } },
    user: { id: "42", email: "customer@example.com", data: { plan: "gold" } },
    userReport: {
      ...{ id: "1", eventID: "a".repeat(32), name: null, email: null, dateCreated: DATE, user: null },
      ...{ event: { id: "1", eventID: "a".repeat(32) }, comments: "I pressed pay twice" },
    },
    errors: [{ type: "js_no_source", message: "Source code was not found", data: { url: "app.min.js" } }],
    entries: [
      entry("exception", {
        type: "TypeError",
        value: "n is null",
        stacktrace: {
          frames: [{ filename: "/app.min.js", function: "t", lineNo: 1, colNo: 48213, inApp: true }],
        },
      }),
      entry("breadcrumbs", {
        timestamp: DATE,
        category: "pay",
        message: "\x1b[32mPaying\x1b[0m",
        data: { attempt: 2 },
      }),
      { type: "request", data: { url: "https://shop.example.com/", fragment: "/pay/2" } },
    ],
  }),
};
