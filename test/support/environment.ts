import { dirname } from "node:path";

const toolFolders = ["node", "git", "sh"].map((tool) => dirname(Bun.which(tool) ?? "/usr/bin/."));

/** An environment built from scratch, in which only loopback can be reached. */
export function cleanEnvironment(home: string): Record<string, string> {
  return {
    PATH: [...new Set([...toolFolders, "/usr/bin", "/bin"])].join(":"),
    HOME: home,
    TZ: "UTC",
    LANG: "C.UTF-8",
    TERM: "xterm-256color",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_AUTHOR_NAME: "Sandbox",
    GIT_AUTHOR_EMAIL: "sandbox@example.com",
    GIT_COMMITTER_NAME: "Sandbox",
    GIT_COMMITTER_EMAIL: "sandbox@example.com",
    // The fixtures' remotes name real forges, and SSH heeds no proxy.
    GIT_ALLOW_PROTOCOL: "file",
    // Should a default such as sentry.io ever be used, the request ends at a closed loopback port.
    HTTPS_PROXY: "http://127.0.0.1:1",
    HTTP_PROXY: "http://127.0.0.1:1",
    NO_PROXY: "127.0.0.1,localhost",
  };
}
