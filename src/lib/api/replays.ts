import { isRecord } from "../base/json.ts";
import type { Api } from "./api.ts";
import { searchParameters, type TableQuery } from "./explore.ts";
import { apiPath } from "./request.ts";
import { readTable, type Table } from "./table.ts";

/** Replays as a table. They have an endpoint of their own, which nests `user.email` and names no types. */
export async function queryReplays(api: Api, org: string, table: TableQuery): Promise<Table> {
  const { fields, sort } = table;
  const field = [...new Set(fields.map((name) => name.replace(/\..*/, "")))];
  const query = { ...searchParameters(table), dataset: undefined, field, sort };
  const page = await readTable(api, apiPath`/organizations/${org}/replays/`, query, table);
  const read = (row: unknown, name: string) =>
    name.split(".").reduce((value, key) => (isRecord(value) ? value[key] : undefined), row) ?? null;
  const typeOf = (name: string) => (name === "duration" ? "duration" : name.endsWith("_at") ? "date" : null);
  return {
    ...page,
    data: page.data.map((row) => Object.fromEntries(fields.map((name) => [name, read(row, name)]))),
    meta: {
      fields: Object.fromEntries(fields.map((name) => [name, typeOf(name)])),
      units: { duration: "second" },
    },
  };
}
