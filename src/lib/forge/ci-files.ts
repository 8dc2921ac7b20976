import { Minimatch } from "minimatch";
import { type GitHost, readBlobs } from "../git/run.ts";

const FOLDERS =
  /^(\.github\/(workflows|actions)|\.(gitea|forgejo)\/(workflows|actions)|\.(gitlab|circleci|buildkite|woodpecker|teamcity|tekton|semaphore|azure-pipelines|azuredevops|pipelines|ci))\//i;
const FILES =
  /(^|\/)(Jenkinsfile[^/]*|([^/]*\.gitlab-ci|bitbucket-pipelines|\.?azure-pipelines[^/]*|\.travis|\.drone|\.woodpecker|\.cirrus|\.?appveyor|cloudbuild|buildspec|bitrise|codemagic|action)\.ya?ml)$/i;
/** These can include files from anywhere in the repository. */
const INCLUDING = [".gitlab-ci.yml", "azure-pipelines.yml"];
/** Such a key, with the lines that are indented under it. */
const INCLUSION = /^( *)(?:- )?(?:include|template):.*(?:\r?\n(?:\1(?: |- ).*)?$)*/gm;

/** Whether a CI service takes its orders from a file of this name. */
export function configuresCi(path: string): boolean {
  return FOLDERS.test(path) || FILES.test(path);
}

/** The YAML files, or patterns for them, that those include at a commit, and that these include in turn. */
async function includedAt(host: GitHost, root: string, commit: string): Promise<string[]> {
  const named = new Set(INCLUDING);
  for (const path of named) {
    const [blob] = await readBlobs(host, root, [`${commit}:${path}`]);
    const inclusions = blob?.toString().match(INCLUSION)?.join("\n");
    for (const each of inclusions?.match(/(?<![\w./*-])[\w./*-]+\.ya?ml\b/g) ?? [])
      named.add(each.replace(/^\.?\//, ""));
  }
  return [...named];
}

/** Those of a commit's files that configure CI. Pushing one is enough to have it run, with the secrets. */
export async function ciFilesAmong(
  host: GitHost,
  root: string,
  commit: string,
  paths: readonly string[],
): Promise<string[]> {
  const included = paths.some((path) => /\.ya?ml$/.test(path)) ? await includedAt(host, root, commit) : [];
  // To GitLab, `**.yml` reaches into folders.
  const patterns = included.map((each) => new Minimatch(each.replace(/\*\*(?!\/)/, "**/*"), { dot: true }));
  return paths.filter((path) => configuresCi(path) || patterns.some((pattern) => pattern.match(path)));
}
