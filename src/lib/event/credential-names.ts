// Which names, of variables, keys and headers, are those of credentials.

import { wordsOf } from "../base/text.ts";

/** Matched against a name's words, so that `author` and `tokenizer` pass. */
const CREDENTIAL =
  /(passw(or)?ds?|passphrase|passcode|secrets?|token|credentials?|cookies?|sess(ion)? ?id|(api|private|access|secret|signing|encryption|license|master|subscription) ?keys?)\b|\b(o?auth|authorization|authentication|bearer|pass|pwd?|session|sid|signature|sig|jwt|[cx]srf|otp|cv[cv]|card number|(access|refresh|api) tokens)\b/;
/** `token_type` and `password_length` tell about a credential, and are none. */
const ABOUT_ONE =
  / (count|type|kind|length|size|name|method|provider|scheme|ur[il]|path|at|in|expiry|expires|ttl|timeout|duration|status|state|error|exception|field|user id)$/;
/** `STRIPE_KEY` and `CART_KEY` are told apart only by their values. */
const KEY_IN_SETTINGS = /^([A-Z][A-Z\d_]*_KEY|[Xx]-[\w-]+-[Kk]ey)$/;
const KEY_TO_DATA = /\b(cache|idempotency|public|publishable) key$/;

export function namesCredential(name: string): boolean {
  const words = wordsOf(name);
  return CREDENTIAL.test(words) && !ABOUT_ONE.test(words);
}

export const mayNameKey = (name: string) => KEY_IN_SETTINGS.test(name) && !KEY_TO_DATA.test(wordsOf(name));

export function looksRandom(value: unknown): boolean {
  return typeof value === "string" && (value.match(/[A-Za-z\d]{16,}/g) ?? []).some((run) => /\d/.test(run));
}

/** Such a session is an object like any other, of which only the id lets someone in. */
export function namesOtherSession(name: string): boolean {
  return /\b(checkout|payment|billing|stripe|chat|call|game|upload|db|database) session$/.test(wordsOf(name));
}
