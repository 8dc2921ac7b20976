import type { Repo } from "../../../lib/api/repos.ts";
import type { Page } from "../../../lib/base/schema.ts";
import { type InOrg, orgColumn } from "../../../lib/resolve/listing.ts";
import { formatTable } from "../../../lib/terminal/table.ts";
import type { View } from "../../../lib/terminal/view.ts";

export function formatRepos({ data }: Page<InOrg<Repo>>, view: View): string {
  if (data.length === 0)
    return "No repositories found. Connect them in Sentry, under Settings > Integrations.";
  const status = (text: string) => (text === "active" ? text : view.style.yellow(text));
  return formatTable(
    data,
    [
      ...orgColumn(data),
      { title: "REPOSITORY", cell: ({ name }) => view.style.bold(name), shrinkTo: 30 },
      { title: "PROVIDER", cell: ({ provider }) => provider?.name, drop: 2 },
      { title: "STATUS", cell: (repo) => status(repo.status ?? "") },
      { title: "URL", cell: ({ url }) => url, drop: 1 },
    ],
    view,
  );
}
