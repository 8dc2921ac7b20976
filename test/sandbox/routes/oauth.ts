import { CLIENT_ID, issueTokens, oauth, randomToken } from "../oauth.ts";
import { type Call, reply, route } from "../route.ts";
import { ALL_SCOPES } from "../world.ts";

const PUBLIC = { scopes: "none", root: true, control: true } as const;
const KNOWN_SCOPES = [...ALL_SCOPES, "org:admin", "event:admin", "alerts:read", "alerts:write"];
const REFUSALS = { pending: "authorization_pending", denied: "access_denied", expired: "expired_token" };

const refuse = (error: string, status = 400) => reply(status, { error });

async function formOf({ request, world }: Call): Promise<URLSearchParams> {
  // Before 26.1.0 these addresses belong to the web app.
  if (world.legacy) {
    throw new Response("<!DOCTYPE html><title>CSRF Verification Failed</title>", {
      status: 403,
      headers: { "content-type": "text/html" },
    });
  }
  const isForm = request.headers.get("content-type")?.startsWith("application/x-www-form-urlencoded");
  const form = new URLSearchParams(isForm ? await request.text() : "");
  if (form.get("client_id") !== CLIENT_ID) throw refuse("invalid_client", 401);
  return form;
}

function redeemDeviceCode({ world }: Call, code: string) {
  const { devices, interval } = oauth(world);
  const device = devices.get(code);
  if (!device) return refuse("invalid_grant");
  // A timer may fire a moment early.
  const hasty = performance.now() - device.polled < interval * 900;
  device.polled = performance.now();
  if (hasty) return refuse("slow_down");
  if (device.state !== "pending") devices.delete(code);
  return device.state === "approved" ? issueTokens(world, device.scopes) : refuse(REFUSALS[device.state]);
}

function rotate({ world }: Call, refreshToken: string) {
  const { refreshTokens } = oauth(world);
  const accessToken = refreshTokens.get(refreshToken);
  if (!accessToken) return refuse("invalid_grant");
  const { scopes, user } = world.tokens.get(accessToken);
  refreshTokens.delete(refreshToken);
  world.tokens.delete(accessToken);
  return issueTokens(world, scopes, user);
}

export default [
  route("POST /oauth/device/code/", PUBLIC, async (call) => {
    const scopes = (await formOf(call)).get("scope")?.split(" ").filter(Boolean) ?? [];
    if (!scopes.every((scope) => KNOWN_SCOPES.includes(scope))) return refuse("invalid_scope");
    const { devices, interval } = oauth(call.world);
    const device_code = randomToken();
    const user_code = `BQRT-${device_code.slice(0, 4).toUpperCase()}`;
    devices.set(device_code, { user_code, scopes, state: "pending", polled: Number.NEGATIVE_INFINITY });
    const verification_uri = `${call.urls.control}/oauth/device/`;
    const verification_uri_complete = `${verification_uri}?user_code=${user_code}`;
    return { device_code, user_code, verification_uri, verification_uri_complete, expires_in: 600, interval };
  }),

  // Opening the page stands for logging in and pressing Approve.
  route("GET /oauth/device/", PUBLIC, ({ world, query }) => {
    const device = [...oauth(world).devices.values()].find(
      ({ user_code }) => user_code === query.get("user_code"),
    );
    if (device?.state === "pending") device.state = "approved";
    return new Response(device ? "Approved. Return to your terminal." : "Unknown code.");
  }),

  route("POST /oauth/token/", PUBLIC, async (call) => {
    const form = await formOf(call);
    const grant = form.get("grant_type");
    if (grant === "urn:ietf:params:oauth:grant-type:device_code")
      return redeemDeviceCode(call, form.get("device_code"));
    if (grant !== "refresh_token") return refuse("unsupported_grant_type");
    return form.has("scope") ? refuse("invalid_request") : rotate(call, form.get("refresh_token"));
  }),
];
