/** The ids that Sentry takes for a new project. It has no endpoint that lists them, and adds more over time. */
const FRAMEWORKS = {
  apple: `ios macos`,
  dotnet: `aspnet aspnetcore awslambda gcpfunctions maui uwp winforms wpf xamarin`,
  go: `echo fasthttp fiber gin http iris martini negroni`,
  java: `log4j2 logback spring spring-boot`,
  javascript: `angular astro ember gatsby nextjs nuxt react react-router remix solid solidstart svelte
    sveltekit tanstackstart-react vue`,
  native: `qt`,
  node: `awslambda azurefunctions cloudflare-pages cloudflare-workers connect eve express fastify
    flue gcpfunctions hapi hono koa mastra nestjs`,
  php: `laravel symfony`,
  python: `aiohttp asgi awslambda bottle celery chalice django falcon fastapi flask gcpfunctions
    pylons pymongo pyramid quart rq sanic serverless starlette tornado tryton wsgi`,
  ruby: `rack rails`,
};

const ON_THEIR_OWN = `android bun capacitor cordova dart deno electron elixir flutter godot ionic kotlin
  minidump nintendo-switch other playstation powershell react-native rust unity unreal
  xbox`;

export const PLATFORMS = [
  ...ON_THEIR_OWN.split(/\s+/),
  ...Object.entries(FRAMEWORKS).flatMap(([language, names]) => [
    language,
    ...names.split(/\s+/).map((name) => `${language}-${name}`),
  ]),
].sort();
