import { saveWidgets } from "../../../lib/api/dashboards.ts";
import { CliError } from "../../../lib/base/errors.ts";
import { buildCommand } from "../../../lib/command/command.ts";
import { text } from "../../../lib/command/parameters.ts";
import { dashboardArg, orgArg, pickFlags, WidgetChange, widgetFlags } from "../lib/declarations.ts";
import { editWidget } from "../lib/edit.ts";
import { pickWidget, resolveDashboard, savedWidget } from "../lib/resolve.ts";
import { formatWidgetEdited } from "../lib/view.ts";

export default buildCommand({
  brief: "Change a widget",
  description:
    "Only what a flag names is changed. In a widget with several queries, --where is for the first.",
  examples: [
    "sentry dashboard widget edit Checkout --title Latency -q p99:span.duration",
    "sentry dashboard widget edit acme/ Checkout --index 0 --new-title Orders",
  ],
  access: "write",
  args: [orgArg, dashboardArg],
  flags: { ...pickFlags, newTitle: text({ brief: "Rename it", placeholder: "title" }), ...widgetFlags },
  output: {
    schema: WidgetChange,
    human: formatWidgetEdited,
  },
  async run(context, { index: number, title, ...changes }, target, reference) {
    if (
      Object.values(changes)
        .flat()
        .every((value) => value === undefined)
    )
      throw new CliError(
        "usage",
        "Nothing to change was given.",
        "Add a flag such as --query or --new-title.",
      );
    const { org, url, dashboard: before, stored } = await resolveDashboard(context, target, reference);
    const { index, widget } = pickWidget(before, { index: number, title });
    const others = before.widgets.toSpliced(index, 1);
    const edit = { ...changes, title: changes.newTitle };
    const widgets = stored.map((each, at) => (at === index ? editWidget(widget, each, others, edit) : each));
    const dashboard = await saveWidgets(context.api, org, before, widgets);
    return { data: { dashboard, widget: savedWidget(dashboard, ({ id }) => id === widget.id, index), url } };
  },
});
