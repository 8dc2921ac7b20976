import { CliError } from "../../lib/base/errors.ts";
import { buildCommand } from "../../lib/command/command.ts";
import { text, toggle } from "../../lib/command/parameters.ts";
import { resolveProject } from "../../lib/resolve/scope.ts";
import { listArtifacts } from "./lib/bundle.ts";
import { directoryArg, selectionFlags, Upload } from "./lib/declarations.ts";
import { readBuild, writeBuild } from "./lib/inject.ts";
import { uploadBundle, warnOfGaps } from "./lib/upload.ts";
import { formatUpload } from "./lib/view.ts";

export default buildCommand({
  brief: "Inject debug ids, then upload scripts and their maps",
  description:
    "Run it after the build and before deploying, since it changes the scripts. An organization token is enough.",
  examples: [
    "sentry sourcemap upload dist",
    "sentry sourcemap upload dist --project acme/web --release 2.4.0",
  ],
  access: "write",
  args: [directoryArg],
  flags: {
    release: text({ brief: "Release that the files belong to", placeholder: "version" }),
    dist: text({ brief: "Which build of that release they are", placeholder: "name" }),
    urlPrefix: text({
      brief: "Where the folder is served; ~ is any host",
      placeholder: "url",
      default: "~/",
    }),
    stripPrefix: text({ brief: "Leave this folder out of the URLs", placeholder: "folder" }),
    stripCommonPrefix: toggle({ brief: "Leave out the folders that all files share" }),
    noRewrite: toggle({ brief: "Upload the files as they are, without injecting" }),
    wait: toggle({ brief: "Wait until Sentry has processed the upload" }),
    ...selectionFlags,
  },
  output: {
    schema: Upload,
    human: formatUpload,
  },
  async run(context, flags, directory) {
    // A variable that CI left unset arrives as an empty value.
    const [release, dist] = [flags.release || undefined, flags.dist || undefined];
    if (dist && !release) throw new CliError("usage", "--dist names a build of a release.", "Add --release.");
    const build = await readBuild(context, directory, { ...flags, inject: !flags.noRewrite });
    const { org, project } = await resolveProject(context, undefined);
    writeBuild(build);
    warnOfGaps(context, build, release);

    const destination = { org, project, release, dist };
    const artifacts = listArtifacts(build, flags);
    const receipt = await uploadBundle(context, artifacts, destination, flags);
    const files = artifacts.map(({ url, type, headers }) => ({
      url,
      type,
      debugId: headers["debug-id"] ?? null,
    }));
    const { unmapped, root } = build;
    return {
      data: { ...destination, filesUploaded: files.length, ...receipt, files, unmapped, directory: root },
    };
  },
});
