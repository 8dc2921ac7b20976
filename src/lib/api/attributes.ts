import * as z from "zod/mini";
import { maybe, maybeString, string } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { listAll } from "./paging.ts";
import { apiPath, type Query } from "./request.ts";

export const ATTRIBUTE_TYPES = ["string", "number", "boolean", "array"] as const;
export type AttributeType = (typeof ATTRIBUTE_TYPES)[number];

/** `key` is what a search takes. For a custom attribute that is no string it has the type: `tags[cart.total,number]`. */
export const Attribute = z.object({ key: string, name: string, type: string, source: maybeString });
export type Attribute = z.output<typeof Attribute>;

const Sent = z.object({
  key: string,
  name: maybeString,
  attributeSource: maybe(z.object({ source_type: maybeString })),
});

/** One type at a time, which is all that some servers take. */
export async function listAttributes(
  api: Api,
  org: string,
  type: AttributeType,
  query: Query,
): Promise<Attribute[]> {
  const path = apiPath`/organizations/${org}/trace-items/attributes/`;
  const rows = await listAll(api, path, Sent, { query: { ...query, attributeType: type } });
  return rows.map(({ key, name, attributeSource }) => ({
    key,
    name: name ?? key,
    type,
    source: attributeSource?.source_type ?? null,
  }));
}
