import { kill } from "node:process";
import { systemCode } from "./errors.ts";

export function isRunning(processId: number): boolean {
  try {
    return kill(processId, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}
