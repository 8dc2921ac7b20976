import { BARE, type DebugObject, debugIdOf, NO_ID } from "./object.ts";
import { Damage, nameAt, type Reader, rowsOf } from "./reader.ts";

const KINDS = [
  "other",
  "rel",
  "exe",
  "lib",
  "dump",
  "exe",
  "lib",
  "exe",
  "lib",
  "other",
  "dbg",
  "lib",
] as const;
/** By CPU type, then by subtype; 0 stands for any other. */
const ARCHS: Record<number, Record<number, string>> = {
  7: { 0: "x86" },
  12: { 0: "arm", 6: "armv6", 9: "armv7", 11: "armv7s", 12: "armv7k" },
  18: { 0: "ppc" },
  16777223: { 0: "x86_64", 8: "x86_64h" },
  16777228: { 0: "arm64", 1: "arm64v8", 2: "arm64e" },
  16777234: { 0: "ppc64" },
  33554444: { 0: "arm64_32", 1: "arm64_32_v8" },
};
const COMMAND = { segment: 0x1, symbols: 0x2, segment64: 0x19, uuid: 0x1b };

function* loadCommands(table: Buffer, count: number): Generator<{ type: number; bytes: Buffer }> {
  for (let index = 0, at = 0; index < count; index += 1) {
    const size = at + 8 <= table.length ? table.readUInt32LE(at + 4) : 0;
    if (size < 8 || at + size > table.length) throw new Damage(`its load command ${index} does not fit`);
    yield { type: table.readUInt32LE(at), bytes: table.subarray(at, at + size) };
    at += size;
  }
}

/** The names of a segment's sections, without those that a dSYM lists and does not hold. */
function sectionsOf(file: Reader, segment: Buffer, is64: boolean): string[] {
  const word = (at32: number, at64: number) =>
    is64 ? Number(segment.readBigUInt64LE(at64)) : segment.readUInt32LE(at32);
  if (word(36, 48) > 0) file.part(word(32, 40), word(36, 48), "segments");
  return rowsOf(segment.subarray(is64 ? 72 : 56), is64 ? 80 : 68)
    .filter((row) => row.readUInt32LE(is64 ? 48 : 40) !== 0)
    .map((row) => nameAt(row, 0, 16).replace(/^__z?/, ""));
}

export function readMachO(file: Reader): DebugObject {
  const header = file.read(0, 28, "header");
  if (![0xfeedface, 0xfeedfacf].includes(header.readUInt32LE(0)))
    throw new Damage("one of its slices is not a little-endian Mach-O file");
  const table = file.read(header[0] === 0xcf ? 32 : 28, header.readUInt32LE(20), "load commands");
  const commands = [...loadCommands(table, header.readUInt32LE(16))];
  const sections = commands
    .filter(({ type }) => type === COMMAND.segment || type === COMMAND.segment64)
    .flatMap(({ type, bytes }) => sectionsOf(file, bytes, type === COMMAND.segment64));
  const uuid = commands.find(({ type }) => type === COMMAND.uuid)?.bytes.subarray(8, 24);
  const names = ARCHS[header.readUInt32LE(4)];
  return {
    ...BARE,
    debugId: uuid ? debugIdOf(uuid) : NO_ID,
    codeId: uuid?.toString("hex") ?? null,
    arch: names?.[header.readUIntLE(8, 3)] ?? names?.[0] ?? "unknown",
    fileFormat: "macho",
    kind: KINDS[header.readUInt32LE(12)] ?? "other",
    hasSymbols: commands.some(({ type }) => type === COMMAND.symbols),
    hasDebugInfo: sections.includes("debug_info"),
    hasUnwindInfo: ["eh_frame", "debug_frame", "unwind_info"].some((name) => sections.includes(name)),
  };
}

/** The slices of a universal file. A universal static library has archives instead, which are not debug files. */
export function slicesOf(file: Reader): Reader[] {
  const header = file.read(0, 8, "header");
  const is64 = header[3] === 0xbf;
  const width = is64 ? 32 : 20;
  const word = (row: Buffer, index: number) =>
    is64 ? Number(row.readBigUInt64BE(8 + index * 8)) : row.readUInt32BE(8 + index * 4);
  return rowsOf(file.read(8, header.readUInt32BE(4) * width, "list of slices"), width)
    .map((row) => file.part(word(row, 0), word(row, 1), "slices"))
    .filter((slice) => nameAt(slice.read(0, 7, "slice"), 0) !== "!<arch>");
}
