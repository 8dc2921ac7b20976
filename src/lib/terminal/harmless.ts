// Besides escape codes, the marks that reorder text can make a line read as something else.
const DANGEROUS = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Text from outside with its control characters made visible, so that it cannot drive a terminal. */
export function harmless(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(DANGEROUS, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

function isHarmless(data: unknown): boolean {
  if (typeof data === "string") return data.search(DANGEROUS) < 0;
  if (Array.isArray(data)) return data.every(isHarmless);
  return typeof data !== "object" || data === null || Object.entries(data).every(isHarmless);
}

/** The same for every string and key in plain data. What needs no change is not copied. */
export function harmlessData<T>(data: T): T {
  if (typeof data === "string") return harmless(data) as T;
  if (isHarmless(data)) return data;
  if (Array.isArray(data)) return data.map(harmlessData) as T;
  const entries = Object.entries(data as object).map(([key, value]) => [harmless(key), harmlessData(value)]);
  return Object.fromEntries(entries);
}

/** JSON that is safe on a terminal: `JSON.stringify` leaves the controls above ASCII as they are. */
export function toJson(data: unknown, indent?: number): string {
  return JSON.stringify(data ?? null, null, indent).replace(
    /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
