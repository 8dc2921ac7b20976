import { CREATED, repos } from "../organizations.ts";
import { notFound, ORG_READ, PER_PAGE_ERRATUM, paginate, route } from "../route.ts";

export default [
  route(
    "GET /organizations/:org/repos/:repo/commits/",
    { scopes: ORG_READ, errata: [PER_PAGE_ERRATUM] },
    (call) => {
      const repo = repos(call.world).find(({ id, org }) => id === call.params.repo && org === call.org.slug);
      if (!repo) throw notFound();
      const commit = { message: null, dateCreated: CREATED, pullRequest: null, suspectCommitType: "" };
      return paginate(
        call,
        repo.commits.map((id) => ({ id, ...commit })),
      );
    },
  ),
];
