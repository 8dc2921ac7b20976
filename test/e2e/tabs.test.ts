import { expect, test } from "bun:test";
import { createRig } from "../support/rig.ts";

test("`project view --web` opens more than five tabs only with --force, and then all", async () => {
  const rig = createRig();
  const slugs = ["1", "2", "3", "4", "5", "6"].map((id) => {
    rig.world.projects.push({ ...rig.world.projects[0], id, slug: `store-${id}` });
    return `store-${id}`;
  });
  const words = `project view acme/${slugs.join()} --web`;
  expect(await rig.run(words)).toMatchObject({ code: 2, stderr: expect.stringContaining("--force") });
  expect((await rig.run(`${words} --force`)).stderr.match(/^Open /gm)).toHaveLength(6);
});
