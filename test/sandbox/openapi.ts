// Checks logged traffic against Sentry's OpenAPI file, named by SENTRY_OPENAPI, wherever it covers the endpoint.
import Ajv from "ajv";
import { findRoute } from "./dispatch.ts";
import type { Logged } from "./server.ts";

export const openapi = process.env.SENTRY_OPENAPI
  ? await Bun.file(process.env.SENTRY_OPENAPI).json()
  : undefined;

const options = {
  strict: false,
  allErrors: true,
  validateFormats: false,
  validateSchema: false,
  logger: false,
  // Most validators run a few times, and compiling them takes longer than that.
  code: { optimize: false },
} as const;
const exact = new Ajv(options);
const coercing = new Ajv({ ...options, coerceTypes: "array" });
const validators = new WeakMap();

/** OpenAPI 3.0 says `nullable` where JSON Schema wants a null type, and its `oneOf` branches overlap. */
function toJsonSchema(node) {
  if (Array.isArray(node)) return node.map(toJsonSchema);
  if (typeof node !== "object" || node === null) return node;
  const { nullable, ...rest } = node;
  const entries = Object.entries(rest).map(([key, value]) => [
    key === "oneOf" ? "anyOf" : key,
    toJsonSchema(value),
  ]);
  const schema = Object.fromEntries(entries);
  return nullable === true ? { if: { type: "null" }, else: schema } : schema;
}

function violations(ajv, schema, value, where: string): string[] {
  if (!validators.has(schema)) {
    validators.set(schema, ajv.compile({ type: "object", properties: { value: toJsonSchema(schema) } }));
  }
  const validate = validators.get(schema);
  validate({ value });
  return (validate.errors ?? [])
    .filter(({ keyword }) => keyword !== "if")
    .map(
      ({ instancePath, message }) => `${where}${instancePath.slice(6).replace(/\/\d+/g, "/*")} ${message}`,
    );
}

const templates = Object.keys(openapi?.paths ?? {})
  .sort((a, b) => a.split("{").length - b.split("{").length)
  .map((path) => ({ path, pattern: new RegExp(`^${path.replace(/\{\w+\}/g, "[^/]+")}$`) }));

export function operationFor(method: string, path: string) {
  const template = templates.find(({ pattern }) => pattern.test(path));
  return template && openapi.paths[template.path][method.toLowerCase()];
}

function check(operation, { query, body, status, answer }: Logged): string[] {
  const parameters = (operation.parameters ?? []).filter((parameter) => parameter.in === "query");
  const bodySchema = operation.requestBody?.content["application/json"]?.schema;
  const answerSchema = operation.responses[status]?.content?.["application/json"]?.schema;
  return [
    ...parameters
      .filter(({ name, required }) => required && !query.has(name))
      .map(({ name }) => `query ${name} is missing`),
    ...[...new Set(query.keys())].flatMap((name) => {
      const schema = parameters.find((parameter) => parameter.name === name)?.schema;
      return schema
        ? violations(coercing, schema, query.getAll(name), `query ${name}`)
        : `query ${name} is not declared`;
    }),
    ...(bodySchema && body !== undefined ? violations(exact, bodySchema, body, "body") : []),
    ...Object.keys((bodySchema?.properties && body) || {})
      .filter((key) => !(key in bodySchema.properties))
      .map((key) => `body/${key} is not declared`),
    ...(status in operation.responses ? [] : [`status ${status} is not declared`]),
    ...(answerSchema ? violations(exact, answerSchema, answer, "answer") : []),
  ];
}

/** Where the successful exchanges depart from the file, less the errata that their routes declare. */
export function openapiFindings(requests: Logged[]): string[] {
  const findings = requests.flatMap((logged) => {
    const operation = logged.status < 300 && !logged.intercepted && operationFor(logged.method, logged.path);
    if (!operation) return [];
    const route = findRoute(logged.method, logged.path);
    return check(operation, logged)
      .filter((finding) => !route.errata?.some((erratum) => erratum.finding.test(finding)))
      .map((finding) => `${route.method} ${route.path}: ${finding}`);
  });
  return [...new Set(findings)];
}
