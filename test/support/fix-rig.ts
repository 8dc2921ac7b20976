import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seer } from "../sandbox/seer/state.ts";
import { git } from "./repository.ts";
import { createRig } from "./rig.ts";
import { createShopRepository } from "./shop.ts";

/** A rig inside the shop repository, whose Seer follows `script`. */
export function createFixRig(script = {}, files = {}) {
  const rig = createRig();
  createShopRepository(rig.cwd, files);
  return {
    ...rig,
    seer: Object.assign(seer(rig.world), script),
    fix: (flags: string[] = [], options = {}) =>
      rig.run(["issue", "fix", "acme/SHOP-4K", "--json", ...flags], options),
    read: (path = "src/cart.js") => readFileSync(join(rig.cwd, path), "utf8"),
    changes: () => git(rig.cwd, "status", "--porcelain"),
    posts: () => rig.sandbox.sent(/^POST/).map(({ body }) => body),
  };
}

export async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 20_000; !condition(); await Bun.sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Never true: ${condition}`);
  }
}
