// Sentry replaces all widgets at once and cannot detect a conflict, so the commands of one machine take turns.
import { join } from "node:path";
import {
  type Dashboard,
  type StoredWidget,
  saveWidgets,
  type WithStored,
} from "../../../lib/api/dashboards.ts";
import { CliError, messageOf, systemCode } from "../../../lib/base/errors.ts";
import type { Context } from "../../../lib/command/context.ts";
import { withLock } from "../../../lib/state/lock.ts";
import { stateFolder } from "../../../lib/state/store.ts";
import { type ResolvedDashboard, resolveDashboard } from "./resolve.ts";

/** Runs `work` while no other command changes the dashboard. Two servers' dashboards of one id merely wait too. */
export async function withDashboard<T>(
  context: Context,
  { id }: Dashboard,
  work: () => Promise<T>,
): Promise<T> {
  const path = join(stateFolder(context), `dashboard-${id.replace(/\W/g, "_")}`);
  let isLocked = false;
  try {
    return await withLock(path, { signal: context.signal, patience: Number.POSITIVE_INFINITY }, () => {
      isLocked = true;
      return work();
    });
  } catch (error) {
    if (isLocked || error instanceof CliError || !systemCode(error)) throw error;
    // A token from the environment needs no folder that can be written.
    context.log.warn(`Cannot lock ${path}, so an edit at the same time may be lost: ${messageOf(error)}`);
    return work();
  }
}

/** Saves what `change` makes of the widgets as they are now, which may differ from those that the command first saw. */
export function changeWidgets(
  context: Context,
  { org, dashboard }: ResolvedDashboard,
  change: (current: WithStored) => StoredWidget[],
): Promise<{ before: Dashboard; dashboard: Dashboard }> {
  return withDashboard(context, dashboard, async () => {
    const current = await resolveDashboard(context, `${org}/`, dashboard.id);
    const before = current.dashboard;
    return { before, dashboard: await saveWidgets(context.api, org, before, change(current)) };
  });
}
