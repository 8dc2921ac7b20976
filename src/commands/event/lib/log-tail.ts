import { open } from "node:fs/promises";
import { resolve } from "node:path";
import { CliError, messageOf } from "../../../lib/base/errors.ts";
import { decodeText } from "../../../lib/base/files.ts";

const MOST_LINES = 100;
/** Sentry drops an event of over a megabyte, and a log may have gigabytes. */
const MOST_BYTES = 256 * 1024;

async function readEnd(path: string): Promise<{ text: string; isCut: boolean }> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    // A pipe has no size.
    if (size <= MOST_BYTES) {
      const text = decodeText(await file.readFile());
      return { text: text.slice(-MOST_BYTES), isCut: text.length > MOST_BYTES };
    }
    // The first two bytes tell the encoding, and an even offset keeps UTF-16 in step.
    const bytes = Buffer.alloc(2 + MOST_BYTES - (size % 2));
    await file.read(bytes, 0, 2, 0);
    await file.read(bytes, 2, bytes.length - 2, size - (bytes.length - 2));
    return { text: decodeText(bytes), isCut: true };
  } finally {
    await file.close();
  }
}

/** The last lines of a log that are not blank. */
export async function readLogTail(cwd: string, name: string): Promise<string[]> {
  const { text, isCut } = await readEnd(resolve(cwd, name)).catch((error: unknown) => {
    throw new CliError(
      "invalid_value",
      `--logfile ${name} cannot be read: ${messageOf(error)}`,
      "Check the path.",
    );
  });
  const lines = text.split(/\r\n|[\r\n]/).filter((line) => line.trim());
  return lines.slice(isCut && lines.length > 1 ? 1 : 0).slice(-MOST_LINES);
}
