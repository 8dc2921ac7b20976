// What the user allows a confined command beyond its workspace, and which of that a failure seems to ask for.

import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { CliError, invalidValue } from "../base/errors.ts";
import { isWithin } from "../base/folders.ts";
import type { Env, Host } from "../base/host.ts";
import { literalPattern } from "../base/text.ts";

/** Each list holds the values of one kind: a port's number, an absolute path, or a variable's name. */
export type Grants = Record<"port" | "socket" | "file" | "env", string[]> & { network: boolean };

const DAEMON_SOCKET = /^(docker|podman|containerd|crio|lxd|incus)[\w.-]*\.sock(et)?$/;
const DAEMON_PORTS = ["2375", "2376"];
const DAEMON_PLACES = ["/run", "/var/run", "/var/snap/lxd", "/var/lib/incus", "/proc"];
const DAEMON_FOLDERS = /\/(\.docker|\.colima|\.orbstack|\.rd|docker|podman|containerd|crio|run\/user\/\d+)$/;
const USES_DOCKER = "Tests that use Docker need --unconfined.";

/** One grant in its stored form, in which a path is absolute. */
export function parseGrant(host: Pick<Host, "cwd" | "home">, text: string, name = "--allow"): string {
  const [, kind, value = ""] = /^(port|socket|file|env):(.+)$/s.exec(text.trim()) ?? [];
  const refuse = () =>
    new CliError(
      "invalid_value",
      `${text} would open a container daemon, which is root on this machine.`,
      USES_DOCKER,
    );
  if (text.trim() === "network") return "network";
  if (kind === "env" && /^[A-Za-z_]\w*$/.test(value)) return `env:${value}`;
  if (kind === "port" && /^[1-9]\d{0,4}$/.test(value) && Number(value) < 65536) {
    if (DAEMON_PORTS.includes(value)) throw refuse();
    return `port:${value}`;
  }
  if (kind !== "socket" && kind !== "file")
    throw invalidValue(name, text, "port:5432, socket:<path>, file:<path>, env:<NAME> or network");

  const path = resolve(host.cwd, value.replace(/^~(?=\/|$)/, host.home()));
  if (DAEMON_SOCKET.test(basename(path))) throw refuse();
  if (!existsSync(path)) throw invalidValue(name, text, `a path that exists; there is no ${path}`);
  const real = realpathSync(path);
  const holdsDaemon = DAEMON_FOLDERS.test(real) || DAEMON_PLACES.some((place) => isWithin(real, place));
  if (holdsDaemon || DAEMON_SOCKET.test(basename(real))) throw refuse();
  if (statSync(real).isSocket() !== (kind === "socket"))
    throw invalidValue(name, text, kind === "socket" ? "the path of a Unix socket" : `socket:${value}`);
  return `${kind}:${path}`;
}

export function toGrants(parsed: readonly string[]): Grants {
  const of = (kind: string) => [
    ...new Set(
      parsed.filter((each) => each.startsWith(`${kind}:`)).map((each) => each.slice(kind.length + 1)),
    ),
  ];
  return {
    port: of("port"),
    socket: of("socket"),
    file: of("file"),
    env: of("env"),
    network: parsed.includes("network"),
  };
}

/** Whether commands with these grants can get in each other's way. */
export const sharesHost = ({ port, socket, network }: Grants) => network || port.length + socket.length > 0;

const REFUSED = /ECONNREFUSED|refused|Cannot assign requested address/i;
const LOCAL_PORT = /(?:localhost|127\.0\.0\.1|::1)\b.{0,30}?(?:\bport[ =]|:|, )(\d{2,5})\b/;
const SOCKET = /\/[\w./-]+(?:\.sock(?:et)?|\.s\.PGSQL\.\d+)\b/g;
const NO_NETWORK =
  /ENOTFOUND|EAI_AGAIN|ENETUNREACH|name resolution|Name or service not known|Network is unreachable|Could not resolve host|UnknownHost|no such host|GOPROXY=off|offline mode/i;

/** What a command's output is compared with: the variables and the files that it was not given. */
export type Withheld = { env: Env; root: string; files: readonly string[]; isConfined: boolean };

/** A grant as `--allow` takes it. Without one, no grant will do, and the command has to run unconfined. */
export type Remedy = { grant?: string };

export const flagFor = ({ grant }: Remedy) => (grant ? `--allow ${grant}` : "--unconfined");

/** What the output says could not be reached, of the things that only confinement closes. */
function closedAccess(output: string): Remedy | undefined {
  if (/docker\.sock|Docker daemon|Docker environment|container runtime/i.test(output)) return {};
  const port = REFUSED.test(output) && LOCAL_PORT.exec(output)?.[1];
  if (port) return { grant: `port:${port}` };
  const socket = output.match(SOCKET)?.find((path) => existsSync(path));
  if (socket) return { grant: `socket:${socket}` };
  return NO_NETWORK.test(output) ? { grant: "network" } : undefined;
}

/** What would likely let a failing command run. Ask only about a run that had no fix in it. */
export function likelyRemedy(output: string, { env, root, files, isConfined }: Withheld): Remedy | undefined {
  const names = (word: string) => new RegExp(`(?<![\\w.-])${literalPattern(word)}(?![\\w-])`).test(output);
  const closed = closedAccess(output);
  if (closed) return isConfined ? closed : undefined;
  const variable = Object.keys(env).find((name) => /^[A-Z\d]+_\w+$/.test(name) && names(name));
  if (variable) return { grant: `env:${variable}` };
  const file = files.find((path) => path.includes(".") && names(basename(path)));
  return file ? { grant: `file:${resolve(root, file)}` } : undefined;
}
