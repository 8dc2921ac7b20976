// An app that hangs is stuck in one thread because of another, which its locks lead to.

import { type Fields, fieldsOf, recordsOf, textOf } from "./entries.ts";

const [HELD, BLOCKED] = [1, 8];

export const rawFramesOf = (holder: Fields | undefined) => recordsOf(fieldsOf(holder?.stacktrace).frames);

export const threadName = ({ name, id }: Fields) => textOf(name) || textOf(id);

/** A thread lists its locks, and so does each frame that took one. */
function locksOf(thread: Fields, type: number): Fields[] {
  const all = [...Object.values(fieldsOf(thread.heldLocks)), ...rawFramesOf(thread).map(({ lock }) => lock)];
  const locks = recordsOf(all).filter((lock) => lock.type === type);
  return [...new Map(locks.map((lock) => [lock.address, lock])).values()];
}

function lockName({ package_name, class_name, address }: Fields): string {
  const type = [package_name, class_name].map(textOf).filter(Boolean).join(".");
  return `${type || "the lock"} ${textOf(address)}`.trim();
}

function holderOf(lock: Fields, threads: readonly Fields[]): Fields | undefined {
  return (
    threads.find(({ id }) => textOf(id) && textOf(id) === textOf(lock.thread_id)) ??
    threads.find((thread) => locksOf(thread, HELD).some(({ address }) => address === lock.address))
  );
}

/** As in "BLOCKED, waits for com.shop.Cart 0x0d3a, held by sync". */
export function stateOf(thread: Fields, threads: readonly Fields[]): string {
  const waits = locksOf(thread, BLOCKED).map((lock) => {
    const holder = holderOf(lock, threads);
    return `waits for ${lockName(lock)}${holder ? `, held by ${threadName(holder)}` : ""}`;
  });
  const holds = locksOf(thread, HELD).map((lock) => `holds ${lockName(lock)}`);
  return [textOf(thread.state), ...waits, ...holds].filter(Boolean).join(", ");
}

/** The threads that this one waits for, and those that they wait for. */
export function blockersOf(thread: Fields, threads: readonly Fields[]): Fields[] {
  const chain = new Set([thread]);
  for (const waiting of chain) {
    for (const lock of locksOf(waiting, BLOCKED)) chain.add(holderOf(lock, threads) ?? thread);
  }
  return [...chain].slice(1);
}
