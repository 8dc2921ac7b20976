import * as z from "zod/mini";
import { listOf, maybeString, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { unlessForbidden } from "./forbidden.ts";
import { apiPath } from "./request.ts";

/** Everything that was recorded on a span or a log, by name. Null where Sentry does not give it. */
export const Attributes = z.nullable(z.record(string, z.unknown()));
export type Attributes = z.output<typeof Attributes>;

const Item = z.object({
  attributes: listOf(z.object({ name: string, type: maybeString, value: z.unknown() })),
});

type Text = string | null | undefined;

export async function findAttributes(
  api: Api,
  org: string,
  { type, project, traceId, id }: { type: "spans" | "logs"; project: Text; traceId: Text; id: Text },
): Promise<Attributes> {
  if (!project || !traceId || !id) return null;
  const query = { trace_id: traceId, item_type: type };
  // A trace may pass through projects that are closed to the reader.
  const item = await unlessForbidden(
    api.find(apiPath`/projects/${org}/${project}/trace-items/${id}/`, Item, { query }),
  );
  const entries = item?.attributes.map(({ name, type, value }) => {
    // Integers arrive as strings, and stay so where a number would round them.
    const isNumber = type === "int" && Number.isSafeInteger(Number(value ?? Number.NaN));
    return [name, isNumber ? Number(value) : value];
  });
  return entries ? Object.fromEntries(entries) : null;
}
