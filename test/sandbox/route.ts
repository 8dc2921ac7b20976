import type { Org, Project, Token, World } from "./world.ts";

export type Call = {
  world: World;
  request: Request;
  url: URL;
  query: URLSearchParams;
  params: Record<string, string>;
  /** The parsed JSON body. Like the real server, routes ignore the keys that they do not know. */
  body;
  token: Token;
  /** Found from `:org` and `:project` in the path, and checked against the token. */
  org: Org;
  project: Project;
  /** The listener that took the request. */
  silo: "control" | "us" | "de";
  /** The public addresses of the site and its regions. */
  urls: Record<"control" | "us" | "de", string>;
};

export type RouteOptions = {
  /** Any one of these will do. "any" needs just a valid token, "none" not even that. */
  scopes: string[] | "any" | "none";
  /** The path is at the site's root, not under /api/0. */
  root?: boolean;
  /** The region hosts do not serve it. */
  control?: boolean;
  /** Known errors of Sentry's OpenAPI file for this endpoint: which findings to excuse, and why. */
  errata?: Array<{ finding: RegExp; reason: string }>;
};

export type Route = RouteOptions & {
  method: string;
  path: string;
  pattern: RegExp;
  handle(call: Call): unknown;
};

/** A handler returns a Response or a JSON body, or throws a Response. */
export function route(signature: string, options: RouteOptions, handle: Route["handle"]): Route {
  const [method, path] = signature.split(" ");
  const pattern = new RegExp(`^${options.root ? "" : "/api/0"}${path.replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`);
  return { ...options, method, path, pattern, handle };
}

export function reply(status: number, body?: unknown, headers: Record<string, string> = {}): Response {
  return body === undefined
    ? new Response(null, { status, headers })
    : Response.json(body, { status, headers });
}

export const notFound = () => reply(404, { detail: "The requested resource does not exist" });
export const forbidden = (headers = {}) =>
  reply(403, { detail: "You do not have permission to perform this action." }, headers);

export const EVENT_READ = ["event:read", "event:write", "event:admin"];
export const EVENT_WRITE = ["event:write", "event:admin"];
export const ORG_READ = ["org:read", "org:write", "org:admin"];
export const PROJECT_READ = ["project:read", "project:write", "project:admin"];

/** One page of `rows` with Sentry's two-way Link header. `render` turns the page into the body. */
export function paginate<T>(
  { query, url }: Call,
  rows: T[],
  { sizeParameter = "per_page", largest = 100, render = (page: T[]): unknown => page } = {},
): Response {
  const size = Number(query.get(sizeParameter) ?? 100);
  if (!(size >= 1 && size <= largest)) {
    throw reply(400, { detail: `Invalid ${sizeParameter} value. Must be between 1 and ${largest}.` });
  }
  const offset = Number(/^\d+:(\d+):[01]$/.exec(query.get("cursor") || "0:0:0")?.[1]);
  if (Number.isNaN(offset)) throw reply(400, { detail: "Invalid cursor parameter." });

  const link = (rel: string, cursor: string, results: boolean) => {
    const target = new URL(url);
    target.searchParams.set("cursor", cursor);
    return `<${target}>; rel="${rel}"; results="${results}"; cursor="${cursor}"`;
  };
  const links = [
    link("previous", `0:${Math.max(0, offset - size)}:1`, offset > 0),
    link("next", `0:${offset + size}:0`, offset + size < rows.length),
  ];
  return reply(200, render(rows.slice(offset, offset + size)), { link: links.join(", ") });
}

export const PROJECT_ERRATUM = {
  finding: /^query project is not declared/,
  reason: "Every org endpoint reads it.",
};

export const PER_PAGE_ERRATUM = {
  finding: /^query per_page is not declared/,
  reason: "Every paged endpoint takes per_page; the file lists it for only some.",
};

/** The rows that `query` selects: by `id:`, `slug:` or free text. Any other key matches nothing. */
export function matching<T extends { id: string; name: string; slug?: string }>(
  { query }: Call,
  rows: T[],
): T[] {
  const [, key, text] = /^(?:(\w+):)?(.*)$/s.exec(query.get("query") ?? "");
  return rows.filter((row) =>
    key
      ? ["id", "slug"].includes(key) && row[key] === text
      : `${row.name} ${row.slug ?? ""}`.toLowerCase().includes(text.toLowerCase()),
  );
}

/** The projects that the `project` parameter selects. Without it, only those of the caller's own team. */
export function selectedProjects({ world, org, query }: Call): Project[] {
  const all = world.projects.filter((project) => project.org === org.slug);
  const named = query.getAll("project");
  if (named.includes("-1")) return all;
  if (named.length === 0) return all.filter(({ teams }) => teams.includes(all[0].teams[0]));
  return named.map((name) => {
    if (world.legacy && !/^\d+$/.test(name)) {
      throw reply(400, { detail: "Invalid project parameter. Values must be numbers." });
    }
    const project = all.find(({ id, slug }) => id === name || slug === name);
    if (!project) throw forbidden();
    return project;
  });
}

/** The time range that a request asks for, in milliseconds. */
export function timeRange({ query }: Call, fallback = "90d"): { start: number; end: number } {
  const [start, end] = [query.get("start"), query.get("end")];
  if (!query.has("statsPeriod") && (start || end)) {
    if (!(Date.parse(start) < Date.parse(end)))
      throw reply(400, { detail: "start and end are both required" });
    return { start: Date.parse(start), end: Date.parse(end) };
  }
  const [, count, unit] = /^(\d+)([smhdw])$/.exec(query.get("statsPeriod") ?? fallback) ?? [];
  if (!unit) throw reply(400, { detail: "Invalid statsPeriod" });
  return {
    start: Date.now() - Number(count) * { s: 1, m: 60, h: 3600, d: 86400, w: 604800 }[unit] * 1000,
    end: Date.now(),
  };
}
