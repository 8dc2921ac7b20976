import { createConsola, LogLevels, type LogType } from "consola/core";
import type { Log } from "../base/host.ts";
import { wrap } from "./text.ts";
import type { Ui } from "./ui.ts";

export function createLog(ui: Ui, level = "info"): Log {
  const report = ({ type, args }: { type: LogType; args: unknown[] }) =>
    ui.show(args.join(" "), (message, { style, width }) =>
      type === "warn"
        ? wrap(`${style.yellow("Warning:")} ${message}`, width)
        : style.dim(`[${type}] ${message}`),
    );
  return createConsola({
    level: LogLevels[level.toLowerCase() as LogType] ?? LogLevels.info,
    // Throttling would start a timer, which a library must not leave behind.
    throttle: 0,
    reporters: [{ log: report }],
  });
}
