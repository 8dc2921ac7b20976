// What Sentry's middleware does before an endpoint runs: slashes, tokens, scopes, regions, renamed projects.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { countRequest } from "./rate-limits.ts";
import { type Call, forbidden, notFound, type Route, reply } from "./route.ts";

const folder = join(import.meta.dir, "routes");
const modules = await Promise.all(readdirSync(folder).map((file) => import(join(folder, file))));
// A literal segment wins over a parameter, whichever file it is in.
const routes: Route[] = modules
  .flatMap((module) => module.default)
  .sort((a, b) => a.path.split(":").length - b.path.split(":").length);

export function findRoute(method: string, pathname: string): Route | undefined {
  return routes.find((route) => route.method === method && route.pattern.test(pathname));
}

function authenticate(route: Route, { request, world }: Call) {
  const header = request.headers.get("authorization");
  const token = world.tokens.get(header?.replace(/^Bearer /, ""));
  if (route.scopes === "none" && (route.root || !header)) return token;
  if (!header) throw reply(401, { detail: "Authentication credentials were not provided." });
  if (!token || token.expired) throw reply(401, { detail: token ? "Token expired" : "Invalid token" });
  if (Array.isArray(route.scopes) && !route.scopes.some((scope) => token.scopes.includes(scope))) {
    throw forbidden({
      "www-authenticate": `Bearer error="insufficient_scope", scope="${route.scopes.join(" ")}"`,
    });
  }
  return token;
}

function findOrg({ world, params, silo, token }: Call) {
  const org = world.orgs.find(({ id, slug }) => [id, slug].includes(params.org));
  // The control silo forwards to any region; a region knows only its own orgs.
  if (!org || (silo !== "control" && silo !== org.region)) throw notFound();
  if (token?.orgs && !token.orgs.includes(org.slug)) throw forbidden();
  return org;
}

function findProject({ world, params, org, url }: Call) {
  const projects = world.projects.filter((project) => project.org === org.slug);
  const project = projects.find(({ id, slug }) => [id, slug].includes(params.project));
  if (project) return project;
  const slug = projects.find(({ formerSlugs }) => formerSlugs?.includes(params.project))?.slug;
  if (!slug) throw notFound();
  const location =
    url.pathname.replace(`/${params.org}/${params.project}/`, `/${params.org}/${slug}/`) + url.search;
  throw reply(302, { slug, detail: { extra: { url: location, slug } } }, { location });
}

function refuseUnknown({ url }: Call): Response {
  if (routes.some(({ pattern }) => pattern.test(url.pathname)))
    return reply(405, { detail: "Method not allowed." });
  if (!url.pathname.startsWith("/api/")) {
    return new Response("<!DOCTYPE html><title>Sentry</title>", {
      status: 404,
      headers: { "content-type": "text/html" },
    });
  }
  return new Response(
    url.pathname.endsWith("/") ? null : "Route not found, did you forget a trailing slash?",
    {
      status: 404,
    },
  );
}

export async function dispatch(call: Call): Promise<Response> {
  const route = findRoute(call.request.method, call.url.pathname);
  if (!route) return refuseUnknown(call);
  if (route.control && call.silo !== "control") return reply(404);
  let limits = {};
  const withLimits = (answer: Response) => {
    for (const [name, value] of Object.entries<string>(limits)) answer.headers.set(name, value);
    return answer;
  };
  try {
    const segments = Object.entries(route.pattern.exec(call.url.pathname).groups ?? {});
    call.params = Object.fromEntries(segments.map(([name, value]) => [name, decodeURIComponent(value)]));
    call.token = authenticate(route, call);
    limits = countRequest(route, call);
    if (call.params.org) call.org = findOrg(call);
    if (call.params.project) call.project = findProject(call);
    const answer = await route.handle(call);
    return withLimits(answer instanceof Response ? answer : reply(200, answer));
  } catch (thrown) {
    if (thrown instanceof Response) return withLimits(thrown);
    throw thrown;
  }
}
