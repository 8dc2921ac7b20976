// Self-hosted Sentry 24.1: what `world.legacy` does to the routes, and the rest of what it lacks.
import { notFound, reply } from "../route.ts";
import type { Personality } from "./personality.ts";

const ABSENT = /\/(autofix|seer|dsn-lookup|trace|trace-logs|trace-items|project-keys|events-timeseries)\//;
const ID_IN_PATH = /^\/api\/0\/((organizations|projects|teams)\/\d+|projects\/[^/]+\/\d+)\//;
const DATASETS = ["discover", "errors", "metricsEnhanced", "metrics", "profiles", "issuePlatform"];

export const sentry24: Personality = async ({ request, url, query, body }, asSentry) => {
  const path = url.pathname;
  if (path.startsWith("/api/0/") && ABSENT.test(path)) return reply(404);
  if (ID_IN_PATH.test(path)) return notFound();
  if (request.method === "POST" && /^\/api\/0\/organizations\/[^/]+\/projects\/$/.test(path)) {
    return reply(405, { detail: 'Method "POST" not allowed.' });
  }
  if (path.endsWith("/artifactbundle/assemble/") && body?.projects?.some((name) => /^\d+$/.test(name))) {
    return reply(400, { error: "One or more projects are invalid" });
  }
  if (query.has("dataset") && !DATASETS.includes(query.get("dataset"))) {
    return reply(400, { detail: `dataset must be one of: ${DATASETS.join(", ")}` });
  }
  if (/^\/api\/0\/organizations\/[^/]+\/issues\/$/.test(path)) {
    if (query.get("sort") === "trends") return reply(400, { detail: "Sort key 'trends' not supported." });
    if (query.get("sort") === "priority") query.set("sort", "trends");
  }
  const answer = await asSentry();
  if (!path.endsWith("/chunk-upload/") || request.method !== "GET" || !answer.ok) return answer;
  const options = await answer.json();
  return reply(200, { ...options, accept: options.accept.filter((kind) => !kind.endsWith("_v2")) });
};
