export const READ_SCOPES = ["org:read", "project:read", "event:read", "member:read", "team:read"];

/** What a login through the browser asks for: enough for every command, and for common uses of `sentry api`. */
export const LOGIN_SCOPES = [
  ...READ_SCOPES,
  ...["org:integrations", "project:write", "project:admin", "event:write"],
  ...["team:write", "team:admin", "alerts:read", "alerts:write"],
];

const LEVELS = ["read", "write", "admin"];

const NEEDED_FOR = {
  "org:read": "organizations, traces, logs and dashboards",
  "project:read": "projects",
  "event:read": "issues and events",
  "event:write": "fixing and triaging issues",
};

/** The everyday scopes that a token lacks, each with what it is for. A higher level includes the lower ones. */
export function missingScopes(scopes: readonly string[]): Array<[scope: string, purpose: string]> {
  return Object.entries(NEEDED_FOR).filter(([needed]) => {
    const [resource, level = ""] = needed.split(":");
    return !LEVELS.slice(LEVELS.indexOf(level)).some((each) => scopes.includes(`${resource}:${each}`));
  });
}
