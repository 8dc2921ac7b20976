import { monitors } from "../monitors.ts";
import { serializeProject } from "../organizations.ts";
import {
  type Call,
  notFound,
  ORG_READ,
  PER_PAGE_ERRATUM,
  PROJECT_READ,
  paginate,
  route,
  selectedProjects,
} from "../route.ts";

const errata = [
  PER_PAGE_ERRATUM,
  {
    finding: /^answer\/\*\/(environments|owner) must be object/,
    reason: "The first is an array, the second may be null.",
  },
  { finding: /^answer\/\*\/config\/schedule/, reason: "An interval is a number and a unit." },
];

function serializeMonitor(call: Call, { org, project, checkIns, ...monitor }) {
  const owner = call.world.projects.find((each) => each.org === org && each.slug === project);
  const environments = [...Map.groupBy(checkIns, ({ environment }) => environment)].map(([name, own]) => ({
    ...{ name, isMuted: false, dateCreated: own.at(-1).date, lastCheckIn: own[0].date, activeIncident: null },
    status: own.find(({ status }) => status !== "in_progress")?.status ?? "active",
  }));
  const shown = { isInternal: false, isPublic: false, avatar: {}, color: "#3f70bf", status: "active" };
  return {
    ...monitor,
    isUpserting: true,
    owner: null,
    environments,
    project: { ...serializeProject(call, owner), ...shown },
  };
}

export default [
  route("GET /organizations/:org/monitors/", { scopes: [...ORG_READ, "alerts:read"], errata }, (call) => {
    const projects = selectedProjects(call);
    const rows = monitors(call.world).filter((each) =>
      projects.some(({ org, slug }) => org === each.org && slug === each.project),
    );
    return paginate(
      call,
      rows.map((monitor) => serializeMonitor(call, monitor)),
    );
  }),

  route(
    "GET /organizations/:org/monitors/:monitor/checkins/",
    { scopes: [...PROJECT_READ, "alerts:read"], errata },
    (call) => {
      const monitor = monitors(call.world).find(
        ({ org, id, slug }) => org === call.org.slug && [id, slug].includes(call.params.monitor),
      );
      if (!monitor) throw notFound();
      const dates = [
        "dateCreated",
        "dateAdded",
        "dateUpdated",
        "dateInProgress",
        "dateClock",
        "expectedTime",
      ];
      const rows = monitor.checkIns.map(({ date, ...checkIn }) => ({
        ...checkIn,
        ...Object.fromEntries(dates.map((key) => [key, date])),
        monitorConfig: monitor.config,
      }));
      return paginate(call, rows);
    },
  ),
];
