// The parts of an event that the API serves as `entries`. SDKs send snake case, and leave out what the API gives as null.

/** A list is sent bare or under `values`. */
const valuesOf = (list) => (Array.isArray(list) ? list : (list?.values ?? [])).filter(Boolean);

/** A mapping is sent as an object or as pairs. */
export const pairsOf = (mapping): Array<[string, unknown]> =>
  Array.isArray(mapping) ? mapping : Object.entries(mapping ?? {});

/** A time is sent in seconds or as text, which is UTC unless it says otherwise. */
export function isoTime(time: number | string | undefined): string {
  if (typeof time !== "string") return new Date(time ? time * 1000 : Date.now()).toISOString();
  return new Date(/(Z|[+-]\d\d:?\d\d)$/.test(time) ? time : `${time}Z`).toISOString();
}

function frameOf(frame) {
  const before = frame.pre_context ?? [];
  const hasLines = typeof frame.context_line === "string" && frame.lineno;
  const lines = hasLines ? [...before, frame.context_line, ...(frame.post_context ?? [])] : [];
  return {
    filename: frame.filename ?? frame.abs_path ?? null,
    absPath: frame.abs_path ?? frame.filename ?? null,
    module: frame.module ?? null,
    package: frame.package ?? null,
    platform: frame.platform ?? null,
    instructionAddr: frame.instruction_addr ?? null,
    symbolAddr: frame.symbol_addr ?? null,
    function: frame.function === "?" ? null : (frame.function ?? null),
    rawFunction: frame.raw_function ?? null,
    symbol: frame.symbol ?? null,
    // Ruby sends null for the lines beyond a file's ends.
    context: lines
      .map((line, index) => [frame.lineno - before.length + index, line ?? ""])
      .filter(([number]) => number > 0),
    lineNo: frame.lineno ?? null,
    colNo: frame.colno ?? null,
    inApp: frame.in_app ?? false,
    trust: null,
    errors: null,
    lock: frame.lock ?? null,
    vars: frame.vars ?? null,
  };
}

function stacktraceOf(stacktrace) {
  if (!stacktrace?.frames?.length) return null;
  const frames = stacktrace.frames.map(frameOf);
  return {
    frames,
    framesOmitted: stacktrace.frames_omitted ?? null,
    registers: stacktrace.registers ?? null,
    hasSystemFrames: new Set(frames.map(({ inApp }) => inApp)).size > 1,
  };
}

/** The keys of `mechanism` stay as they were sent. */
function exceptionsOf({ exception }) {
  const values = valuesOf(exception).map((each) => ({
    type: each.type ?? null,
    value: each.value ?? null,
    mechanism: each.mechanism ?? null,
    threadId: each.thread_id ?? null,
    module: each.module ?? null,
    stacktrace: stacktraceOf(each.stacktrace),
    rawStacktrace: null,
  }));
  const hasSystemFrames = values.some(({ stacktrace }) => stacktrace?.hasSystemFrames);
  return values.length > 0 && { values, hasSystemFrames, excOmitted: null };
}

function threadsOf({ threads }) {
  const values = valuesOf(threads).map((thread) => ({
    id: thread.id ?? null,
    current: thread.current ?? false,
    crashed: thread.crashed ?? false,
    name: thread.name ?? null,
    state: thread.state ?? null,
    heldLocks: thread.held_locks ?? null,
    stacktrace: stacktraceOf(thread.stacktrace),
    rawStacktrace: null,
  }));
  return values.length > 0 && { values };
}

function breadcrumbsOf({ breadcrumbs }) {
  const values = valuesOf(breadcrumbs).map((crumb) => ({
    type: crumb.type ?? "default",
    timestamp: isoTime(crumb.timestamp),
    level: crumb.level === "log" ? "info" : (crumb.level ?? "info"),
    message: crumb.message || null,
    category: crumb.category ?? null,
    data: pairsOf(crumb.data).length > 0 ? crumb.data : null,
    event_id: crumb.event_id ?? null,
  }));
  return values.length > 0 && { values };
}

/** Python's logging sends a template and its parameters, and leaves the formatting to the server. */
export function messageOf({ logentry, message }) {
  const sent = logentry ?? message;
  if (typeof sent === "string") return sent && { formatted: sent };
  if (!sent?.formatted && !sent?.message) return undefined;
  const params = [sent.params ?? []].flat();
  const formatted = sent.formatted ?? sent.message.replace(/%[sdr]/g, (mark) => params.shift() ?? mark);
  return formatted === sent.message ? { formatted } : { ...sent, formatted };
}

/** A body that was sent as text is parsed, if it is JSON or a form. */
function bodyOf(data) {
  if (typeof data !== "string")
    return { data: data ?? null, inferredContentType: data ? "application/json" : null };
  try {
    return { data: JSON.parse(data), inferredContentType: "application/json" };
  } catch {
    if (!/^[\w.%[\]-]+=\S*$/.test(data)) return { data, inferredContentType: null };
    const form = Object.fromEntries(new URLSearchParams(data));
    return { data: form, inferredContentType: "application/x-www-form-urlencoded" };
  }
}

const headerName = (name: string) => name.toLowerCase().replace(/\b[a-z]/g, (letter) => letter.toUpperCase());

/** The query and the fragment leave the URL, and the cookies leave the headers. */
function requestOf({ request }) {
  if (pairsOf(request).length === 0) return undefined;
  const [, url, search, fragment] = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(request.url ?? "");
  const headers = pairsOf(request.headers).map(([name, value]) => [headerName(name), value]);
  const cookies = request.cookies ?? headers.find(([name]) => name === "Cookie")?.[1];
  return {
    apiTarget: request.api_target ?? null,
    method: request.method?.toUpperCase() ?? null,
    url: url || null,
    query: [...new URLSearchParams(request.query_string || search)],
    fragment: request.fragment ?? fragment ?? null,
    ...bodyOf(request.data),
    headers: headers.filter(([name]) => name !== "Cookie").sort(),
    cookies: typeof cookies === "string" ? [...new Bun.CookieMap(cookies)] : pairsOf(cookies),
    env: request.env ?? null,
  };
}

export function entriesOf(sent) {
  const entries = {
    message: messageOf(sent),
    exception: exceptionsOf(sent),
    stacktrace: stacktraceOf(sent.stacktrace),
    threads: threadsOf(sent),
    breadcrumbs: breadcrumbsOf(sent),
    request: requestOf(sent),
    debugmeta: sent.debug_meta?.images?.length > 0 && { images: sent.debug_meta.images },
  };
  return Object.entries(entries).flatMap(([type, data]) => (data ? [{ type, data }] : []));
}
