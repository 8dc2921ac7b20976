// What is sent to a DSN. Its key is the only credential: no token goes with it.
import { CliError } from "../base/errors.ts";
import { isRecord, parseJson } from "../base/json.ts";
import type { Api } from "./api.ts";
import { apiError } from "./api-error.ts";

/** `site` is the DSN's origin, with the path under which that Sentry is served. */
export type Ingest = { site: string; key: string; projectId: string; source: string };

export function parseIngest(dsn: string, source: string): Ingest {
  const url = URL.canParse(dsn.trim()) ? new URL(dsn.trim()) : undefined;
  const [, path, projectId] = /^(.*)\/(\d+)\/?$/.exec(url?.pathname ?? "") ?? [];
  if (url?.username && /^https?:$/.test(url.protocol) && projectId)
    return { site: url.origin + path, key: url.username, projectId, source };
  // The value is not repeated: it may be a secret that was pasted in the wrong place.
  throw new CliError(
    "configuration",
    `${source} is not a DSN of the form https://<key>@<host>/<project id>.`,
    "`sentry project view` shows a project's DSN.",
  );
}

/** With a length, the payload may hold line breaks. */
export function buildEnvelope(header: object, type: string, payload: Uint8Array): Buffer {
  const lines = `${JSON.stringify(header)}\n${JSON.stringify({ type, length: payload.length })}\n`;
  return Buffer.concat([Buffer.from(lines), payload, Buffer.from("\n")]);
}

/** Resolves to the event's id, where the answer has one. That means queued, not stored. */
export async function sendEnvelope(
  api: Api,
  { site, key, projectId, source }: Ingest,
  body: Uint8Array,
  options: { repeatable: boolean },
): Promise<string | undefined> {
  const answer = await api.at({ url: site, source }).send(`${site}/api/${projectId}/envelope/`, {
    ...options,
    method: "POST",
    anonymous: true,
    query: { sentry_key: key, sentry_version: 7 },
    headers: { "content-type": "application/x-sentry-envelope" },
    body,
  });
  const { host } = new URL(site);
  if (answer.status >= 300) {
    const error = apiError(answer, undefined);
    if (error.isFromGateway || ![401, 403, 404].includes(answer.status)) throw error;
    throw new CliError(
      "api_error",
      `${host} refused the DSN from ${source} (${error.detail || answer.status}).`,
      "Check that its key is active, and is one of that project's.",
    );
  }
  const text = answer.bytes.toString();
  const said = text.trim() ? parseJson(text) : {};
  if (isRecord(said)) return typeof said.id === "string" ? said.id : undefined;
  throw new CliError("api_error", `${host} did not answer as Sentry does.`, `Check the DSN from ${source}.`);
}
