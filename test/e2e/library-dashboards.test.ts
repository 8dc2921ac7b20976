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
