import { expect, test } from "bun:test";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { localPathsOf } from "../../../src/lib/event/local-paths.ts";
import { cleanEnvironment } from "../../support/environment.ts";
import { initRepository } from "../../support/repository.ts";
import { scratchFolder, writeFiles } from "../../support/scratch.ts";

const FILES = ["src/cart.js", "src/gone.js", "src/main/java/com/acme/Cart.java", "packages/api/src/cart.js"];

function checkout(kind: string) {
  const base = scratchFolder();
  const root = join(base, "shop");
  writeFiles(root, Object.fromEntries(FILES.map((path) => [path, ""])));
  writeFiles(base, { "outside/notes.js": "" });
  symlinkSync(join(base, "outside"), join(root, "linked"));
  symlinkSync(join(base, "outside/notes.js"), join(root, "src/notes.js"));
  if (kind === "with git") initRepository(root, {});
  else writeFiles(root, { ".git/config": "" });
  rmSync(join(root, "src/gone.js"));
  const host = { env: cleanEnvironment(base), signal: new AbortController().signal };
  return {
    root,
    find: (frames, cwd = "") => localPathsOf({ ...host, cwd: join(root, cwd) }, { root }, frames),
  };
}

test.each(["with git", "without git"])(
  "%s, a frame is one of the checkout's own files or none",
  async (kind) => {
    const { root, find } = checkout(kind);
    const cart = { absPath: "/app/src/cart.js" };
    expect(await find([cart, { filename: "Cart.java", module: "com.acme.Cart$Line" }])).toEqual([
      FILES[0],
      FILES[2],
    ]);
    expect(await find([cart], "packages/api/src")).toEqual([FILES[3]]);
    const others = [
      "src/gone.js",
      "src/notes.js",
      "linked/notes.js",
      "../outside/notes.js",
      ".git/config",
      "/app/src",
      "src/\0.js",
    ];
    expect(await find(others.map((filename) => ({ filename })))).toEqual(others.map(() => undefined));

    const name = fc.constantFrom("..", ".", "", "%2e%2e", "linked", "outside", "src", ".git", root, "app://");
    const file = fc.constantFrom("notes.js", "cart.js", "config");
    const paths = fc.sample(fc.tuple(fc.array(name), file, fc.constantFrom("/", "\\", "%2f")), 200);
    const found = await find(
      paths.map(([names, last, separator]) => ({ absPath: [...names, last].join(separator) })),
    );
    expect(found.filter((path) => path && !FILES.includes(path))).toEqual([]);
  },
);

test("a file that git does not track is no match", async () => {
  const { root, find } = checkout("with git");
  writeFiles(root, { "dist/cart.js": "" });
  expect(await find([{ absPath: "/app/dist/cart.js", inApp: true }])).toEqual([undefined]);
});
