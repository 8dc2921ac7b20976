import * as z from "zod/mini";
import { Detector, Workflow } from "../../../lib/api/alerts.ts";
import { maybeNumber, maybeString, number, string } from "../../../lib/base/schema.ts";

export const IssueRule = z.extend(Workflow, {
  org: string,
  project: z.nullable(string),
  projects: z.array(string),
  ownerName: maybeString,
  url: string,
});
export type IssueRule = z.output<typeof IssueRule>;

export const MetricRule = z.object({
  id: string,
  name: maybeString,
  /** 0 if it is enabled, and 1 if not. */
  status: number,
  query: maybeString,
  aggregate: maybeString,
  dataset: maybeString,
  /** In minutes. */
  timeWindow: maybeNumber,
  environment: maybeString,
  owner: maybeString,
  ownerName: maybeString,
  projects: z.array(string),
  dateCreated: maybeString,
  config: Detector.shape.config,
  conditionGroup: Detector.shape.conditionGroup,
  workflowIds: z.array(string),
});
export type MetricRule = z.output<typeof MetricRule>;

export const MetricRuleDetails = z.extend(MetricRule, {
  org: string,
  url: string,
  workflows: z.array(Workflow),
  /** The attached workflows that could not be read. */
  workflowErrors: z.array(z.object({ id: string, message: string })),
});
export type MetricRuleDetails = z.output<typeof MetricRuleDetails>;

/** One store holds spans, logs and metrics, so the type of event names the dataset as `explore` does. */
const DATASETS = new Map([
  ["events", "errors"],
  ["events_analytics_platform", "spans"],
  ["trace_item_log", "logs"],
  ["trace_item_metric", "metrics"],
]);

export function toMetricRule(detector: Detector, slugOf: (id: string) => string): MetricRule {
  const { id, name, enabled, owner, projectId, dateCreated, config, conditionGroup, workflowIds } = detector;
  const [source] = detector.dataSources;
  const { query, aggregate, dataset, timeWindow, environment, eventTypes } =
    source?.queryObj?.snubaQuery ?? source ?? {};
  return {
    id,
    name: name ?? null,
    status: enabled === false ? 1 : 0,
    query: query ?? null,
    aggregate: aggregate ?? null,
    dataset: DATASETS.get(eventTypes?.[0] ?? "") ?? DATASETS.get(dataset ?? "") ?? dataset ?? null,
    timeWindow: timeWindow ? timeWindow / 60 : null,
    environment: environment ?? null,
    owner: owner ? `${owner.type}:${owner.id}` : null,
    ownerName: owner?.name ?? null,
    projects: projectId ? [slugOf(projectId)] : [],
    dateCreated,
    config,
    conditionGroup,
    workflowIds,
  };
}
