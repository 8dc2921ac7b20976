// GlitchTip's errors and pages.
import { type Call, reply } from "../route.ts";

export const missing = () => reply(404, { detail: "Not Found" });

export const unprocessable = (type: string, loc: Array<string | number>, msg: string) =>
  reply(422, { detail: [{ type, loc, msg }] });

export function integer(value: string, loc: Array<string | number>): string {
  if (/^-?\d+$/.test(value)) return value;
  throw unprocessable(
    "int_parsing",
    loc,
    "Input should be a valid integer, unable to parse string as an integer",
  );
}

/** The size is `limit`, and the Link header is printed as a Python set. */
export function page<T>({ query, url }: Call, rows: T[], render = (row: T): unknown => row): Response {
  const size = Math.min(Number(query.get("limit") ?? 50), 100);
  const offset = Number(atob(query.get("cursor") ?? "").slice(2));
  const link = (rel: string, at: number, results: boolean) => {
    const [target, cursor] = [new URL(url), btoa(`p=${at}`).replaceAll("=", "")];
    if (results) target.searchParams.set("cursor", cursor);
    return `<${target}>; rel="${rel}"; results="${results}"${results ? `; cursor="${cursor}"` : ""}`;
  };
  const previous = link("previous", Math.max(0, offset - size), offset > 0);
  const next = link("next", offset + size, offset + size < rows.length);
  return reply(200, rows.slice(offset, offset + size).map(render), {
    link: `{'${previous}, ${next}'}`,
    "x-hits": String(rows.length),
  });
}
