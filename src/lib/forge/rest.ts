// Reads a forge's REST API through `gh api` or `glab api`.
import * as z from "zod/mini";
import { CliError } from "../base/errors.ts";
import { parseJson } from "../base/json.ts";
import type { GitHost } from "../git/run.ts";
import { ask, type Program } from "./program.ts";

export class NotInstalled extends CliError {
  constructor(program: Program) {
    super("configuration", `${program} is not installed.`, `Install ${program}, or add it to PATH.`);
  }
}

type Reply = { body: string; hasNext: boolean };
type Query = Record<string, string>;
type Variables = Record<string, string | number | undefined>;

export type Rest = ReturnType<typeof openRest>;

/** Newer versions of gh print a coloured log only with this flag, which older ones do not know. */
const ESCAPES = "--allow-escape-sequences";

/** The flags that name the repository at `page`, and its path in the API. Neither program is left to guess. */
function addressOf(program: Program, page: string) {
  const { host, port, pathname } = new URL(page);
  if (program === "gh") return { naming: [`--hostname=${host}`], base: `repos${pathname}` };
  // glab refuses a `--hostname` with a port.
  return { naming: [`--repo=${page}`, ...(port ? [] : [`--hostname=${host}`])], base: "projects/:fullpath" };
}

/** False also where it is not installed. A job's token is no login: it can open no request. */
export async function isGlabLoggedIn(host: GitHost, root: string, page: string): Promise<boolean> {
  return (await ask(host, root, "glab", ["api", ...addressOf("glab", page).naming, "user"])).ok;
}

/** Every path is below that of the repository at `page`. */
export function openRest(host: GitHost, root: string, program: Program, page: string) {
  const { naming, base } = addressOf(program, page);
  const failure = (path: string, reason: string) =>
    new CliError(
      "api_error",
      `${program} could not read ${path.replace(/\?.*/, "")} of ${page}.\n${reason || "It gave no reason."}`,
      `Check the login and what it may read: \`${program} auth status --hostname ${new URL(page).host}\`.`,
    );

  /** The failure is returned where there is no such thing, and thrown otherwise. */
  async function read(path: string, flags: string[] = []): Promise<Reply | CliError> {
    const args = ["api", "--include", ...naming, ...flags, `${base}/${path}`];
    const { ok, missing, stdout, stderr } = await ask(host, root, program, args);
    if (missing) throw new NotInstalled(program);
    const [head = "", status] = /^HTTP\/\S+ (\d+).*?\n\r?\n/s.exec(stdout) ?? [];
    if (ok) return { body: stdout.slice(head.length), hasNext: /^link:.*rel="next"/im.test(head) };
    if (flags.length === 0 && stderr.includes(ESCAPES)) return read(path, [ESCAPES]);
    const error = failure(path, stderr.trim());
    if (status === "404" || status === "410") return error;
    throw error;
  }

  async function readExisting(path: string): Promise<Reply> {
    const reply = await read(path);
    if (reply instanceof CliError) throw reply;
    return reply;
  }

  function parse<T>(path: string, schema: z.ZodMiniType<T>, { body }: Reply): T {
    const { success, data } = z.safeParse(schema, parseJson(body));
    if (success) return data;
    throw failure(path, "The answer is not what that API gives.");
  }

  return {
    get: async <T>(path: string, schema: z.ZodMiniType<T>) => parse(path, schema, await readExisting(path)),

    /** Undefined where there is no such thing. */
    async find<T>(path: string, schema: z.ZodMiniType<T>): Promise<T | undefined> {
      const reply = await read(path);
      return reply instanceof CliError ? undefined : parse(path, schema, reply);
    },

    /** Empty where there is none, or it has expired. */
    async log(path: string): Promise<string> {
      const reply = await read(path);
      return reply instanceof CliError ? "" : reply.body;
    },

    /** For what GitHub's REST API lacks. The query is given `$owner` and `$name`, and `what` names it in an error. */
    async graphql<T>(
      what: string,
      query: string,
      variables: Variables,
      schema: z.ZodMiniType<T>,
    ): Promise<T> {
      const [, owner, name] = new URL(page).pathname.split("/");
      // `--field` would turn a name of digits into a number, and read a file for a value that starts with @.
      const fields = Object.entries({ query, owner, name, ...variables }).flatMap(([key, value]) =>
        value === undefined ? [] : `--${typeof value === "number" ? "field" : "raw-field"}=${key}=${value}`,
      );
      const { ok, stdout, stderr } = await ask(host, root, program, ["api", ...naming, ...fields, "graphql"]);
      if (!ok) throw failure(what, stderr.trim());
      return parse(what, schema, { body: stdout, hasNext: false });
    },

    /** All pages. `--paginate` would print them one after another, which is no JSON. */
    async list<T>(path: string, schema: z.ZodMiniType<T[]>, query: Query = {}): Promise<T[]> {
      const items: T[] = [];
      for (let number = 1; ; number++) {
        const search = new URLSearchParams({ ...query, per_page: "100", page: String(number) });
        const reply = await readExisting(`${path}?${search}`);
        items.push(...parse(path, schema, reply));
        if (!reply.hasNext) return items;
      }
    },
  };
}
