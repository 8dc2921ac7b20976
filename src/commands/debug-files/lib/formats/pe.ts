import { BARE, debugIdOf, NO_ID, type Parsed } from "./object.ts";
import { Damage, nameAt, peek, type Reader, rowsOf } from "./reader.ts";

/** By the number that Windows gives a machine, in a PDB too. */
export const WINDOWS_ARCHS: Record<number, string> = {
  332: "x86",
  448: "arm",
  452: "arm",
  34404: "x86_64",
  43620: "arm64",
};
const DIRECTORY = { exports: 0, exceptions: 3, debug: 6 };
const ENTRY = { codeView: 2, embeddedPdb: 17 };
const DOT_NET = 0x504d;
const IS_DLL = 0x2000;

function readSections(file: Reader, header: Buffer, start: number) {
  const strings = header.readUInt32LE(12) + header.readUInt32LE(16) * 18;
  return rowsOf(file.read(start, header.readUInt16LE(6) * 40, "section table"), 40).map((row) => {
    // A long name, as DWARF's are, stands after the symbol table.
    const short = nameAt(row, 0, 8);
    const long = /^\/\d+$/.test(short) ? strings + Number(short.slice(1)) : file.size;
    const [address, size, offset] = [row.readUInt32LE(12), row.readUInt32LE(16), row.readUInt32LE(20)];
    if (size > 0) file.part(offset, size, "sections");
    return { name: long < file.size ? nameAt(peek(file, 32, long), 0) : short, address, size, offset };
  });
}

function readId(file: Reader, entries: Buffer): string {
  const entry = rowsOf(entries, 28).find((row) => row.readUInt32LE(12) === ENTRY.codeView);
  const record = entry && file.read(entry.readUInt32LE(24), 24, "debug record");
  if (!entry || record?.toString("latin1", 0, 4) !== "RSDS") return NO_ID;
  const age = entry.readUInt16LE(10) === DOT_NET ? entry.readUInt32LE(4) : record.readUInt32LE(20);
  return debugIdOf(record.subarray(4, 20), { isGuid: true, age });
}

/** The portable PDB inside a .NET assembly: "MPDB" and its size, then the deflated file. */
function findEmbeddedPdb(file: Reader, entries: Buffer): Reader | undefined {
  const entry = rowsOf(entries, 28).find((row) => row.readUInt32LE(12) === ENTRY.embeddedPdb);
  return entry && file.part(entry.readUInt32LE(24) + 8, entry.readUInt32LE(16) - 8, "embedded PDB");
}

/** Undefined for a DOS program, or a text that happens to start with "MZ". */
export function readPe(file: Reader): Parsed | undefined {
  if (!peek(file, 64).includes(0)) return undefined;
  const start = file.read(0, 64, "header").readUInt32LE(60);
  const header = file.read(start, 24, "header");
  if (header.toString("latin1", 0, 4) !== "PE\0\0") return undefined;
  const optional = file.read(start + 24, header.readUInt16LE(20), "optional header");
  if (optional.length < 96) throw new Damage("its optional header is too short");
  const sections = readSections(file, header, start + 24 + optional.length);
  const directories = rowsOf(optional.subarray(optional.readUInt16LE(0) === 0x20b ? 112 : 96), 8);

  function directory(index: number): Reader | undefined {
    const [address = 0, size = 0] = [0, 4].map((at) => directories[index]?.readUInt32LE(at));
    const home = sections.find((each) => address >= each.address && address < each.address + each.size);
    return home && size > 0
      ? file.part(home.offset + address - home.address, size, "directories")
      : undefined;
  }
  const [debug, exports] = [directory(DIRECTORY.debug), directory(DIRECTORY.exports)];
  const arch = WINDOWS_ARCHS[header.readUInt16LE(4)] ?? "unknown";
  const entries = debug ? peek(debug, 4096) : Buffer.alloc(0);
  return {
    ...BARE,
    deflatedPdb: findEmbeddedPdb(file, entries),
    debugId: readId(file, entries),
    codeId: header.readUInt32LE(8).toString(16).padStart(8, "0") + optional.readUInt32LE(56).toString(16),
    arch,
    fileFormat: "pe",
    kind: header.readUInt16LE(22) & IS_DLL ? "lib" : "exe",
    hasSymbols: Boolean(exports?.read(24, 4, "export table").readUInt32LE(0)),
    hasDebugInfo: sections.some(({ name }) => /^\.z?debug_info$/.test(name)),
    hasUnwindInfo: ["x86_64", "arm64"].includes(arch) && Boolean(directory(DIRECTORY.exceptions)),
  };
}
