import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { featuresOf, NO_ID, parseDebugId } from "../../../src/commands/debug-files/lib/formats/object.ts";
import { createReader } from "../../../src/commands/debug-files/lib/formats/reader.ts";
import { readObjects } from "../../../src/commands/debug-files/lib/objects.ts";
import { CliError } from "../../../src/lib/base/errors.ts";
import { RUST_SAYS, SAMPLES } from "../../support/debug-files.ts";
import { scratchFolder } from "../../support/scratch.ts";

const NAMES = Object.keys(SAMPLES);

/** Reads from memory, and counts the bytes. Only a source bundle is opened by its path. */
async function read(bytes: Buffer) {
  const path = bytes.toString("latin1", 0, 4) === "SYSB" ? join(scratchFolder(), "bundle") : "";
  if (path) writeFileSync(path, bytes);
  let bytesRead = 0;
  const file = createReader({ path, start: 0, size: bytes.length }, (position, length) => {
    bytesRead += length;
    return bytes.subarray(position, position + length);
  });
  const found = await readObjects(file, "app");
  return {
    objects: found.map(({ object }) => object),
    contents: found.map(({ content }) => content),
    bytesRead,
  };
}

const patched = (name: string, patch: (bytes: Buffer) => unknown) => {
  const bytes = Buffer.from(SAMPLES[name]);
  patch(bytes);
  return bytes;
};

test.each(NAMES)("%s has the ids and features that Rust's sentry-cli finds", async (name) => {
  const { objects } = await read(SAMPLES[name]);
  expect({
    variants: objects.map(({ debugId, codeId, arch }) => ({ debug_id: debugId, code_id: codeId, arch })),
    features: [...new Set(objects.flatMap(featuresOf))].join(", "),
  }).toEqual(RUST_SAYS[name]);
});

test.each(["x86_64.so", "x86_64.dll", "x86_64.pdb", "arm64.dwarf"])(
  "a long %s costs no more reading",
  async (name) => {
    const long = Buffer.concat([SAMPLES[name]], 8_000_000);
    expect((await read(long)).bytesRead).toBeLessThan((await read(SAMPLES[name])).bytesRead + 100);
  },
);

test.each([
  ["a Java class", Buffer.from("cafebabe00000041001d0a00", "hex")],
  ["a text that starts like a PE", Buffer.from("MZ is Mozambique.\n")],
  ["Fortran", Buffer.from("MODULE shop\n  IMPLICIT NONE\nEND MODULE\n")],
  ["an empty file", Buffer.alloc(0)],
])("%s is no debug file, and no error", async (_, bytes) => {
  expect((await read(bytes)).objects).toEqual([]);
});

test.each([
  [
    patched("x86_64.so", (bytes) => bytes.writeBigUInt64LE(2n ** 63n, 40)),
    "ELF file: its section table would end",
  ],
  [patched("x86_64.so", (bytes) => bytes.writeUInt8(7, 4)), "ELF file: its header names no word size"],
  [
    patched("arm64.dylib", (bytes) => bytes.writeUInt32LE(0, 36)),
    "Mach-O file: its load command 0 does not fit",
  ],
  [
    patched("universal.dylib", (bytes) => bytes.writeUInt32BE(2 ** 31, 20)),
    "Mach-O file: its slices would end",
  ],
  [patched("x86_64.pdb", (bytes) => bytes.writeUInt32LE(0, 32)), "PDB: its blocks cannot have 0 bytes"],
  [
    patched("shop.wasm", (bytes) => bytes.fill(0xff, 9, 20)),
    "module: the length of one of its sections does not end",
  ],
  [Buffer.from("MODULE Linux x86 0011223344 shop\n"), "Breakpad file: its first line has no whole id"],
])("a header that lies is named for it: %#", async (bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});

// A Breakpad file is lines of text, with nothing that says how many.
test.each(NAMES.filter((name) => name !== "shop.sym"))(
  "%s is not taken for whole when it is cut off",
  async (name) => {
    const bytes = SAMPLES[name];
    for (const size of [40, bytes.length >> 1, bytes.length - 1])
      await expect(read(bytes.subarray(0, size))).rejects.toThrow(/^app is a damaged .*\.$/);
  },
);

test("whatever a header says, the answer is well-formed or a clear error, after little reading", async () => {
  const number = fc.oneof(
    fc.constantFrom(0, 1, 8, 0xff, 0xffff, 0x7fffffff, 0xffffffff),
    fc.nat(70_000),
    fc.nat(2 ** 32 - 1),
  );
  // Headers and tables lie at a file's two ends, and a PDB's at the starts of its blocks.
  const place = fc.oneof(
    fc.nat(160),
    fc.nat(1500),
    fc.integer({ min: -1500, max: -4 }),
    fc.tuple(fc.nat(20), fc.nat(64)).map(([block, at]) => block * 4096 + at),
  );
  const changes = fc.array(fc.tuple(place, number), { minLength: 1, maxLength: 6, size: "max" });
  const outcomes = { read: 0, refused: 0 };
  const property = fc.asyncProperty(fc.constantFrom(...NAMES), changes, async (name, edits) => {
    const bytes = patched(name, (copy) => {
      for (const [at, value] of edits)
        copy.writeUInt32LE(value, ((at + copy.length * 16) % copy.length) % (copy.length - 3));
    });
    const result = await read(bytes).catch((error) => error);
    outcomes[result instanceof Error ? "refused" : "read"] += 1;
    if (result instanceof Error)
      return result instanceof CliError && result.message.startsWith("app is a damaged");
    expect(result.bytesRead).toBeLessThan(20 * bytes.length);
    for (const { debugId } of result.objects) expect(parseDebugId(debugId)).toBe(debugId);
    return result.contents.every(({ start, size }) => start + size <= bytes.length);
  });
  await fc.assert(property, { seed: 15, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(300);
});

test.each([
  ["00112233445566778899AABBCCDDEEFF1A", "00112233-4455-6677-8899-aabbccddeeff-1a"],
  ["00112233-4455-6677-8899-aabbccddeeff-0", "00112233-4455-6677-8899-aabbccddeeff"],
  ["0".repeat(32), NO_ID],
  ["0011", undefined],
])("the id %s is %s", (text, id) => {
  expect(parseDebugId(text)).toBe(id);
});
