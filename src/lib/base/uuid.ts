/** The first 32 hex digits, grouped as a UUID. */
export function formatUuid(hex: string): string {
  return hex.slice(0, 32).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** The 32 digits of a UUID, in lower case, with or without its hyphens. */
export function digitsOfUuid(text: string): string | undefined {
  const hex = text.replaceAll("-", "").toLowerCase();
  return /^[\da-f]{32}$/.test(hex) ? hex : undefined;
}

/** As Sentry writes the id of an event or a check-in. */
export const randomId = () => crypto.randomUUID().replaceAll("-", "");
