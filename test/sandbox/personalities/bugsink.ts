// Bugsink 2.5.0, which has only the token check and uploads under /api/0.
import { reply, route } from "../route.ts";
import { isShared, serveOwn, tokenOf } from "./own-routes.ts";
import type { Personality } from "./personality.ts";
import { uploadRoutes } from "./uploads.ts";

const routes = [
  route("GET /", { scopes: "any" }, () => ({ version: "0", auth: { scopes: ["org:ci"] }, user: null })),
  ...uploadRoutes({ chunkSize: 2 * 2 ** 20, fields: ["file", "file_gzip"], checksProjects: true }),
];

export const bugsink: Personality = async (call, asSentry) => {
  if (isShared(call)) return asSentry();
  const admit = () => {
    const token = tokenOf(call);
    if (!token || token.expired) throw reply(401, { error: "Invalid token" });
  };
  return (
    (await serveOwn(call, routes, admit)) ??
    new Response(`Unimplemented API endpoint: ${call.url.pathname}`, { status: 404 })
  );
};
