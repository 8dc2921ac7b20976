const FOLDERS =
  /^(\.github\/(workflows|actions)|\.(gitea|forgejo)\/(workflows|actions)|\.(gitlab|circleci|buildkite|woodpecker|teamcity|tekton|semaphore|azure-pipelines|azuredevops|pipelines|ci))\//i;
const FILES =
  /(^|\/)(Jenkinsfile[^/]*|([^/]*\.gitlab-ci|bitbucket-pipelines|\.?azure-pipelines[^/]*|\.travis|\.drone|\.woodpecker|\.cirrus|\.?appveyor|cloudbuild|buildspec|bitrise|codemagic|action)\.ya?ml)$/i;

/** Whether a CI service takes its orders from this file. Pushing it is enough to have it run, with the secrets. */
export function configuresCi(path: string): boolean {
  return FOLDERS.test(path) || FILES.test(path);
}
