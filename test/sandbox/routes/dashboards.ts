import { addDashboard, dashboards, updateDashboard } from "../dashboards.ts";
import {
  type Call,
  forbidden,
  notFound,
  ORG_READ,
  PROJECT_ERRATUM,
  paginate,
  reply,
  route,
  selectedProjects,
} from "../route.ts";
import { slice } from "../world.ts";

const scopes = ORG_READ;

const PREVIEW_LAYOUT = {
  finding: /^answer\/\*\/widgetPreview\/\*\/layout must be string/,
  reason: "A preview's layout is the widget's own, an object or null.",
};

const CAMEL_CASE = {
  finding: /^body\/widgets\/\*\/layout must have required property 'min_h'/,
  reason: "Requests may use camel case, which is what answers have.",
};

const ofOrg = ({ world, org }: Call) => dashboards(world).all.filter((each) => each.org === org.slug);

function dashboardOf(call: Call) {
  const dashboard = ofOrg(call).find(({ id }) => id === call.params.dashboard);
  if (!dashboard) throw notFound();
  return dashboard;
}

function serialize({ world }: Call, { org: _, userId, ...dashboard }) {
  const createdBy = {
    ...world.users.find(({ id }) => id === userId),
    ...{
      avatarUrl: "",
      isActive: true,
      isSuspended: false,
      hasPasswordAuth: true,
      isManaged: false,
      has2fa: false,
    },
    ...{ dateJoined: dashboard.dateCreated, lastLogin: null, lastActive: null },
    ...{ isSuperuser: false, isStaff: false, experiments: {}, emails: [] },
  };
  return { ...dashboard, createdBy };
}

function summarize(call: Call, dashboard) {
  const { widgets, period: _, environment = [], ...rest } = serialize(call, dashboard);
  return {
    ...rest,
    environment,
    lastVisited: null,
    widgetDisplay: widgets.map(({ displayType }) => displayType),
    widgetPreview: widgets.map(({ displayType, layout }) => ({ displayType, layout })),
  };
}

function checkTitle(call: Call, own?): void {
  const title = call.body?.title ?? own?.title;
  if (!title?.trim() || title.length > 255)
    throw reply(400, { title: ["Give a title of at most 255 characters."] });
  if (ofOrg(call).some((each) => each !== own && each.title === title))
    throw reply(409, "Dashboard title already taken");
}

/** A dashboard may name only projects that the request selects: without `project`, those of the caller's teams. */
function checkProjects(call: Call, own?): void {
  const allowed = [-1, ...selectedProjects(call).map(({ id }) => Number(id))];
  if ((call.body?.projects ?? own?.projects ?? []).some((id) => !allowed.includes(id))) throw forbidden();
}

/** What each dashboard was before each change, newest first. */
const revisions = slice(() => []);

function keepRevision({ world, token }: Call, dashboard, source: "edit" | "pre-restore"): void {
  const { id, name, email } = token.user;
  revisions(world).unshift({
    ...{ id: String(901 + revisions(world).length), title: dashboard.title, source },
    ...{ dateCreated: new Date().toISOString(), createdBy: { id, name, email } },
    snapshot: structuredClone(dashboard),
  });
}

function revisionsOf(call: Call) {
  if (call.world.legacy) throw reply(404);
  const { id } = dashboardOf(call);
  return revisions(call.world).filter(({ snapshot }) => snapshot.id === id);
}

/** The widgets are made anew, so their ids change. */
function restore(call: Call) {
  const dashboard = dashboardOf(call);
  const revision = revisionsOf(call).find(({ id }) => id === call.params.revision);
  if (!revision) throw notFound();
  keepRevision(call, dashboard, "pre-restore");
  const anew = ({ id: _, ...rest }) => rest;
  const widgets = revision.snapshot.widgets.map((each) => ({
    ...anew(each),
    queries: each.queries.map(anew),
  }));
  updateDashboard(call.world, dashboard, { ...revision.snapshot, widgets });
  return serialize(call, dashboard);
}

export default [
  route("GET /organizations/:org/dashboards/:dashboard/revisions/", { scopes }, (call) =>
    paginate(
      call,
      revisionsOf(call).map(({ snapshot: _, ...revision }) => revision),
    ),
  ),
  route("POST /organizations/:org/dashboards/:dashboard/revisions/:revision/restore/", { scopes }, restore),
  route("GET /organizations/:org/dashboards/", { scopes, errata: [PREVIEW_LAYOUT] }, (call) =>
    paginate(
      call,
      ofOrg(call).map((each) => summarize(call, each)),
    ),
  ),
  route("POST /organizations/:org/dashboards/", { scopes, errata: [PROJECT_ERRATUM] }, (call) => {
    checkTitle(call);
    checkProjects(call);
    return reply(
      201,
      serialize(call, addDashboard(call.world, call.body, call.org.slug, call.token.user.id)),
    );
  }),
  route("GET /organizations/:org/dashboards/:dashboard/", { scopes }, (call) =>
    serialize(call, dashboardOf(call)),
  ),
  route(
    "PUT /organizations/:org/dashboards/:dashboard/",
    { scopes, errata: [CAMEL_CASE, PROJECT_ERRATUM] },
    (call) => {
      const dashboard = dashboardOf(call);
      checkTitle(call, dashboard);
      checkProjects(call, dashboard);
      const before = structuredClone(dashboard);
      updateDashboard(call.world, dashboard, call.body);
      keepRevision(call, before, "edit");
      return serialize(call, dashboard);
    },
  ),
  route("DELETE /organizations/:org/dashboards/:dashboard/", { scopes }, (call) => {
    const { all } = dashboards(call.world);
    all.splice(all.indexOf(dashboardOf(call)), 1);
    return reply(204);
  }),
];
