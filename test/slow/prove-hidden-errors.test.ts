// Real apps under their real SDKs, whose tests see a 500 and never the exception.
import { expect, test } from "bun:test";
import { createProofRig, LACKS_TOOLS, lacks, linkPackages, TOOLS } from "../support/proof-rig.ts";
import { runUnderSdk } from "../support/real-sdk.ts";
import { ROOT } from "../support/rig.ts";
import { writeFiles } from "../support/scratch.ts";

const EXPRESS = {
  skip: LACKS_TOOLS,
  production: "crash.js",
  app: "app.js",
  files: {
    ".gitignore": "node_modules\n",
    "package.json": '{ "type": "module", "scripts": { "test": "node --test" } }',
    "app.js": `import * as Sentry from "@sentry/node";
import express from "express";

Sentry.init({ dsn: process.env.SENTRY_DSN });
const COUPONS = { SUMMER: { percent: 25 } };
const rateOf = (code) => COUPONS[code].percent;
const stockOf = (name) => JSON.parse(name);

export const app = express();
app.get("/rate/:code", (request, response) => response.json(rateOf(request.params.code)));
app.get("/stock/:name", (request, response) => response.json(stockOf(request.params.name)));
Sentry.setupExpressErrorHandler(app);
app.use((_error, _request, response, _next) => response.status(500).end());
`,
    "crash.js":
      'import request from "supertest";\nimport { app } from "./app.js";\nawait request(app).get("/rate/WINTER");\n',
  },
  fixes: {
    rate: ["COUPONS[code].percent", "COUPONS[code]?.percent ?? 0"],
    stock: ["JSON.parse(name)", "name.length"],
  },
  testOf: (route: string) => ({
    "test/app.test.js": `import test from "node:test";
import request from "supertest";
import { app } from "../app.js";

test("answers", () => request(app).get("/${route}/SPRING").expect(200));
`,
  }),
  prepare(root: string) {
    linkPackages(root, TOOLS, ["express", "supertest"]);
    linkPackages(root, ROOT, ["@sentry/node"]);
  },
};

const FLASK = {
  skip: lacks("/usr/bin/python3", "-B", "-c", "import flask, blinker, pytest, sentry_sdk"),
  production: "crash.py",
  app: "app.py",
  env: { PATH: "/usr/bin:/bin" },
  files: {
    "pytest.ini": "",
    "app.py": `import flask
import sentry_sdk

sentry_sdk.init()
COUPONS = {"SUMMER": 25}
app = flask.Flask(__name__)
app.logger.disabled = True


@app.get("/rate/<code>")
def rate(code):
    return str(COUPONS[code])


@app.get("/stock/<name>")
def stock(name):
    return str(int(name))
`,
    "crash.py": 'from app import app\n\napp.test_client().get("/rate/WINTER")\n',
  },
  fixes: { rate: ["COUPONS[code]", "COUPONS.get(code, 0)"], stock: ["int(name)", "len(name)"] },
  testOf: (route: string) => ({
    "test_app.py": `from app import app\n\n\ndef test_answers():\n    assert app.test_client().get("/${route}/SPRING").status_code == 200\n`,
  }),
};

for (const [name, project] of Object.entries({ Express: EXPRESS, Flask: FLASK }))
  test.skipIf(project.skip).each([
    ["rate", true],
    ["stock", false],
  ])(`${name}: a test of /%s has same_error %p`, async (route, isSame) => {
    const { app, files, fixes, testOf, production } = project;
    const rig = createProofRig(project);
    const { issue } = await runUnderSdk(rig, production);
    writeFiles(rig.cwd, { [app]: files[app].replace(...fixes[route]), ...testOf(route) });
    const { proof } = (await rig.run(`issue prove acme/${issue.shortId} --json`)).json;
    expect(proof).toMatchObject({
      status: "reproduced",
      same_error: isSame,
      output: expect.stringContaining("500"),
    });
    expect(proof.output).not.toMatch(/TypeError|KeyError/);
    expect(proof.doubts.map(({ kind }) => kind)).toEqual(isSame ? [] : ["other_error"]);
  });
