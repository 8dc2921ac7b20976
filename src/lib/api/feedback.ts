// Feedback is an issue of its own category. Anyone on the web can write its text and its sender.
import * as z from "zod/mini";
import { maybe, maybeString, type Page } from "../base/schema.ts";
import type { Api } from "./api.ts";
import { Issue, listIssues } from "./issues.ts";
import { parseRows } from "./paging.ts";

export const Feedback = z.extend(Issue, {
  metadata: maybe(
    z.looseObject({
      message: maybeString,
      value: maybeString,
      name: maybeString,
      contact_email: maybeString,
    }),
  ),
});
export type Feedback = z.output<typeof Feedback>;

/** The status of the issues in each mailbox. */
export const MAILBOXES = { unresolved: "unresolved", resolved: "resolved", spam: "ignored" } as const;
export type Mailbox = keyof typeof MAILBOXES;

export const isFeedback = ({ issueCategory }: Issue) => issueCategory === "feedback";

export async function listFeedback(
  api: Api,
  org: string,
  { mailbox, query, ...search }: Parameters<typeof listIssues>[2] & { mailbox: Mailbox | "all" },
): Promise<Page<Feedback>> {
  const status = mailbox !== "all" && `status:${MAILBOXES[mailbox]}`;
  const terms = ["issue.category:feedback", status, query?.trim()].filter(Boolean).join(" ");
  const page = await listIssues(api, org, { ...search, query: terms, sort: "date" });
  // A server that does not know the category may answer with errors.
  return { ...page, data: parseRows(api, page.data.filter(isFeedback), Feedback) };
}
