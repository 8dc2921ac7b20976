// Small debug files of every format, from clang and lld where they can make one.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SOURCE = "int total(int a, int b) { return a * b + 1; }\nint start(void) { return total(2, 3); }\n";
const CLANG = "clang -g -ffile-compilation-dir=. -nostdlib shop.c";
const ELF = `${CLANG} -fuse-ld=lld -fPIC -funwind-tables -Wl,-e,start,-z,max-page-size=4096`;

const windows = (arch: string) => [
  `${CLANG} --target=${arch}-pc-windows-msvc -gcodeview -c -o shop.obj`,
  `lld-link shop.obj /dll /noentry /export:total /debug /Brepro /pdbaltpath:shop.pdb /pdbsourcepath:C:/shop /out:${arch}.dll`,
];
const apple = (arch: string) => [
  `${CLANG} --target=${arch}-apple-macos11 -c -o ${arch}.o`,
  `lld -flavor darwin -arch ${arch} -platform_version macos 11 11 -oso_prefix . -dylib ${arch}.o -o ${arch}.dylib`,
];

const STEPS = [
  `${ELF} --target=x86_64-linux -shared -Wl,--build-id=sha1 -o x86_64.so`,
  `${ELF} --target=i386-linux -shared -Wl,--build-id=fast -o short-id.so`,
  `${ELF} --target=aarch64-linux -Wl,--build-id=none -o no-id.elf`,
  `${ELF} --target=mips-linux -shared -Wl,--build-id=md5 -o big-endian-32.so`,
  `${ELF} --target=powerpc64-linux -shared -Wl,--build-id=none -o big-endian-64.so`,
  "objcopy --only-keep-debug --compress-debug-sections=zlib-gnu x86_64.so x86_64.debug",
  ...["x86_64", "i686", "aarch64"].flatMap(windows),
  ...["x86_64", "arm64"].flatMap(apple),
  "dsymutil --flat arm64.dylib -o arm64.dwarf",
  `${CLANG} --target=wasm32 -Wl,--no-entry,--export=total -o no-id.wasm`,
];

const words = (...numbers: number[]) => Buffer.from(new Uint32Array(numbers).buffer);

/** No tool here writes these. They are as small as `sentry-cli` will accept. */
async function assembled(folder: string): Promise<Record<string, Buffer | string>> {
  const read = async (name: string) => Buffer.from(await Bun.file(join(folder, name)).bytes());
  const id = Buffer.from("00112233445566778899aabbccddeeff", "hex");
  const [intel, arm] = [await read("x86_64.dylib"), await read("arm64.dylib")];
  const slices = words(
    0xcafebabe,
    2,
    0x1000007,
    3,
    48,
    intel.length,
    0,
    0x100000c,
    0,
    48 + intel.length,
    arm.length,
    0,
  );
  // An empty table of methods, and one row of debug data for a method.
  const tables = words(0, 0x1000002, 0, 1 << 17, 0, 0, 1, 0);
  const heaps = ["#Strings\0\0\0\0", "#US\0", "#GUID\0\0\0", "#Blob\0\0\0"].flatMap((name) => [
    words(188, 16),
    name,
  ]);
  const streams = [words(124, 32), "#Pdb\0\0\0\0", words(156, tables.length), "#~\0\0", ...heaps];
  const portable = ["BSJB", words(0x10001, 0, 12), "PDB v1.0\0\0\0\0", words(6 << 16), ...streams];
  return {
    "universal.dylib": Buffer.concat([slices.swap32(), intel, arm]),
    "shop.wasm": Buffer.concat([await read("no-id.wasm"), Buffer.from("\0\x1a\bbuild_id\x10"), id]),
    "portable.pdb": Buffer.concat(
      [...portable, id, words(0xa1b2c3d4, 0, 0, 0), tables, words(0, 0, 0, 0)].map((part) =>
        Buffer.from(part),
      ),
    ),
    "shop.sym": `MODULE windows x86 ${id.toString("hex").toUpperCase()}1a shop.pdb\nINFO CODE_ID 5AB380779000 shop.exe\nFILE 0 shop.c\nFUNC 1000 8 0 total\n1000 8 1 0\nSTACK CFI INIT 1000 8 .cfa: $esp 4 +\n`,
  };
}

/** Fills an empty folder, and gives the names of the debug files in it. */
export async function compileSamples(
  folder: string,
  rust: string,
  env: Record<string, string>,
): Promise<string[]> {
  writeFileSync(join(folder, "shop.c"), SOURCE);
  for (const step of [
    ...STEPS.map((each) => each.split(" ")),
    [rust, "debug-files", "bundle-sources", "x86_64.so"],
  ]) {
    const { success, stderr } = Bun.spawnSync(step, { cwd: folder, env });
    if (!success) throw new Error(`${step.join(" ")} failed:\n${stderr}`);
  }
  for (const [name, content] of Object.entries(await assembled(folder)))
    writeFileSync(join(folder, name), content);
  return readdirSync(folder)
    .filter((name) => !/\.(c|o|obj|lib)$/.test(name))
    .sort();
}
