import * as z from "zod/mini";
import type { Committer } from "../api/events.ts";
import { string } from "../base/schema.ts";

export const Commit = z.object({ id: string, author: string, date: string, subject: string });
export type Commit = z.output<typeof Commit>;

export function suspectsOf(committers: readonly Committer[]): Commit[] {
  return committers.flatMap(({ author, commits }) =>
    commits.map(({ id, message, dateCreated, pullRequest }) => ({
      id,
      author: author?.name ?? author?.email ?? "",
      date: dateCreated?.slice(0, 10) ?? "",
      subject: [message?.split("\n")[0], pullRequest?.externalUrl && `(${pullRequest.externalUrl})`]
        .filter(Boolean)
        .join(" "),
    })),
  );
}

export function describeCommit({ id, author, date, subject }: Commit): string {
  return [id.slice(0, 10), subject, (author || date) && `(${[author, date].filter(Boolean).join(", ")})`]
    .filter(Boolean)
    .join(" ");
}
