import { createHash } from "node:crypto";
import { formatUuid } from "../../../lib/base/uuid.ts";
import { encodeStamped, type SourceMap, stampMap, toDataUrl } from "./map.ts";
import { withDebugId, withMapUrl } from "./script.ts";

/** The same build gets the same ids on any machine. */
export function deriveId(script: Buffer, map: Buffer | undefined): string {
  const hex = createHash("sha256")
    .update(script)
    .update(map ?? "")
    .digest("hex");
  return formatUuid(`${hex.slice(0, 12)}4${hex.slice(13, 16)}8${hex.slice(17)}`);
}

/** The new bytes of a script and of its map, for those that must change to carry `id`. */
export function injectId(
  text: string,
  map: { bytes: Buffer; content: SourceMap; isInline: boolean } | undefined,
  id: string,
): { script?: Buffer; map?: Buffer } {
  let { script, line } = withDebugId(text, id);
  if (script === text && map?.content.debug_id === id) return {};
  const stamped = map && stampMap(map.content, id, line);
  const mapBytes =
    stamped && stamped !== map.content ? encodeStamped(map.bytes, map.content, stamped) : undefined;
  if (mapBytes && map?.isInline) script = withMapUrl(script, toDataUrl(mapBytes));
  return { script: script === text ? undefined : Buffer.from(script, "latin1"), map: mapBytes };
}
