import { forbidden, reply, route } from "../route.ts";
import type { User } from "../world.ts";

const serializeUser = (user: User) => ({
  ...user,
  avatarUrl: null,
  isActive: true,
  dateJoined: "2026-01-05T09:00:00Z",
  emails: [{ id: user.id, email: user.email, is_verified: true }],
});

export default [
  // What tells a GlitchTip. To Sentry it is an unknown route.
  route("GET /api/settings/", { scopes: "none", root: true }, () => reply(404)),

  route("GET /", { scopes: "none", control: true }, ({ token }) => ({
    version: "0",
    auth: token ? { scopes: token.scopes } : null,
    user: token?.user ? serializeUser(token.user) : null,
  })),

  route("GET /users/me/", { scopes: "any", control: true }, ({ token }) =>
    token.user ? serializeUser(token.user) : forbidden(),
  ),

  // Older servers ignore a bearer token here.
  route("GET /auth/", { scopes: "any", control: true }, ({ token, world }) =>
    token.user && !world.legacy ? serializeUser(token.user) : reply(400),
  ),

  route("GET /users/me/regions/", { scopes: "any", control: true }, ({ token, world, urls }) => {
    if (!token.user) return forbidden();
    if (world.legacy) return { regions: [{ name: "--monolith--", url: urls.control }] };
    const orgs = world.orgs.filter(({ slug }) => !token.orgs || token.orgs.includes(slug));
    return {
      regions: [...new Set(orgs.map(({ region }) => region))].map((name) => ({ name, url: urls[name] })),
    };
  }),
];
