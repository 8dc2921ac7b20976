// What SDKs send to a DSN, and how Sentry turns an error in it into an issue.
import { addIssue, issues } from "./issues.ts";
import { type Project, slice, type World } from "./world.ts";

/** `payload` is parsed where it is JSON. */
type Item = { type: string; payload };
export type Envelope = { project: string; header; items: Item[] };

/** Every envelope that was accepted, oldest first. */
export const envelopes = slice((): Envelope[] => []);

/** A header line, then for each item a header line and a payload: `length` bytes, or else one line. */
export function parseEnvelope(bytes: Buffer): Omit<Envelope, "project"> {
  let offset = 0;
  const take = (length?: number) => {
    const newline = bytes.indexOf("\n", offset);
    const end = length === undefined ? (newline < 0 ? bytes.length : newline) : offset + length;
    const text = bytes.toString("utf8", offset, end);
    offset = end + 1;
    return text;
  };
  const header = JSON.parse(take());
  const items: Item[] = [];
  while (offset < bytes.length) {
    const { type, length } = JSON.parse(take());
    const text = take(length);
    items.push({ type, payload: type === "attachment" ? text : JSON.parse(text) });
  }
  return { header, items };
}

function storedFrame(frame) {
  const before = frame.pre_context ?? [];
  const lines =
    frame.context_line === undefined ? [] : [...before, frame.context_line, ...frame.post_context];
  return {
    filename: frame.filename,
    absPath: frame.abs_path ?? frame.filename,
    function: frame.function,
    module: frame.module,
    lineNo: frame.lineno,
    colNo: frame.colno,
    inApp: frame.in_app ?? false,
    context: lines.map((line, index) => [frame.lineno - before.length + index, line]),
  };
}

/** The API serves an event in another shape than the one in which it was sent. */
function storedEvent(event) {
  const exceptions = event.exception?.values?.map(({ stacktrace, ...exception }) => ({
    ...exception,
    stacktrace: stacktrace ? { frames: stacktrace.frames.map(storedFrame) } : null,
  }));
  const breadcrumbs = event.breadcrumbs ?? [];
  const entries = [
    event.message && { type: "message", data: { formatted: event.message } },
    exceptions && { type: "exception", data: { values: exceptions } },
    breadcrumbs.length > 0 && {
      type: "breadcrumbs",
      data: {
        values: breadcrumbs.map((crumb) => ({
          ...crumb,
          timestamp: new Date(crumb.timestamp * 1000).toISOString(),
        })),
      },
    },
  ];
  const tags = { environment: event.environment, level: event.level, ...event.tags };
  return {
    eventID: event.event_id,
    dateCreated: new Date().toISOString(),
    tags: Object.entries(tags).flatMap(([key, value]) => (value ? [{ key, value: String(value) }] : [])),
    contexts: event.contexts ?? {},
    entries: entries.filter(Boolean),
  };
}

/** Events with the same title are one issue. */
export function recordError(world: World, project: Project, event): void {
  const exception = event.exception?.values?.at(-1);
  const title = exception ? `${exception.type}: ${exception.value}` : (event.message ?? "<unlabeled event>");
  const now = new Date().toISOString();
  const own = issues(world).filter((each) => each.org === project.org && each.project === project.slug);
  const known = own.find((each) => each.title === title);
  project.firstEvent ??= now;
  if (known) {
    known.lastSeen = now;
    known.events.unshift(storedEvent(event));
    return;
  }
  addIssue(world, {
    id: String(9_000_000 + issues(world).length),
    shortId: `${project.slug.toUpperCase()}-${own.length + 1}`,
    org: project.org,
    project: project.slug,
    title,
    culprit: exception?.stacktrace?.frames.findLast((frame) => frame.in_app)?.function,
    firstSeen: now,
    lastSeen: now,
    events: [storedEvent(event)],
  });
}
