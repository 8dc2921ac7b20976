import * as z from "zod/mini";
import { countInput, defineTool, type Tool, textInput } from "../agent/tool.ts";
import { type Issue, listIssues } from "../api/issues.ts";
import { findDsn } from "../api/keys.ts";
import { createProject } from "../api/new-project.ts";
import { inOrg } from "../api/organizations.ts";
import { findProject, listProjects, slugOf, withProjectFilter } from "../api/projects.ts";
import { CliError } from "../base/errors.ts";
import { sleep } from "../base/host.ts";
import { delayFromEnv } from "../base/time.ts";
import type { Context } from "../command/context.ts";
import { type ProjectRef, resolveOrg } from "../resolve/scope.ts";
import { parseTime } from "../terminal/values.ts";
import type { Approve } from "./approvals.ts";
import type { SetupResult } from "./result.ts";

const USUAL_WAIT = 60;

/** What was done in Sentry, as recorded by the tools. The summary never relies on what the model says. */
export type Findings = Pick<SetupResult, "projects" | "event">;

/** The model can act on a hint too. */
function withHints(tool: Tool): Tool {
  const explain = (error: unknown) =>
    Promise.reject(
      error instanceof CliError && error.hint ? new Error(`${error.message}\n${error.hint}`) : error,
    );
  return { ...tool, run: (input, signal) => tool.run(input, signal).catch(explain) };
}

export function createSentryTools(
  context: Context,
  approve: Approve,
): { tools: Tool[]; findings(): Promise<Findings> } {
  const { api } = context;
  // Sentry may cut an event's time to the second.
  const since = Math.floor(context.now() / 1000) * 1000;
  const found: Findings = { projects: [], event: null };
  const org = z.optional(textInput("Slug of the organization, if the facts name none"));
  const orgOr = async (named: string | undefined) => named ?? resolveOrg(context, undefined);
  let expected = "";

  /** Only an event since this run began is proof: the project may have old ones. */
  async function lookForEvent({ org, project }: ProjectRef): Promise<Issue | undefined> {
    const { data } = await withProjectFilter(api, { org, projects: [project] }, (ids) =>
      listIssues(api, org, {
        project: ids,
        query: "",
        sort: "date",
        statsPeriod: "24h",
        groupStatsPeriod: "",
        limit: 25,
      }),
    );
    const issue = data.find(
      ({ lastSeen, title }) => parseTime(lastSeen ?? "") >= since && title.includes(expected),
    );
    if (issue)
      found.event = { issue: issue.shortId ?? issue.id, title: issue.title, url: issue.permalink ?? null };
    return issue;
  }

  const tools = [
    defineTool({
      name: "list_projects",
      description: "List the projects of the Sentry organization.",
      input: z.object({ org }),
      summary: () => "list Sentry projects",
      async run(input) {
        const org = await orgOr(input.org);
        const { data } = await inOrg(api, org, listProjects(api, org, { limit: 200 }));
        return (
          data.map(({ slug, platform }) => `${org}/${slug} (${platform ?? "no platform"})`).join("\n") ||
          "None."
        );
      },
    }),
    defineTool({
      name: "ensure_project",
      description: "Find the Sentry project of this name, or else create it, and get its DSN.",
      input: z.object({
        name: textInput("The slug of an existing project, or a name for a new one"),
        platform: textInput(
          "Sentry's id for the platform: node, node-express, javascript-nextjs, python-django, go…",
        ),
        team: z.optional(textInput("Slug of the team that owns a new project, if the user is in several")),
        org,
      }),
      summary: ({ name, platform, org, team }) =>
        `find or create project ${org ? `${org}/` : ""}${name} (${platform}${team ? `, team ${team}` : ""})`,
      async run({ name, platform, team, ...input }, signal) {
        const org = await orgOr(input.org);
        const wanted = slugOf(name);
        // Sentry would take digits for a project's id, and give a new project a random ending.
        if (/^\d*$/.test(wanted)) throw new Error("The name needs a Latin letter.");
        const [existing, knownDsn] = await Promise.all([
          findProject(api, org, wanted),
          findDsn(api, org, wanted),
        ]);
        if (!existing) await approve(`Create the project ${org}/${wanted} in Sentry?`, "new projects");
        signal.throwIfAborted();
        const { slug } =
          existing ?? (await inOrg(api, org, createProject(api, org, { name, platform, team }))).project;
        const dsn = knownDsn ?? (await findDsn(api, org, slug)) ?? null;
        if (!found.projects.some((each) => each.org === org && each.slug === slug))
          found.projects.push({ org, slug, created: !existing, dsn });
        if (!dsn)
          throw new Error(`${org}/${slug} has no active client key. The user can add one in its settings.`);
        return `${existing ? "Found" : "Created"} ${org}/${slug} on ${(await api.site()).url}.\nDSN: ${dsn}`;
      },
    }),
    defineTool({
      name: "wait_for_event",
      description: "Wait until a project has received an error since this setup began.",
      input: z.object({
        project: textInput("Slug of the project"),
        title: z.optional(textInput("Part of the test error's message, to tell it from other traffic")),
        seconds: countInput(`How long to wait; ${USUAL_WAIT} if left out`, 600),
        org,
      }),
      summary: ({ project }) => `wait for an event in ${project}`,
      async run({ project, title = "", seconds = USUAL_WAIT, ...input }, signal) {
        const org =
          input.org ?? found.projects.find(({ slug }) => slug === project)?.org ?? (await orgOr(undefined));
        const deadline = context.now() + seconds * 1000;
        expected = title;
        for (;;) {
          const issue = await lookForEvent({ org, project });
          // The title is left out: anyone with the DSN can write one, and this agent has a shell.
          if (issue) return `An event arrived, as the issue ${issue.shortId ?? issue.id}.`;
          if (context.now() >= deadline) throw new Error(`No event arrived in ${seconds} s.`);
          await sleep(delayFromEnv(context.env, "SENTRY_POLL_INTERVAL", 2000), signal);
        }
      },
    }),
  ];

  return {
    tools: tools.map(withHints),
    async findings() {
      // The user may have run the app since the model last looked. A failure here must not cost the summary.
      if (!found.event)
        await Promise.allSettled(found.projects.map(({ org, slug }) => lookForEvent({ org, project: slug })));
      return found;
    },
  };
}
