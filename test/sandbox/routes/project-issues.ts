// A project's own listing and bulk change, which the Rust sentry-cli uses. They follow the organization's.
import { type Call, type Route, route } from "../route.ts";
import triage from "./issue-triage.ts";
import listing from "./issues.ts";

const ofOrg = (routes: Route[], method: string) =>
  routes.find((each) => each.method === method && each.path === "/organizations/:org/issues/");

function inProject(routes: Route[], method: string, adapt = (_call: Call) => {}): Route {
  const { scopes, errata, handle } = ofOrg(routes, method);
  return route(`${method} /projects/:org/:project/issues/`, { scopes, errata }, (call) => {
    const own = { ...call, query: new URLSearchParams(call.query) };
    own.query.set("project", call.project.id);
    adapt(own);
    return handle(own);
  });
}

const OLDER_STATUSES = {
  muted: { status: "ignored" },
  resolvedInNextRelease: { status: "resolved", statusDetails: { inNextRelease: true } },
};

export default [
  inProject(listing, "GET"),
  // With no ids it is "an implicit update all", which `status` narrows.
  inProject(triage, "PUT", (call) => {
    const status = call.query.get("status")?.replace("muted", "ignored");
    call.query.set("query", status ? `is:${status}` : "");
    call.body = { ...call.body, ...OLDER_STATUSES[call.body?.status] };
  }),
];
