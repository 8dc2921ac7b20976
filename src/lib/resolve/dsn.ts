export type Dsn = {
  /** The DSN without the secret that older ones carry. */
  dsn: string;
  publicKey: string;
  projectId: string;
  /** Only sentry.io's ingest hosts name the org. */
  orgId?: string;
};

const DSN =
  /(https?):\/\/(\w{1,64})(?::\w{0,64})?@([\w.-]{1,253}(?::\d{1,5})?)((?:\/[\w.~-]{1,64}){0,4})\/(\d{1,20})(?![\w.-]|\/\w)/g;

function isPlaceholder({ publicKey, projectId, orgId }: Dsn): boolean {
  const isMadeUp = /example|your|public|key|dummy|fake|changeme|^(.)\1*$/i.test(publicKey);
  return isMadeUp || /^0+$/.test(projectId) || /^0+$/.test(orgId ?? "");
}

/** Everything in a text that has the shape of a DSN. */
function shapesIn(text: string): Dsn[] {
  return [...text.matchAll(DSN)].map(([, scheme, publicKey = "", host = "", path, projectId = ""]) => ({
    dsn: `${scheme}://${publicKey}@${host}${path}/${projectId}`,
    publicKey,
    projectId,
    orgId: /^o(\d+)\.ingest\.(?:\w+\.)?sentry\.io$/.exec(host)?.[1],
  }));
}

/** The value of a variable that is meant to hold a DSN. */
export function parseDsn(value: string): Dsn | "placeholder" | "malformed" {
  const [dsn] = shapesIn(value);
  if (!dsn) return "malformed";
  return isPlaceholder(dsn) ? "placeholder" : dsn;
}

const COMMENT = /^\s*(\/\/|#|\/?\*|--|;|<!--)/;

/** The DSNs in source code. Other URLs have a user name too, so here the key or the host must look like Sentry's. */
export function dsnsInSource(text: string): Dsn[] {
  if (text.search(DSN) < 0) return [];
  return text
    .split(/[\r\n]+/)
    .filter((line) => !COMMENT.test(line))
    .flatMap(shapesIn)
    .filter((dsn) => (dsn.orgId || /^[\da-f]{32}$/.test(dsn.publicKey)) && !isPlaceholder(dsn));
}
