import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const KEY = "io.sentry.ProguardUuids";

/** Tells Sentry's Android SDK which mappings are the app's. The file's other lines stay, byte for byte. */
export function writeProperties(path: string, uuids: readonly string[]): void {
  const lines = existsSync(path) ? readFileSync(path, "latin1").split(/(?<=\n)/) : [];
  const others = lines.filter((line) => line.trim().split(/[\s=:]/, 1)[0] !== KEY).join("");
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${others.replace(/[^\n]$/, "$&\n")}${KEY}=${uuids.join("|")}\n`, "latin1");
}
