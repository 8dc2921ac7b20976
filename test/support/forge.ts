// A backlog whose remote is a real repository, with the real `gh` before a stand-in for GitHub.
import { test } from "bun:test";
import { startGitHub } from "../sandbox/github.ts";
import { createSweepRig } from "./backlog.ts";
import type { Files } from "./scratch.ts";

export const withGh = test.skipIf(!Bun.which("gh"));

export function onGitHub(count: number, files: Files = {}) {
  const rig = createSweepRig(count, files);
  const remote = rig.addRemote("git@github.localhost:acme/shop.git");
  const github = startGitHub((name) => remote("branch", "--list", name) !== "");
  Object.assign(rig.env, github.env);
  rig.answer();
  return { rig, remote, github };
}
