import { expect, test } from "bun:test";
import { runProgram } from "../support/program.ts";
import { createRig } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

test("the library reads and changes dashboards, calls the API and uploads source maps under Node", async () => {
  const rig = createRig();
  writeFiles(rig.cwd, { "dist/a.js": "a()", "dist/a.js.map": '{"version":3,"sources":[],"mappings":""}' });
  const results = await runProgram(
    rig,
    `const sdk = createSentrySDK();
    const flags = { display: "line", query: "count" };
    const results = [
      (await sdk.dashboard.list({}, "acme/")).data[0].title,
      (await sdk.dashboard.view({}, "acme/", "Checkout")).widgets[0].data.type,
      (await sdk.dashboard.widget.add(flags, "acme/", "Checkout")).widget.title,
      (await sdk.dashboard.widget.add(flags, "acme/Checkout")).dashboard.widgets.length,
      (await sdk.api({ endpoint: "organizations/" })).body[0].slug,
      (await sdk.sourcemap.upload({ directory: "dist", project: "acme/web", wait: true })).processed,
    ];
    for await (const { title } of sdk.dashboard.view({ refresh: "30" }, "acme/On call")) return [...results, title];`,
  );
  expect(results).toEqual(["Checkout", "scalar", "count()", 8, "acme", true, "On call"]);
});

test("widget commands that run at once all take effect, each on the widget that it saw", async () => {
  const rig = createRig();
  const titles = async () =>
    (await rig.run("api organizations/acme/dashboards/8101/")).json.widgets.map(({ title }) => title);
  const before = await titles();
  // Every command reads the dashboard before any goes on.
  const { promise: allHaveRead, resolve } = Promise.withResolvers();
  let reads = 0;
  rig.sandbox.intercept(async ({ path }, serve) => {
    if (!path.endsWith("/dashboards/8101/")) return undefined;
    const answer = await serve();
    if (++reads === 4) resolve();
    await allHaveRead;
    return answer;
  });
  await runProgram(
    rig,
    `const { widget } = createSentrySDK().dashboard;
    await Promise.all([
      widget.delete({ index: 0, yes: true }, "acme/", "8101"),
      widget.delete({ index: 1, yes: true }, "acme/", "8101"),
      widget.edit({ index: 2, newTitle: "Edited" }, "acme/", "8101"),
      widget.add({}, "acme/", "Checkout", "Added"),
    ]);
    return null;`,
  );
  expect(await titles()).toEqual(["Edited", ...before.slice(3), "Added"]);
});
