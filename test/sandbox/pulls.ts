// What the stand-ins for GitHub and GitLab share: requests, what people do to them, and paged lists.

/** A member may read, and is no stranger to `author_association`, but may not push. */
export const PEOPLE = { maintainer: 11, member: 12, stranger: 13, bot: 14 };

type Review = {
  by: keyof typeof PEOPLE;
  text: string;
  path?: string;
  line?: number;
  /** What an earlier `review` returned. */
  replyTo?: object;
  /** `chat` is plain conversation, and `settled` is dismissed on GitHub and resolved on GitLab. */
  as?: "approval" | "chat" | "settled" | "resolved";
};
/** Without a `log`, it has expired. It is `elsewhere` if another service (GitHub) or a child pipeline (GitLab) ran it. */
type Check = { name: string; log?: string; mayFail?: boolean; elsewhere?: boolean };

/** Runs git in a bare repository. */
export type Remote = ((...args: string[]) => string) & { folder: string };

/** What a stand-in takes, to know and to merge the branches of a real remote. */
export function branchesOf(remote: Remote) {
  const tipOf = (branch: string) => remote("for-each-ref", "--format=%(objectname)", `refs/heads/${branch}`);
  function land(commit: string, into: string) {
    const tree = remote("merge-tree", "--write-tree", into, commit);
    const merge = remote("commit-tree", tree, "-p", into, "-p", commit, "-m", "Merge a request");
    remote("update-ref", `refs/heads/${into}`, merge);
  }
  return [tipOf, land] as const;
}

/** `tipOf` gives the commit of a branch of the remote, if it is there; `land` merges a commit into a branch. */
export function createPulls(
  tipOf: (branch: string) => string,
  land?: (commit: string, into: string) => void,
) {
  const pulls = [];
  let ticks = 0;
  /** An id, and a time that is later than all before it. */
  const next = () => ({ id: 1000 + ++ticks, at: new Date(Date.UTC(2026, 0, 1, 0, 0, ticks)).toISOString() });

  /** The request, once it has caught up with its branch. `versions` has each head that it had, newest first. */
  function pullAt(number: number) {
    const pull = pulls[number - 1];
    const tip = pull?.state === "open" && tipOf(pull.headRefName);
    if (tip && String(tip) !== pull.versions[0]?.head)
      pull.versions.unshift({ ...next(), head: String(tip) });
    return pull;
  }

  function add(list: "reviews" | "checks", number: number, given: object) {
    const pull = pullAt(number);
    pull[list].push({ ...given, ...next(), head: pull.head });
    return pull[list].at(-1);
  }

  function open(fields: { headRefName: string; baseRefName: string }, urlOf: (number: number) => string) {
    const number = pulls.length + 1;
    const fresh = { number, url: urlOf(number), state: "open", versions: [], reviews: [], checks: [] };
    const head = { get: () => pullAt(number).versions[0].head };
    pulls.push(Object.defineProperty({ ...fields, ...fresh }, "head", head));
    return pullAt(number);
  }

  const controls = {
    pulls,
    /** The message with which the next requests are refused. */
    refusal: undefined as string | undefined,
    /** Each call's method and path. */
    calls: [] as string[],
    close(number: number) {
      pullAt(number).state = "closed";
    },
    merge(number: number) {
      const pull = pullAt(number);
      land(pull.head, pull.baseRefName);
      pull.state = "merged";
    },
    review: (number: number, review: Review) => add("reviews", number, review),
    failCheck: (number: number, check: Check) => add("checks", number, check),
  };
  return { controls, open, pullAt };
}

/** One page of a list, with the `Link` header of both forges. */
export function paged(
  url: URL,
  usualSize: number,
  items: unknown[],
  wrap = (page: unknown[]): unknown => page,
) {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? usualSize), 100);
  const page = Number(url.searchParams.get("page") ?? 1);
  const link = (to: number, rel: string) => {
    const other = new URL(url);
    other.searchParams.set("page", String(to));
    return `<${other}>; rel="${rel}"`;
  };
  const links = [...(page * size < items.length ? [link(page + 1, "next")] : []), link(1, "first")];
  const body = wrap(items.slice((page - 1) * size, page * size));
  return Response.json(body, { headers: { link: links.join(", ") } });
}

/** Answers by the first pattern that is the whole of `path`, and hands it the pattern's groups. */
export function route(path: string, routes: Record<string, (...groups: string[]) => unknown>) {
  for (const [pattern, answer] of Object.entries(routes)) {
    const match = new RegExp(`^${pattern}$`).exec(path);
    if (match) return answer(...match.slice(1));
  }
  return undefined;
}
