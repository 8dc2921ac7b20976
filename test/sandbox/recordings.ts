// Recordings as the browser SDK makes them. The shapes are those of the typings that @sentry/replay publishes.

const SITE = "https://shop.example.com";

/** rrweb's own events count milliseconds. Sentry's count seconds in the payload, and for spans outside it too. */
const crumb = (at: number, category: string, rest = {}) => ({
  type: 5,
  timestamp: at,
  data: { tag: "breadcrumb", payload: { timestamp: at / 1000, type: "default", category, ...rest } },
});

const span = (at: number, op: string, description: string, took: number, data = {}) => ({
  type: 5,
  timestamp: at / 1000,
  data: {
    tag: "performanceSpan",
    payload: { op, description, startTimestamp: at / 1000, endTimestamp: (at + took) / 1000, data },
  },
});

const node = (id: number, tagName: string, textContent: string, attributes = {}) => ({
  nodeId: id,
  node: { id, tagName, textContent, attributes },
});

export const click = (at: number, selector: string, text = "") =>
  crumb(at, "ui.click", { message: selector, data: node(41, /(\w+)\S*$/.exec(selector)[1], text) });

function pageLoad(start: number, path: string) {
  const html = { type: 2, id: 2, tagName: "html", attributes: {}, childNodes: [] };
  return [
    { type: 4, timestamp: start, data: { href: SITE + path, width: 1440, height: 900 } },
    {
      type: 2,
      timestamp: start + 12,
      data: { node: { type: 0, id: 1, childNodes: [html] }, initialOffset: { left: 0, top: 0 } },
    },
    { type: 5, timestamp: start + 13, data: { tag: "options", payload: { maskAllText: false } } },
    // Spans are added when a segment is sent, so they stand after what happened later.
    span(start, "navigation.navigate", SITE + path, 840, { size: 9538, duration: 840 }),
    span(start + 60, "resource.script", `${SITE}/assets/main.js`, 380, { size: 181_204, statusCode: 200 }),
    span(start + 900, "memory", "memory", 0, { memory: { usedJSHeapSize: 9_131_621 } }),
  ];
}

export const browsing = (start: number) => [
  [...pageLoad(start, "/"), click(start + 9000, "nav > a.sale", "Sale")],
];

/** A customer enters a coupon and pays. The server fails four minutes in. */
export function failedCheckout(start: number) {
  const at = (seconds: number) => start + seconds * 1000;
  const pay = "form#checkout > button.pay";
  const stuck = { ...node(77, "button", "Pay now"), url: `${SITE}/checkout` };
  return [
    pageLoad(start, "/products/1042"),
    [
      {
        type: 3,
        timestamp: at(20),
        data: { source: 1, positions: [{ x: 610, y: 420, id: 41, timeOffset: 0 }] },
      },
      click(at(21), "main > div.product > button#add-to-cart", "Add to cart"),
      click(at(48), "header > nav > a.cart", "Cart (1)"),
      span(at(21.1), "resource.fetch", `${SITE}/api/cart`, 132, { method: "POST", statusCode: 201 }),
      span(at(48.1), "navigation.push", `${SITE}/checkout`, 0, { previous: `${SITE}/products/1042` }),
    ],
    [crumb(at(75), "ui.blur"), crumb(at(212), "ui.focus")],
    [
      crumb(at(221), "ui.input", { message: 'form#checkout > input[name="coupon"]' }),
      crumb(at(223), "ui.input", { message: 'form#checkout > input[name="coupon"]' }),
      crumb(at(226), "ui.keyDown", { message: "input", data: { ...node(63, "input", ""), key: "Enter" } }),
      click(at(239.9), pay, "Pay now"),
      crumb(at(240.5), "console", {
        level: "error",
        message: "Checkout failed: 500",
        data: { logger: "console" },
      }),
      span(at(240), "resource.fetch", `${SITE}/checkout`, 412, { method: "POST", statusCode: 500 }),
    ],
    [
      crumb(at(251), "ui.slowClickDetected", {
        message: pay,
        data: { ...stuck, timeAfterClickMs: 7000, endReason: "timeout", clickCount: 6 },
      }),
      crumb(at(290), "sentry.feedback", { data: { feedbackId: "e1".repeat(16) } }),
      { type: 3, timestamp: at(312), data: { source: 3, id: 1, x: 0, y: 240 } },
    ],
  ];
}

/** A phone sends video in place of a page's snapshot. */
export const onPhone = (start: number) => [
  [
    { type: 4, timestamp: start, data: { href: "", width: 390, height: 844 } },
    {
      type: 5,
      timestamp: start,
      data: { tag: "video", payload: { segmentId: 0, duration: 5000, encoding: "h264" } },
    },
    crumb(start + 800, "navigation", { data: { from: "Home", to: "Basket" } }),
    crumb(start + 2100, "ui.tap", { message: "CheckoutButton" }),
  ],
];
