import { BARE, type DebugObject, parseDebugId } from "./object.ts";
import { Damage, peek, type Reader } from "./reader.ts";

const BLOCK = 256 * 1024;
const ARCHS = new Map(Object.entries({ amd64: "x86_64", i386: "x86", aarch64: "arm64" }));

/** Which of these kinds of record the file has. Those of the last kind come last, so all of it may be read. */
function findRecords(file: Reader, kinds: string[]): Set<string> {
  const found = new Set<string>();
  for (let at = 0; at < file.size && found.size < kinds.length; at += BLOCK) {
    // Blocks overlap, as a record's name may straddle two.
    const block = peek(file, BLOCK + 16, at);
    for (const kind of kinds) if (!found.has(kind) && block.includes(`\n${kind} `)) found.add(kind);
  }
  return found;
}

/** Undefined for any other text that starts with "MODULE", such as Fortran. */
export function readBreakpad(file: Reader): DebugObject | undefined {
  const head = peek(file, 4096).toString("latin1");
  const [, arch, id] = /^MODULE \S+ (\S+) ([\da-f]{8}\S*)/i.exec(head) ?? [];
  if (!arch || !id) return undefined;
  const debugId = parseDebugId(id);
  if (!debugId) throw new Damage("its first line has no whole id");
  const records = findRecords(file, ["FUNC", "PUBLIC", "STACK"]);
  return {
    ...BARE,
    debugId,
    codeId: /^INFO CODE_ID ([\da-f]+)/im.exec(head)?.[1]?.toLowerCase() ?? null,
    arch: ARCHS.get(arch.toLowerCase()) ?? arch.toLowerCase(),
    fileFormat: "breakpad",
    kind: "dbg",
    hasSymbols: records.has("PUBLIC"),
    hasDebugInfo: records.has("FUNC"),
    hasUnwindInfo: records.has("STACK"),
  };
}
