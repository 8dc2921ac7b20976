// Which names, of variables, keys and headers, are those of credentials.

import { wordsOf } from "../base/text.ts";

/** Matched against a name's words, so that `author` and `tokenizer` pass. */
const CREDENTIAL =
  /(passw(or)?ds?|passphrase|passcode|secrets?|token|credentials?|cookies?|sess(ion)? ?id|(api|private|access|secret|signing|encryption|license|master|subscription) ?keys?)\b|\b(o?auth|authorization|authentication|bearer|pass|pwd?|session|sid|signature|sig|jwt|[cx]srf|otp|cv[cv]|card number|(access|refresh|api) tokens)\b/;
/** `token_type` and `password_length` tell about a credential, and are none. */
const ABOUT_ONE =
  / (count|type|kind|length|size|name|method|provider|scheme|ur[il]|path|at|in|expiry|expires|ttl|timeout|duration|status|state|error|exception|field|user id)$/;
/** A key is a credential in a setting or a header, as `STRIPE_KEY` is, unless it is one to look something up by. */
const KEY_IN_SETTINGS = /^([A-Z][A-Z\d_]*_KEY|[Xx]-[\w-]+-[Kk]ey)$/;
const KEY_TO_DATA =
  /\b(cache|sort|primary|foreign|partition|idempotency|public|publishable|routing|storage|object|lock) key$/;

export function namesCredential(name: string): boolean {
  const words = wordsOf(name);
  if (KEY_IN_SETTINGS.test(name) && !KEY_TO_DATA.test(words)) return true;
  return CREDENTIAL.test(words) && !ABOUT_ONE.test(words);
}

/** A checkout's or a chat's session is an object like any other, of which only the id lets someone in. */
export const namesOtherSession = (name: string) =>
  /^(?!(user|auth|login|http) )\w+ session$/.test(wordsOf(name));
