import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { localPathOf } from "../../../src/lib/event/local-paths.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";

const FILES = [
  ...["src/cart.js", "index.js", "lib/index.js", "src/my café.js", "src/shop/views.py"],
  ...["src/main/java/com/acme/Cart.java", "packages/api/src/cart.js", "packages/api/src/db.js"],
];

function checkout() {
  const base = scratchFolder();
  const root = join(base, "shop");
  writeFiles(root, Object.fromEntries([...FILES, ".git/config"].map((path) => [path, ""])));
  writeFiles(base, { "outside/notes.js": "" });
  symlinkSync(join(base, "outside"), join(root, "linked"));
  return root;
}

test.each([
  ["/app/src/cart.js", "src/cart.js"],
  ["app:///src/cart.js", "src/cart.js"],
  ["webpack://shop/./src/cart.js?3f1a", "src/cart.js"],
  ["webpack-internal:///(app-pages-browser)/./src/cart.js", "src/cart.js"],
  ["../../src/cart.js", "src/cart.js"],
  ["~/src/cart.js", "src/cart.js"],
  ["C:\\inetpub\\shop\\src\\cart.js", "src/cart.js"],
  ["file:///C:/shop/src/my%20caf%C3%A9.js", "src/my café.js"],
  ["/repo/packages/api/src/cart.js", "packages/api/src/cart.js"],
  ["shop/views.py", "src/shop/views.py"],
  ["/var/task/index.js", "index.js"],
  ["/app/routes/index.js", undefined],
  ["/app/node_modules/express/lib/index.js", undefined],
  ["node:lib/index.js", undefined],
  ["/app/src/missing.js", undefined],
  ["/app/src", undefined],
  ["../outside/notes.js", undefined],
  ["linked/notes.js", undefined],
  [".git/config", undefined],
  ["src/\0.js", undefined],
])("the frame %j is %j", (filename, expected) => {
  expect(localPathOf({ filename, inApp: true }, checkout())).toBe(expected);
});

test("a Java frame is found by its package", () => {
  const frame = { filename: "Cart.java", module: "com.acme.Cart$Line" };
  expect(localPathOf(frame, checkout())).toBe("src/main/java/com/acme/Cart.java");
});

test("in a monorepo, the package that one stands in comes first", () => {
  const root = checkout();
  const cwd = join(root, "packages/api/src");
  expect(localPathOf({ absPath: "/app/src/cart.js" }, root, cwd)).toBe("packages/api/src/cart.js");
});

test("whatever a frame says, it is one of the checkout's own files or none", () => {
  const root = checkout();
  const name = fc.constantFrom("..", ".", "", "%2e%2e", "linked", "outside", "src", ".git", root, "app://");
  const file = fc.constantFrom("notes.js", "cart.js", "config");
  fc.assert(
    fc.property(fc.array(name), file, fc.constantFrom("/", "\\", "%2f"), (names, last, separator) => {
      expect([...FILES, undefined]).toContain(
        localPathOf({ absPath: [...names, last].join(separator) }, root),
      );
    }),
  );
});
