import { orgPageUrl } from "../../../lib/account/site.ts";
import {
  type Dashboard,
  findDashboard,
  listDashboards,
  type Widget,
  type WithStored,
} from "../../../lib/api/dashboards.ts";
import { inOrg } from "../../../lib/api/organizations.ts";
import { findProject } from "../../../lib/api/projects.ts";
import { CliError } from "../../../lib/base/errors.ts";
import { didYouMean } from "../../../lib/base/near-names.ts";
import type { Context } from "../../../lib/command/context.ts";
import { withName } from "../../../lib/resolve/ids.ts";
import { resolveOrg } from "../../../lib/resolve/scope.ts";
import { splitScopedId } from "../../../lib/resolve/target.ts";
import { parseSentryUrl } from "../../../lib/resolve/url.ts";
import { oneLine } from "../../../lib/terminal/text.ts";

export type ResolvedDashboard = WithStored & { org: string; url: string };

export async function dashboardUrl({ api }: Context, org: string, id: string): Promise<string> {
  return orgPageUrl((await api.site()).url, org, `/dashboard/${encodeURIComponent(id)}/`);
}

/** A title may have a slash of its own. Slugs are in lower case, so "CI/CD" names no org. */
export function splitOrg(
  target: string | undefined,
  written: string,
): { target: string | undefined; name: string } {
  const [, org, name = written] =
    (target === undefined && /^([a-z\d_-]+\/)(.*)$/s.exec(written.trim())) || [];
  if (!name.trim())
    throw new CliError("usage", "No dashboard is named.", "Give its title, as in acme/ Checkout.");
  return { target: org ?? target, name: name.trim() };
}

const titleOf = ({ title }: { title?: string | null }) => title;

async function findByTitle({ api }: Context, org: string, title: string): Promise<WithStored> {
  const { data: all } = await inOrg(api, org, listDashboards(api, org, { limit: Number.POSITIVE_INFINITY }));
  const [match, ...others] = [...withName(title, all, titleOf), ...all.filter(({ id }) => id === title)];
  if (match && others.length > 0) {
    const ids = [match, ...others].map(({ id }) => id).join(", ");
    throw new CliError(
      "invalid_value",
      `Several dashboards in ${org} are called "${title}".`,
      `Give one of their ids: ${ids}.`,
    );
  }
  // If no dashboard has this title, reads it as `project/id`, the rest of `acme/shop/8101`.
  const [, project, number] = /^([a-z\d_-]+)\/(\d+)$/.exec(title) ?? [];
  const id = match?.id ?? (project && (await findProject(api, org, project)) && number);
  const found = id && (await findDashboard(api, org, id));
  if (found) return found;
  const titles = [...new Set(all.map((each) => oneLine(each.title)))];
  throw new CliError(
    "not_found",
    `There is no dashboard "${title}" in ${org}.`,
    didYouMean(title, titles) ?? `Run \`sentry dashboard list ${org}/\` to see what there is.`,
  );
}

export async function resolveDashboard(
  context: Context,
  given: string | undefined,
  reference: string,
): Promise<ResolvedDashboard> {
  const page = parseSentryUrl(reference) && splitScopedId(reference, "dashboardId");
  const { target, name } = page ? { target: page.target, name: page.id } : splitOrg(given, reference);
  const org = await resolveOrg(context, target);
  const byId = /^\d+$/.test(name) ? await findDashboard(context.api, org, name) : undefined;
  const found = byId ?? (await findByTitle(context, org, name));
  return { ...found, org, url: await dashboardUrl(context, org, found.dashboard.id) };
}

/** The one widget that `--index` or `--title` picks. Where both are given, they must agree. */
export function pickWidget(
  { title: name, widgets }: Dashboard,
  { index, title }: { index: number | undefined; title: string | undefined },
): { index: number; widget: Widget } {
  const numbered = widgets.map((widget, at) => ({ index: at, title: widget.title, widget }));
  const list = (shown: typeof numbered) =>
    shown.map((each) => `\n  ${each.index}  ${oneLine(each.title ?? "")}`).join("");
  const all = widgets.length > 0 ? `Its widgets are:${list(numbered)}` : "It has no widgets.";
  if (index === undefined && title === undefined)
    throw new CliError("usage", `Pick a widget of "${oneLine(name)}" with --index or --title.`, all);

  const candidates = numbered.filter((each) => index === undefined || each.index === index);
  const matches = title === undefined ? candidates : withName(title, candidates, titleOf);
  const [match] = matches;
  if (match && matches.length === 1) return match;
  if (match)
    throw new CliError(
      "invalid_value",
      `Several widgets are called "${title}".`,
      `Pick one with --index:${list(matches)}`,
    );
  const wanted = [index, title === undefined ? undefined : `"${title}"`].filter((each) => each !== undefined);
  throw new CliError("not_found", `"${oneLine(name)}" has no widget ${wanted.join(" called ")}.`, all);
}

/** Where a picked widget is in a later reading, as a deletion shifts the indexes; -1 once it is gone. */
export function placeOf(
  { index, widget }: ReturnType<typeof pickWidget>,
  widgets: readonly Widget[],
): number {
  return widget.id ? widgets.findIndex(({ id }) => id === widget.id) : index;
}

/** Finds a widget in Sentry's answer to a write, which may reorder them. Falls back to the widget at index `at`. */
export function savedWidget(
  { title, widgets }: Dashboard,
  isIt: (widget: Widget) => boolean,
  at = -1,
): Widget {
  const widget = widgets.findLast(isIt) ?? widgets.at(at);
  if (widget) return widget;
  throw new CliError(
    "api_error",
    `Sentry saved "${oneLine(title)}" without the widget.`,
    "Look at it with `sentry dashboard view`.",
  );
}
