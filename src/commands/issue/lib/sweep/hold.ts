/** Gives back what was held, and resolves once it is free. */
export type Release = () => Promise<void>;

/** Enters a lock or a queue that takes a callback, for a generator, which cannot yield from inside one. */
export function hold(within: (work: () => Promise<void>) => Promise<void>): Promise<Release> {
  return new Promise((entered, refused) => {
    const left: Promise<void> = within(
      () =>
        new Promise((leave) =>
          entered(() => {
            leave();
            return left;
          }),
        ),
    );
    left.catch(refused);
  });
}
