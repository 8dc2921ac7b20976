// The issues that a sandbox starts with. Each keeps a few of its events, newest first, which stand for all.
import { BUGGY_CART } from "../support/shop.ts";

export const SHOP_TRACE_ID = "7d1f0a52c3e94b6a8f20d4c1b9e35a77";

export const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000).toISOString();

/** `source` holds the lines around the failing one, the first of which is line `from`. */
function frame(filename: string, name: string, lineNo: number, { source = [], from = lineNo, ...rest } = {}) {
  const inApp = !/node_modules|^node:|^(django|flask|requests|urllib3|concurrent)\//.test(filename);
  const context = source.map((text, index) => [from + index, text]);
  return { filename, absPath: filename, function: name, lineNo, colNo: null, inApp, context, ...rest };
}

const thrown = (type: string, value: string, frames?, handled = false) => ({
  type,
  value,
  mechanism: { type: "generic", handled },
  stacktrace: frames ? { frames } : null,
});
const entry = (type: string, ...values) => ({ type, data: { values } });
const tags = (values) => Object.entries(values).map(([key, value]) => ({ key, value }));

const CART_FRAMES = [
  frame("node:internal/process/task_queues", "processTicksAndRejections", 105, { colNo: 5 }),
  frame("/app/node_modules/express/lib/router/index.js", "Function.process_params", 346, { colNo: 12 }),
  frame("/app/node_modules/express/lib/router/route.js", "Route.dispatch", 119, { colNo: 3 }),
  frame("/app/node_modules/express/lib/router/layer.js", "Layer.handle", 95, { colNo: 5 }),
  frame("/app/src/server.js", "postCheckout", 21, {
    colNo: 23,
    from: 19,
    source: [
      "async function postCheckout(request, response) {",
      "  const cart = await loadCart(request.body.cartId);",
      "  const order = await checkout(cart, request.body.coupon);",
      "  response.status(201).json(order);",
      "}",
    ],
  }),
  frame("/app/src/checkout.js", "checkout", 6, {
    colNo: 18,
    from: 4,
    source: [
      "export async function checkout(cart, code) {",
      "  await reserveStock(cart.items);",
      "  const amount = total(cart.items, code);",
      "  return charge(cart.customer, amount);",
      "}",
    ],
  }),
  frame("/app/src/cart.js", "total", 9, {
    colNo: 33,
    from: 4,
    source: BUGGY_CART.trimEnd().split("\n").slice(3),
    vars: { code: "SPRING15", subtotal: 84.5, coupon: "<undefined>" },
  }),
];

function cartEvent(hours: number, index: number) {
  const crumb = (seconds: number, category: string, rest) => ({
    timestamp: hoursAgo(hours + seconds / 3600),
    type: "default",
    level: "info",
    category,
    message: null,
    data: null,
    ...rest,
  });
  const browser = ["Chrome 143", "Safari 26", "Chrome 143", "Firefox 146"][index % 4];
  const release = index < 5 ? "shop@2.4.1" : "shop@2.4.0";
  return {
    ...(index === 0 && { eventID: "9f3c2a71d0b84e55a6c1e7f2048b3d19" }),
    dateCreated: hoursAgo(hours),
    user: { id: String(8841 + index), email: `customer${8841 + index}@example.com` },
    sdk: { name: "sentry.javascript.node", version: "11.27.0" },
    tags: tags({
      browser,
      environment: index % 4 === 3 ? "staging" : "production",
      handled: "no",
      level: "error",
      release,
      runtime: "node v22.21.0",
      server_name: `shop-${1 + (index % 2)}`,
      transaction: "POST /checkout",
    }),
    contexts: {
      runtime: { name: "node", version: "v22.21.0", type: "runtime" },
      ...(index === 0 && { trace: { trace_id: SHOP_TRACE_ID, span_id: "a1b2c3d4e5f60718", type: "trace" } }),
    },
    entries: [
      entry(
        "exception",
        thrown("TypeError", "Cannot read properties of undefined (reading 'percent')", CART_FRAMES),
      ),
      entry(
        "breadcrumbs",
        crumb(0.21, "console", { message: "Checkout started for cart c_81f2" }),
        crumb(0.18, "query", { message: "SELECT * FROM cart_items WHERE cart_id = $1" }),
        crumb(0.06, "http", {
          type: "http",
          data: { method: "POST", url: "https://stock.example.com/reserve", status_code: 200 },
        }),
        crumb(0.01, "console", { level: "warning", message: "Coupon SPRING15 has expired" }),
      ),
      {
        type: "request",
        data: {
          method: "POST",
          url: "https://shop.example.com/checkout",
          query: [["step", "pay"]],
          headers: [
            ["Authorization", "[Filtered]"],
            ["Content-Type", "application/json"],
            ["User-Agent", `Mozilla/5.0 ${browser.replace(" ", "/")}`],
          ],
          cookies: [],
          data: { cartId: "c_81f2", coupon: "SPRING15" },
        },
      },
    ],
  };
}

const CHAINED = entry(
  "exception",
  thrown("KeyError", "'currency'", [
    frame("invoices/rates.py", "rate_for", 14, {
      absPath: "/srv/my_app/invoices/rates.py",
      from: 12,
      source: ["def rate_for(account):", "    try:", '        return RATES[account["currency"]]'],
      vars: { account: { id: 77, country: "'NO'" } },
    }),
  ]),
  thrown("InvoiceError", "Cannot price invoice 2291", [
    frame("django/core/handlers/exception.py", "inner", 55),
    frame("django/core/handlers/base.py", "_get_response", 197),
    frame("invoices/views.py", "create", 41, { source: ["    rate = rate_for(request.account)"] }),
    frame("invoices/rates.py", "rate_for", 16, {
      from: 15,
      source: [
        "    except KeyError as error:",
        '        raise InvoiceError(f"Cannot price invoice {current_id()}") from error',
      ],
    }),
  ]),
);

const THREADS = entry(
  "threads",
  { id: 1, name: "MainThread", crashed: false, stacktrace: { frames: [frame("worker.py", "main", 8)] } },
  {
    id: 2,
    name: "export-worker",
    crashed: true,
    stacktrace: {
      frames: [
        frame("concurrent/futures/thread.py", "run", 58),
        frame("exports/csv.py", "write_rows", 73, { source: ["    rows = list(queryset)"] }),
      ],
    },
  },
);

/** An issue with an event at each of these ages, in hours. Without `entries`, its title is the exception. */
function seed(id: string, shortId: string | null, title: string, ages: number[], given) {
  const { frames, entries, ...rest } = given;
  const [type, value] = title.split(/: (.*)/);
  const events = ages.map((hours, index) => ({
    dateCreated: hoursAgo(hours),
    tags: tags({ environment: index % 2 ? "staging" : "production", level: rest.level ?? "error" }),
    entries: entries ?? [entry("exception", thrown(type, value, frames, !rest.isUnhandled))],
  }));
  return { id, shortId, title, events, ...rest };
}

export const seedIssues = () => [
  {
    id: "7001234",
    shortId: "SHOP-4K",
    title: "TypeError: Cannot read properties of undefined (reading 'percent')",
    culprit: "total(src/cart)",
    shareId: "5c1e0d7ab2f34896a0c7d41e9b68f302",
    substatus: "escalating",
    isUnhandled: true,
    count: 1284,
    userCount: 312,
    committers: [
      {
        author: { name: "Sandbox Developer", email: "developer@example.com" },
        commits: [
          {
            id: "4be1c07d92a35f68e0b7d1c4a9f2386e5d0c7b19",
            message: "Take expired coupons off the list\n\nThey could still be redeemed.",
            dateCreated: hoursAgo(52),
            repository: { name: "acme/shop" },
            pullRequest: null,
            suspectCommitType: "via SCM integration",
          },
        ],
      },
    ],
    events: [0.04, 0.5, 2, 5, 9, 16, 27, 50].map(cartEvent),
  },
  seed("7001201", "SHOP-3Z", "Error: connect ETIMEDOUT 192.0.2.14:5432", [0.7, 30, 75, 140, 300, 700], {
    culprit: "loadCart(src/db)",
    firstSeen: hoursAgo(2100),
    count: 342,
    userCount: 97,
    assignedTo: "team:301",
    frames: [frame("/app/src/db.js", "loadCart", 31), frame("node:net", "TCPConnectWrap.afterConnect", 1637)],
  }),
  seed("7001188", "SHOP-3M", "Payment webhook arrived twice", [6, 120, 410], {
    level: "warning",
    priority: "medium",
    firstSeen: hoursAgo(1900),
    count: 57,
    entries: [{ type: "message", data: { formatted: "Payment webhook arrived twice" } }],
  }),
  seed("7001150", "SHOP-2B", "RangeError: Invalid time value", [200, 260], {
    status: "resolved",
    count: 18,
    userCount: 6,
    frames: [frame("/app/src/receipt.js", "formatDate", 12)],
  }),
  seed("7000900", "SHOP-1A", "SyntaxError: Unexpected end of JSON input", [], {
    firstSeen: hoursAgo(4000),
    lastSeen: hoursAgo(2400),
    count: 9,
  }),
  seed("7002012", "WEB-12", "ChunkLoadError: Loading chunk 482 failed", [0.3, 3, 20, 26, 90], {
    project: "web",
    culprit: "loadPage(src/router)",
    substatus: "regressed",
    isUnhandled: true,
    firstSeen: hoursAgo(1500),
    count: 866,
    userCount: 240,
    assignedTo: "user:101",
    frames: [frame("./src/router.tsx", "loadPage", 48, { absPath: "webpack://web/./src/router.tsx" })],
  }),
  seed("7002019", "WEB-19", "Error: 決済に失敗しました 💳 カードの有効期限が切れています", [1.5, 4], {
    project: "web",
    substatus: "new",
    priority: "medium",
    count: 23,
    userCount: 11,
  }),
  seed("7002007", "WEB-7", "Error: ResizeObserver loop limit exceeded", [12, 100, 500], {
    project: "web",
    status: "ignored",
    substatus: "archived_forever",
    priority: "low",
    firstSeen: hoursAgo(2000),
    count: 730,
    userCount: 150,
  }),
  seed("7003031", "MY_APP-31", "InvoiceError: Cannot price invoice 2291", [2.5, 48, 96], {
    project: "my_app",
    culprit: "invoices.rates in rate_for",
    firstSeen: hoursAgo(800),
    count: 129,
    userCount: 14,
    assignedTo: "user:102",
    entries: [CHAINED],
  }),
  seed("7003028", "MY_APP-2W", "MemoryError: Export ran out of memory", [31, 340], {
    project: "my_app",
    level: "fatal",
    count: 4,
    userCount: 2,
    entries: [entry("exception", thrown("MemoryError", "Export ran out of memory")), THREADS],
  }),
  seed("7003002", null, "DeprecationWarning: The v1 export is going away", [70], {
    project: "my_app",
    level: "info",
    priority: "low",
  }),
  seed("8004005", "BILLING-API-5", "ZeroDivisionError: division by zero", [1, 8, 60], {
    org: "globex",
    project: "billing-api",
    culprit: "billing.proration in daily_rate",
    firstSeen: hoursAgo(1100),
    count: 75,
    userCount: 31,
    frames: [
      frame("flask/app.py", "dispatch_request", 902),
      frame("billing/proration.py", "daily_rate", 22, { source: ["    return price / days"] }),
    ],
  }),
  seed("8004002", "BILLING-API-2", "ReadTimeout: The tax service did not answer", [18, 220], {
    org: "globex",
    project: "billing-api",
    count: 12,
    userCount: 9,
  }),
];
