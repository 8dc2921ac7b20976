// Whether a file starts a Sentry SDK, in any language and under any name that it was imported by.

const COMMENT = /^[ \t]*(\/\/|#|\/?\*|<!--).*/gm;

const BY_ITS_OWN_NAME =
  /\bsentry[\w/-]*(["']\))?(\.|::|\\| )(init\w*|start(WithConfigureOptions|WithOptions)?)\s*[({:]|\bsentry\w*\.init\b|\b(Use|Add)Sentry\(/i;
/** Spring, Android, Laravel, Symfony, .NET and Elixir start it from their configuration. */
const BY_CONFIGURATION = /\bsentry\.dsn\s*["=:]|^\W*(config :)?sentry\W*\n\W*dsn\b/im;
const CONFIGURATION_FILE = /(^|\/)config\/(.*\/)?sentry\.(php|ya?ml)$/;

/** The part of an import from Sentry that gives names. */
const IMPORTS = [
  /\b(?:import|const|let|var)\s+(\{[^{}]*\}|[\w$* ]+?)\s*(?:from|=\s*(?:require|await import)\()\s*["'][^"'\n]*sentry/g,
  /\bfrom sentry\w* import (\([^()]*\)|.*)/g,
  /\bimport sentry\w* as (\w+)/g,
  /(\w+) "[^"\n]*\/sentry-go"/g,
];

function callsImportedInit(code: string): boolean {
  const bindings = IMPORTS.flatMap((pattern) => [...code.matchAll(pattern)]).flatMap(([, names = ""]) =>
    names.split(","),
  );
  return bindings.some((binding) => {
    const words = binding.match(/\w+/g) ?? [];
    const call = words[0] === "init" ? "" : "\\.[iI]nit";
    return words.length > 0 && new RegExp(`(?<![\\w.])${words.at(-1)}${call}\\s*\\(`).test(code);
  });
}

export function initialisesSentry(file: string, text: string): boolean {
  if (CONFIGURATION_FILE.test(file)) return true;
  if (!/sentry/i.test(text)) return false;
  const code = text.replace(COMMENT, "");
  return BY_ITS_OWN_NAME.test(code) || BY_CONFIGURATION.test(code) || callsImportedInit(code);
}
