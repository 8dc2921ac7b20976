// Which forge a remote is, and its page for opening a pull request. Everything here is pure.
import { invalidValue } from "../base/errors.ts";
import type { Env } from "../base/host.ts";

const KINDS = ["github", "gitlab", "bitbucket", "bitbucket-server", "gitea", "azure"] as const;
type Kind = (typeof KINDS)[number];

/** `page` is the repository's own, without any user or password. */
export type Forge = { kind: Kind; page: string };

type Address = { origin: string; hostname: string; port: string; path: string };

/** Hosts that serve only SSH. */
const WEB_HOSTS = /^(?:ssh|altssh)\.(?=github\.com$|gitlab\.com$|bitbucket\.org$|dev\.azure\.com$)/;

function parseAddress(address: string): Address | undefined {
  const asUrl = address.includes("://") ? address : address.replace(/^([^/\\]{2,}?):\/?/, "ssh://$1/");
  if (!URL.canParse(asUrl)) return undefined;
  const { protocol, origin, port, pathname, hostname: named } = new URL(asUrl);
  if (!named) return undefined;
  // `github.com-work` is how people name a second key in their SSH settings.
  const hostname = named
    .toLowerCase()
    .replace(WEB_HOSTS, "")
    .replace(/^(github\.com|gitlab\.com|bitbucket\.org)-[\w-]+$/, "$1");
  const path = pathname.replace(/(\.git)?\/*$/, "");
  return { origin: /^https?:/.test(protocol) ? origin : `https://${hostname}`, hostname, port, path };
}

function kindOf({ hostname, port, path }: Address, env: Env): Kind | undefined {
  const isNamedBy = (...variables: string[]) =>
    variables.some((name) => env[name]?.replace(/^\w+:\/\/|[:/][^.]*$/g, "") === hostname);
  if (/(^|\.)(dev\.azure|visualstudio)\.com$/.test(hostname) || path.includes("/_git/")) return "azure";
  if (hostname === "bitbucket.org") return "bitbucket";
  if (/(^|\.)github\.|\.ghe\.com$/.test(hostname)) return "github";
  if (/(^|\.)gitlab\./.test(hostname) || isNamedBy("GITLAB_HOST", "CI_SERVER_HOST")) return "gitlab";
  if (/(^|\.)(gitea|forgejo|codeberg)\./.test(hostname)) return "gitea";
  if (/(^|\.)bitbucket\./.test(hostname) || port === "7999" || /\/scm\/[^/]+\/[^/]+$/.test(path))
    return "bitbucket-server";
  return isNamedBy("GH_HOST") ? "github" : undefined;
}

function pageOf(kind: Kind, { origin, path }: Address): string {
  if (kind === "bitbucket-server") {
    const project = (key: string) =>
      key.startsWith("~") ? `users/${key.slice(1)}` : `projects/${key.toUpperCase()}`;
    return (
      origin +
      path.replace(/(?:\/scm)?\/([^/]+)\/([^/]+)$/, (_, key, name) => `/${project(key)}/repos/${name}`)
    );
  }
  const overSsh = kind === "azure" && /^\/v3\/(.+)\/([^/]+)$/.exec(path);
  return overSsh ? `https://dev.azure.com/${overSsh[1]}/_git/${overSsh[2]}` : origin + path;
}

/** The first address that tells. `SENTRY_FORGE` names the kind of a server whose address does not. */
export function forgeOf(addresses: readonly string[], env: Env): Forge | undefined {
  const named = KINDS.find((kind) => kind === env.SENTRY_FORGE);
  if (env.SENTRY_FORGE && !named)
    throw invalidValue("SENTRY_FORGE", env.SENTRY_FORGE, `one of: ${KINDS.join(", ")}`);
  for (const address of addresses.flatMap((each) => parseAddress(each) ?? [])) {
    const kind = named ?? kindOf(address, env);
    if (kind) return { kind, page: pageOf(kind, address) };
  }
  return undefined;
}

/** Where a person opens a pull request from `branch` into `target`. */
export function openingLink({ kind, page }: Forge, branch: string, target: string): string {
  const query = (values: Record<string, string>) => new URLSearchParams(values);
  const range = [target, branch].map((name) => encodeURIComponent(name).replaceAll("%2F", "/")).join("...");
  const paths: Record<Kind, string> = {
    github: `compare/${range}?expand=1`,
    gitlab: `-/merge_requests/new?${query({ "merge_request[source_branch]": branch, "merge_request[target_branch]": target })}`,
    bitbucket: `pull-requests/new?${query({ source: branch, dest: target })}`,
    "bitbucket-server": `pull-requests?create&${query({ sourceBranch: `refs/heads/${branch}`, targetBranch: `refs/heads/${target}` })}`,
    gitea: `compare/${range}`,
    azure: `pullrequestcreate?${query({ sourceRef: branch, targetRef: target })}`,
  };
  return `${page}/${paths[kind]}`;
}
