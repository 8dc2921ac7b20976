// Gives each parser long runs of each of its pieces and pairs of them, and fails where ten times the size costs far more.
import { accepts, PARSERS, piecesOf } from "../../test/fuzz/parsers.ts";

const LARGE = 100_000;
/** A quadratic parser takes 100 times as long. */
const TOLERANCE = 40;
/** In milliseconds. Below this a ratio is noise. */
const LEAST_MEASURED = 0.3;

function time(parser, text: string, runs: number): number {
  const once = () => {
    const started = performance.now();
    accepts(parser, text);
    return performance.now() - started;
  };
  return Math.min(...Array.from({ length: runs }, once));
}

// `npm run bench:parsers -- envelope .env` takes those whose name has one of the words.
const words = process.argv.slice(2);
const isNamed = (name: string) => words.length === 0 || words.some((word) => name.includes(word));

for (const [name, parser] of Object.entries(PARSERS).filter(([name]) => isNamed(name))) {
  const pieces = piecesOf(parser);
  const units = [
    parser.valid,
    ...pieces,
    ...pieces.flatMap((a, index) => pieces.slice(index + 1).map((b) => a + b)),
  ];
  const largest = (parser.longest ?? LARGE) - 2 * parser.valid.length;
  const half = parser.valid.length >> 1;
  const frames = [
    ["", "!"],
    [parser.valid, "!"],
    [parser.valid.slice(0, half), `!${parser.valid.slice(half)}`],
  ];
  let worst = { ratio: 0, large: 0, unit: "" };
  for (const unit of units) {
    for (const [before, after] of frames) {
      const input = (size: number) => before + unit.repeat(size / unit.length) + after;
      const measure = (runs: number) => {
        const [small, large] = [largest / 10, largest].map((size) => time(parser, input(size), runs));
        return { ratio: large / Math.max(small, LEAST_MEASURED), large, unit };
      };
      // A new worst is measured again, as it may be a pause of the machine.
      if (worst.ratio > TOLERANCE || measure(1).ratio <= worst.ratio) continue;
      const confirmed = measure(3);
      if (confirmed.ratio > worst.ratio) worst = confirmed;
    }
  }
  const { ratio, large, unit } = worst;
  console.log(
    `${name.padEnd(22)} at worst ${ratio.toFixed(1)}x, ${large.toFixed(1)} ms, on ${JSON.stringify(unit)}`,
  );
  if (ratio > TOLERANCE) process.exitCode = 1;
}
