import { expect, test } from "bun:test";
import { renderMarkdown } from "../../../src/lib/terminal/markdown.ts";
import { createStyle } from "../../../src/lib/terminal/view.ts";

const render = (text, width = 30) =>
  renderMarkdown(text, { style: createStyle(false), styled: false, width, now: 0 });

test("lists hang, code stays whole and links show their address", () => {
  const markdown =
    "# Title\n\n1. **One** two three four five six seven\n   - inner\n\n```\nconst aVeryLongLine = thatIsNeverWrapped();\n```\n\n[x](http://a.test)";
  expect(render(markdown)).toBe(
    "Title\n\n1. One two three four five six\n   seven\n   • inner\n\n  const aVeryLongLine = thatIsNeverWrapped();\n\nx (http://a.test)",
  );
});

test("angle brackets survive, and an entity cannot become an escape code", () => {
  expect(render("List<Item> & a < b &#27;[2J", 80)).toBe("List<Item> & a < b ␛[2J");
});

test("a table's cells are wrapped, not cut", () => {
  expect(
    render("| What | Why |\n|-|-|\n| Tracing | The server calls two other services |\n| Logs | Pino |"),
  ).toBe("What     Why\nTracing  The server calls two\n         other services\nLogs     Pino");
});

test("a table that has no room for its words becomes a list of records", () => {
  expect(
    render("| File | Call |\n|-|-|\n| instrumentation.ts | captureRequestError |\n| a.ts | init |"),
  ).toBe("File: instrumentation.ts\nCall: captureRequestError\n\nFile: a.ts\nCall: init");
});
