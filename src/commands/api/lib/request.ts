import { CliError, invalidValue } from "../../../lib/base/errors.ts";
import { readInput } from "../../../lib/base/input.ts";
import { isRecord } from "../../../lib/base/json.ts";
import { decodeJson, parseJsonText, quoteNumbers } from "../../../lib/base/json-text.ts";
import type { Context } from "../../../lib/command/context.ts";
import { endpointUrl, refuseBlindBulk } from "./endpoint.ts";
import { type Field, fieldsToJson, parseField } from "./fields.ts";

export type RequestFlags = {
  method: string;
  data: string | undefined;
  input: string | undefined;
  field: string[];
  rawField: string[];
  header: string[];
};

export type RawRequest = {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body: string | Buffer | undefined;
};

function parseHeader(input: string): [string, string] {
  const [, name, value] = /^\s*([\w-]+)\s*:([\t\x20-\x7e]*)$/.exec(input) ?? [];
  // The input is not repeated, as it may hold a secret.
  if (!name) throw new CliError("invalid_value", "A --header is malformed.", 'Give "Name: value", in ASCII.');
  return [name.toLowerCase(), value?.trim() ?? ""];
}

/** JSON is checked and then sent as it was written, so no number is rounded. Any other type goes untouched. */
async function readBody(context: Context, { data, input }: RequestFlags, isJson: boolean) {
  if (data !== undefined && input !== undefined)
    throw new CliError("usage", "--data and --input both give a body.", "Use one of them.");
  const given = input === undefined ? data : await readInput(context, input, "Check the --input path.");
  if (given === undefined || !isJson) return given;
  const name = input === "-" ? "The standard input" : (input ?? "--data");
  const text = typeof given === "string" ? given.trim() : decodeJson(given, name);
  const hint = data?.startsWith("@")
    ? "To send a file, use --input."
    : 'Mend it, or name its type with -H "Content-Type: …".';
  parseJsonText(text, name, hint);
  return text;
}

/** A list repeats its key, which is how Sentry reads one. */
function addToQuery(url: URL, { key, json }: Field): void {
  for (const value of json === undefined ? [] : [JSON.parse(quoteNumbers(json))].flat()) {
    if (isRecord(value) || Array.isArray(value))
      throw invalidValue(
        `The query parameter ${key}`,
        json ?? "",
        "plain values, or send a body with -X POST",
      );
    url.searchParams.append(key.replace(/\[\]$/, ""), String(value));
  }
}

/** A read has no body, so the keys of a JSON object go in its query. */
function bodyToFields(body: string | Buffer, isJson: boolean): Field[] {
  const object: unknown = isJson && JSON.parse(quoteNumbers(body.toString()));
  if (!isRecord(object))
    throw new CliError("usage", "This method sends no body.", "Add -X POST or -X PUT to send one.");
  return Object.entries(object).map(([key, value]) => ({ key, json: JSON.stringify(value) }));
}

export async function buildRequest(
  context: Context,
  endpoint: string,
  flags: RequestFlags,
): Promise<RawRequest> {
  const { method } = flags;
  const headers = Object.fromEntries(flags.header.map(parseHeader));
  const fields = [
    ...flags.field.map((input) => parseField(input, { typed: true })),
    ...flags.rawField.map((input) => parseField(input, { typed: false })),
  ];
  const isJson = /[/+]json\s*(;|$)/i.test(headers["content-type"] ?? "application/json");
  const given = await readBody(context, flags, isJson);
  const url = await endpointUrl(context.api, endpoint);

  const isRead = ["GET", "HEAD"].includes(method);
  if (isRead && given !== undefined) fields.push(...bodyToFields(given, isJson));
  if (isRead || given !== undefined) for (const field of fields) addToQuery(url, field);
  const body = isRead ? undefined : (given ?? (fields.length > 0 ? fieldsToJson(fields) : undefined));
  if (body !== undefined) headers["content-type"] ??= "application/json";
  refuseBlindBulk(method, url);
  return { method, url, headers, body };
}
