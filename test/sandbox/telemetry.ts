// The rows behind Explore: spans, logs, errors and metrics. A row's keys are Sentry's field names, and `at` is its time.
import { SHOP_TRACE_ID } from "./issue-seeds.ts";
import { slice, type World } from "./world.ts";

export const WEB_TRACE_ID = "3b8e6c14f07a4d29b5c1e9a2d4f68c03";
export const FAILED_SPAN_ID = "a1b2c3d4e5f60718";

const MINUTE = 60_000;
const SEVERITIES = { trace: 1, debug: 5, info: 9, warn: 13, error: 17, fatal: 21 };
const SDKS = { shop: "sentry.javascript.node", web: "sentry.javascript.react" };

type Store = Record<"spans" | "logs" | "errors" | "tracemetrics", Array<Record<string, unknown>>> & {
  ids: number;
};

/** Ids look random, and are the same in every sandbox. */
function nextId(store: Store, length: number): string {
  store.ids += 1;
  return Bun.MD5.hash(`row ${store.ids}`, "hex").slice(0, length);
}

function common({ org = "acme", project = "shop", at = Date.now(), ...rest }) {
  const sdk = SDKS[project] ?? "sentry.python";
  return {
    org,
    project,
    at,
    environment: "production",
    release: `${project}@2.4.0`,
    "sdk.name": sdk,
    ...rest,
  };
}

function putLog(store: Store, { severity = "info", ...given }) {
  const random = nextId(store, 19);
  const row = common({
    severity,
    severity_number: SEVERITIES[severity],
    trace: nextId(store, 32),
    ...given,
  });
  // A log's id is a UUIDv7, which starts with its time.
  const id = `${Math.floor(row.at).toString(16).padStart(12, "0")}7${random}`;
  store.logs.push({ id, timestamp_precise: BigInt(Math.round(row.at * 1000)) * 1000n, ...row });
  return store.logs.at(-1);
}

/** A span is `{op, description, start, duration}` in milliseconds from the trace's start, with what happened in it. */
function putTrace(store: Store, { trace = nextId(store, 32), at = Date.now() - MINUTE, root, ...shared }) {
  function put(
    { op, description, start = 0, duration, children = [], logs = [], errors = [], ...own },
    parent,
  ) {
    const id = own.id ?? nextId(store, 16);
    const project = own.project ?? parent?.project ?? shared.project ?? "shop";
    const isTransaction = project !== parent?.project;
    const transaction = isTransaction ? description : parent.transaction;
    const place = { ...shared, trace, project, transaction };
    const span = common({
      ...{ ...place, id, at: at + start, parent_span: parent?.id ?? null, is_transaction: isTransaction },
      ...{ "span.op": op, "span.description": description, "span.duration": duration },
      "span.status": errors.length > 0 ? "internal_error" : "ok",
      "transaction.event_id": isTransaction ? nextId(store, 32) : parent["transaction.event_id"],
      ...own,
    });
    store.spans.push(span);
    const end = { ...place, span_id: id, at: at + start + duration };
    for (const [index, log] of logs.entries()) {
      putLog(store, { ...end, at: end.at - (logs.length - index) / 4, ...log });
    }
    for (const error of errors) {
      store.errors.push(
        common({ id: nextId(store, 32), level: "error", "event.type": "error", ...end, ...error }),
      );
    }
    for (const child of children) put(child, span);
  }
  put(root, undefined);
  return trace;
}

const span = (op: string, description: string, start: number, duration: number, more = {}) => ({
  ...{ op, description, start, duration },
  ...more,
});

const COUPON_ERROR = {
  title: "TypeError: Cannot read properties of undefined (reading 'percent')",
  culprit: "total(src/cart)",
  issue: "SHOP-4K",
  "issue.id": 7001234,
};

const failedCheckout = span("http.server", "POST /checkout", 0, 412, {
  "http.request.method": "POST",
  "http.response.status_code": 500,
  logs: [{ severity: "error", message: "POST /checkout answered 500" }],
  children: [
    span("middleware.express", "session", 2, 21, {
      logs: [{ message: "Checkout started for cart 8841", "cart.id": 8841 }],
      children: [span("cache.get", "session:8841", 4, 16)],
    }),
    span("db", "SELECT * FROM cart_items WHERE cart_id = $1", 26, 88, { "db.system": "postgresql" }),
    span("http.client", "GET https://coupons.example.com/v1/SPRING15", 118, 251, {
      logs: [{ severity: "warn", message: "Coupon SPRING15 was not found", "coupon.code": "SPRING15" }],
      children: [
        span("http.connect", "coupons.example.com", 119, 64, { children: [span("dns", "lookup", 120, 22)] }),
      ],
    }),
    span("function", "total", 374, 31, {
      id: FAILED_SPAN_ID,
      errors: [{ ...COUPON_ERROR, id: "9f3c2a71d0b84e55a6c1e7f2048b3d19" }],
      logs: [
        {
          ...{ severity: "error", message: "Could not total cart 8841", "cart.id": 8841 },
          ...{ "code.function": "total", "code.file.path": "/app/src/cart.js", "code.line.number": 9 },
        },
      ],
    }),
  ],
});

const productPage = span("pageload", "/products/:id", 0, 1240, {
  logs: [{ message: "Rendered 商品 1042" }],
  children: [
    span("resource.script", "/assets/main.js", 40, 380),
    span("http.client", "GET /api/products/1042", 450, 520, {
      children: [
        span("http.server", "GET /api/products/:id", 490, 430, {
          project: "shop",
          children: [span("db", "SELECT * FROM products WHERE id = $1", 510, 370)],
        }),
      ],
    }),
    span("ui.react.mount", "<ProductPage>", 990, 240),
  ],
});

const TRAFFIC = [
  ["shop", "http.server", "GET /cart", 90, "db", "SELECT * FROM cart_items WHERE cart_id = $1"],
  ["web", "pageload", "/", 800, "resource.script", "/assets/main.js"],
  ["shop", "http.server", "POST /checkout", 380, "http.client", "POST https://pay.example.com/v1/charges"],
  ["web", "navigation", "/cart", 310, "http.client", "GET /api/cart"],
  ["shop", "http.server", "GET /api/products/:id", 140, "cache.get", "product:*"],
  ["my_app", "queue.process", "send_receipt", 2100, "template.render", "receipt.html"],
] as const;

const TRAFFIC_ERRORS = {
  shop: COUPON_ERROR,
  web: {
    title: "ChunkLoadError: Loading chunk 482 failed",
    culprit: "loadPage(src/router)",
    issue: "WEB-12",
    "issue.id": 7002012,
  },
};

/** 240 requests over the last day, thickest some hours ago, of which one in seven fails. */
function putTraffic(store: Store, now: number): void {
  for (let index = 0; index < 240; index += 1) {
    const [project, op, name, usual, childOp, childName] = TRAFFIC[index % TRAFFIC.length];
    const at = now - Math.round((20 + index * 5.8 + 90 * Math.sin(index / 20)) * MINUTE);
    const duration = Math.round(usual * (0.6 + ((index * 37) % 100) / 100));
    const error = index % 7 === 3 && TRAFFIC_ERRORS[project];
    const shared = {
      project,
      environment: index % 5 === 4 ? "staging" : "production",
      "user.id": `u${index % 23}`,
    };
    const root = span(op, name, 0, duration, {
      children: [span(childOp, childName, 5, Math.round(duration * 0.7))],
      errors: error ? [error] : [],
      logs: [
        error ? { severity: "error", message: `${name} failed` } : { message: `${name} took ${duration} ms` },
      ],
    });
    const trace = putTrace(store, { ...shared, at, root });
    const metric = (name: string, type: string, unit: string, value: number) =>
      store.tracemetrics.push(
        common({
          ...shared,
          id: nextId(store, 32),
          at,
          trace,
          value,
          "metric.name": name,
          "metric.type": type,
          "metric.unit": unit,
        }),
      );
    metric("request.latency", "distribution", "millisecond", duration);
    if (name === "POST /checkout") metric("checkout.started", "counter", "none", 1);
  }
}

export const telemetry = slice((): Store => {
  const store = { spans: [], logs: [], errors: [], tracemetrics: [], ids: 0 };
  const now = Date.now();
  putTrace(store, { trace: SHOP_TRACE_ID, at: now - 6 * MINUTE, root: failedCheckout });
  putTrace(store, { trace: WEB_TRACE_ID, project: "web", at: now - 11 * MINUTE, root: productPage });
  putTraffic(store, now);
  const invoice = span("http.server", "GET /invoices", 0, 95, { logs: [{ message: "Listed 12 invoices" }] });
  putTrace(store, { org: "globex", project: "billing-api", at: now - 30 * MINUTE, root: invoice });
  return store;
});

/** Adds a log line: `{message}`, and any of `at`, `severity`, `project`, `trace` and attributes. */
export const addLog = (world: World, given) => putLog(telemetry(world), given);

/** Adds `{root, at?, trace?, project?}`, and returns the trace's id. */
export const addTrace = (world: World, given) => putTrace(telemetry(world), given);
