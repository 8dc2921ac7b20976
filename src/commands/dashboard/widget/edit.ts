import { CliError } from "../../../lib/base/errors.ts";
import { buildCommand } from "../../../lib/command/command.ts";
import { text } from "../../../lib/command/parameters.ts";
import { changeWidgets } from "../lib/change.ts";
import { dashboardArg, orgArg, pickFlags, WidgetChange, widgetFlags } from "../lib/declarations.ts";
import { editWidget } from "../lib/edit.ts";
import { pickWidget, placeOf, resolveDashboard, savedWidget } from "../lib/resolve.ts";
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
    const seen = await resolveDashboard(context, target, reference);
    const picked = pickWidget(seen.dashboard, { index: number, title });
    const edit = { ...changes, title: changes.newTitle };
    const { dashboard } = await changeWidgets(context, seen, ({ dashboard: { widgets }, stored }) => {
      const index = placeOf(picked, widgets);
      const widget = widgets[index];
      if (!widget)
        throw new CliError(
          "not_found",
          "The widget has just been deleted.",
          "Look at the dashboard with `sentry dashboard view`.",
        );
      const others = widgets.toSpliced(index, 1);
      return stored.map((each, at) => (at === index ? editWidget(widget, each, others, edit) : each));
    });
    const widget = savedWidget(dashboard, ({ id }) => id === picked.widget.id, picked.index);
    return { data: { dashboard, widget, url: seen.url } };
  },
});
