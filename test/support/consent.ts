// Who allowed Seer to publish. A request has consent only if it came while a call that had some was running.
import { settle } from "../sandbox/seer/run.ts";
import { seer } from "../sandbox/seer/state.ts";
import { slice, type World } from "../sandbox/world.ts";

const calls = slice(() => [] as Array<{ from: number; to: number; consents(): boolean }>);

/** A prompt about publishing as it stays on the screen, once it has been answered with a yes. */
const YES_AT_A_PROMPT = /◇[^◇◆]*(\n│ +(Apply it and o|O)pen a pull request|Go on with it\?\n│ +Yes)\n/;

export const saidYes = (screen: string) => YES_AT_A_PROMPT.test(screen);

/** Notes a call of the CLI, the library or a tool, which has just begun. `consents` is asked once the test is over. */
export function noteCall<T>(world: World, ended: Promise<T>, consents: () => boolean): Promise<T> {
  const call = { from: performance.now(), to: Number.POSITIVE_INFINITY, consents };
  calls(world).push(call);
  return ended.finally(() => {
    call.to = performance.now();
  });
}

/** Runs go to their end first, as Sentry's hook also acts after the command has exited. */
export function unaskedPublications(world: World): string[] {
  const { runs, published } = seer(world);
  for (const run of runs) settle(run);
  const hadConsent = (time: number) =>
    calls(world).some(({ from, to, consents }) => from <= time && time <= to && consents());
  return published
    .filter(({ askedAt }) => askedAt !== undefined && !hadConsent(askedAt))
    .map(({ what }) => `${what}, without --pr or a yes at a prompt`);
}
