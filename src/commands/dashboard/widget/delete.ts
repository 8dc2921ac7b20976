import { buildCommand } from "../../../lib/command/command.ts";
import { confirmDestructive } from "../../../lib/command/confirm.ts";
import { confirmFlags } from "../../../lib/command/flags.ts";
import { changeWidgets } from "../lib/change.ts";
import { dashboardArg, orgArg, pickFlags, WidgetRemoval } from "../lib/declarations.ts";
import { pickWidget, placeOf, resolveDashboard } from "../lib/resolve.ts";
import { formatWidgetRemoval } from "../lib/view.ts";

export default buildCommand({
  brief: "Delete a widget",
  examples: [
    "sentry dashboard widget delete Checkout --title Latency",
    "sentry dashboard widget delete acme/ Checkout --index 2 --yes",
  ],
  access: "destructive",
  args: [orgArg, dashboardArg],
  flags: { ...pickFlags, ...confirmFlags },
  output: {
    schema: WidgetRemoval,
    human: formatWidgetRemoval,
  },
  async run(context, flags, target, reference) {
    const seen = await resolveDashboard(context, target, reference);
    const { url, dashboard } = seen;
    const { index, widget } = pickWidget(dashboard, flags);
    const outcome = { deleted: !flags.dryRun, dryRun: flags.dryRun, widgetTitle: widget.title ?? "", url };
    if (flags.dryRun) return { data: { ...outcome, widgetCount: dashboard.widgets.length } };

    await confirmDestructive(context, flags, `Delete "${widget.title}" from "${dashboard.title}"?`);
    const saved = await changeWidgets(context, seen, ({ dashboard: { widgets }, stored }) =>
      stored.filter((_, at) => at !== placeOf({ index, widget }, widgets)),
    );
    return { data: { ...outcome, widgetCount: saved.dashboard.widgets.length } };
  },
});
