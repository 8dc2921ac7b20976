// The sandbox's replays. Each holds its recording, as a list of segments.
import { SHOP_TRACE_ID } from "./issue-seeds.ts";
import { browsing, failedCheckout, onPhone } from "./recordings.ts";
import { telemetry } from "./telemetry.ts";
import { slice, type World } from "./world.ts";

export const [CHECKOUT_REPLAY, QUIET_REPLAY, MOBILE_REPLAY, DELETED_REPLAY] = [
  "5e1a90c3",
  "c47b02d8",
  "81d6f3a9",
  "de1e7ed0",
].map((part) => part.repeat(4));

const HOUR = 3_600_000;
const nobody = { id: null, username: null, email: null, ip: null, display_name: null };

function makeReplay({ start = Date.now() - HOUR, duration = 45, segments = browsing(start), ...given }) {
  return {
    ...{ project_id: "5502", environment: "production", platform: "javascript", replay_type: "session" },
    started_at: new Date(start).toISOString(),
    finished_at: new Date(start + duration * 1000).toISOString(),
    ...{ duration, activity: 1, is_archived: false, has_viewed: false, dist: null, user: nobody },
    ...{ count_errors: 0, count_warnings: 0, count_infos: 0, count_dead_clicks: 0, count_rage_clicks: 0 },
    ...{ count_segments: segments.length, count_urls: 1, urls: ["https://shop.example.com/"] },
    ...{ error_ids: [], warning_ids: [], info_ids: [], trace_ids: [], segment_names: [], clicks: [] },
    ...{ releases: ["web@2.4.0"], tags: {}, sdk: { name: "sentry.javascript.react", version: "11.27.0" } },
    ...{ browser: { name: "Chrome", version: "143.0.0" }, os: { name: "Mac OS X", version: "15.2" } },
    device: { name: null, brand: null, model: null, family: null },
    ota_updates: { channel: null, runtime_version: null, update_id: null },
    ...given,
    segments,
  };
}

/** A deleted replay stays in the list, with hardly anything but its id. */
function deleted(replay) {
  const emptied = Object.entries(replay).map(([key, value]) => [key, Array.isArray(value) ? [] : null]);
  const kept = {
    id: replay.id,
    project_id: replay.project_id,
    replay_type: "session",
    is_archived: true,
    has_viewed: false,
  };
  const blank = { name: null, version: null };
  return {
    ...Object.fromEntries(emptied),
    ...{ ...kept, tags: [], sdk: blank, os: blank, browser: blank, device: {}, ota_updates: {} },
    user: { ...nobody, id: "Archived Replay", display_name: "Archived Replay" },
    at: Date.parse(replay.started_at),
  };
}

export const replays = slice((world) => {
  const root = telemetry(world).spans.find(({ trace }) => trace === SHOP_TRACE_ID);
  const [start, lately] = [Number(root.at) - 240_000, Date.now() - 180_000];
  const twoDaysAgo = Date.now() - 48 * HOUR;
  return [
    makeReplay({
      ...{ id: CHECKOUT_REPLAY, start, duration: 312, segments: failedCheckout(start), activity: 7 },
      ...{ count_errors: 1, count_dead_clicks: 1, count_rage_clicks: 1, count_urls: 2 },
      user: { ...nobody, id: "8841", email: "user@example.com", display_name: "user@example.com" },
      urls: ["https://shop.example.com/products/1042", "https://shop.example.com/checkout"],
      error_ids: ["9f3c2a71d0b84e55a6c1e7f2048b3d19"],
      trace_ids: [SHOP_TRACE_ID],
      tags: { plan: ["free"] },
    }),
    makeReplay({ id: QUIET_REPLAY, start: lately, environment: "staging" }),
    makeReplay({
      ...{ id: MOBILE_REPLAY, start: twoDaysAgo, duration: 5, segments: onPhone(twoDaysAgo), urls: [] },
      ...{ platform: "cocoa", browser: { name: null, version: null }, os: { name: "iOS", version: "26.1" } },
    }),
    deleted(makeReplay({ id: DELETED_REPLAY, start: twoDaysAgo - HOUR })),
  ];
});

/** Adds `{id}`, with any of `start`, `duration`, `segments` and the server's own fields. */
export const addReplay = (world: World, given) => replays(world).push(makeReplay(given));
