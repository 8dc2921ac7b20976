// How Sentry reads the issues that a commit's message says it fixes.

export const isSkipped = (message: string) => message.includes("#skipsentry");

/** Links become their labels first. Every short id in the run of words after the keyword counts, across lines. */
export function linkedShortIds(message: string): string[] {
  if (isSkipped(message)) return [];
  const text = message.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
  const runs = text.matchAll(/\b(?:fix|fixes|fixed|close[sd]?|resolve[sd]?):?\s+([\w\s,-]+)/gi);
  const words = [...runs].flatMap(([, run]) => run.toUpperCase().split(/[\s,]+/));
  return [...new Set(words.filter((word) => /^[\w-]+-[A-Z\d]+$/.test(word)))];
}
