import { buildCommand } from "../../../lib/command/command.ts";
import { choice, optionalArg } from "../../../lib/command/parameters.ts";
import { changeWidgets } from "../lib/change.ts";
import { dashboardArg, orgArg, WidgetChange, widgetFlags } from "../lib/declarations.ts";
import { newWidget } from "../lib/edit.ts";
import { resolveDashboard, savedWidget } from "../lib/resolve.ts";
import { formatWidgetAdded } from "../lib/view.ts";

/** The first and last arguments are optional. Of two words, the first is the org only if it ends in a slash. */
function splitArguments(first: string | undefined, second: string, third: string | undefined) {
  return first !== undefined && third === undefined && !/^[\w-]+\/$/.test(first)
    ? { target: undefined, dashboard: first, title: second }
    : { target: first, dashboard: second, title: third };
}

export default buildCommand({
  brief: "Add a widget to a dashboard",
  description: "Without flags it is a line chart that counts spans, placed after the last widget.",
  examples: [
    "sentry dashboard widget add Checkout Latency -q p95:span.duration",
    "sentry dashboard widget add Checkout Errors -d big_number --dataset errors",
    "sentry dashboard widget add acme/ Checkout Routes -d table -g transaction",
  ],
  access: "write",
  onlyAdds: true,
  args: [orgArg, dashboardArg, optionalArg("title", "The widget's title; named after its query if left out")],
  flags: {
    ...widgetFlags,
    layout: choice(["sequential", "dense"], {
      brief: "Place it last, or in the first gap",
      short: "l",
      default: "sequential",
    }),
  },
  output: {
    schema: WidgetChange,
    human: formatWidgetAdded,
  },
  async run(context, flags, ...words) {
    const { target, dashboard: reference, title } = splitArguments(...words);
    const seen = await resolveDashboard(context, target, reference);
    const { before, dashboard } = await changeWidgets(context, seen, ({ dashboard: { widgets }, stored }) => [
      ...stored,
      newWidget(widgets, { ...flags, title, dense: flags.layout === "dense" }),
    ]);
    const widget = savedWidget(dashboard, ({ id }) => !before.widgets.some((each) => each.id === id));
    return { data: { dashboard, widget, url: seen.url } };
  },
});
