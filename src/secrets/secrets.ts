import { unescape as percentDecode } from "node:querystring";
import { types } from "node:util";
import { isEmailAddress } from "../forms/email.ts";
import type { Tab } from "../tab/tab.ts";
import { isPlainWord, Masks } from "./masks.ts";
import { spellings, tokensIn } from "./spellings.ts";

/** Names and labels of fields that are likely to hold a secret. */
export const SECRET_NAME = /pass[ _-]?(word|wd|phrase|code|key)|secret(?!ar)|token|(?<![a-z])(pass|pwd?|pin)(?![a-z])/i;

/** Whether a field or attribute of this name may hold a password, a token or a guard against forgery. */
export const namesSecret = (name: string): boolean => SECRET_NAME.test(name) || /[cx]srf/i.test(name);

/** A shorter password is masked only as a whole value: inside other text it would be mostly false alarms. */
const MIN_PASSWORD_LENGTH = 4;
/** A shorter cookie may be a flag or a locale, so it is masked only after its name. */
const MIN_CREDENTIAL_LENGTH = 8;

const SESSION_NAME = /sess|sid|auth|token|secret|key|[cx]srf|remember|pass/i;

const cookieValue = (pair: string): string => pair.replace(/^[^=]*=/, "").replace(/^"(.*)"$/, "$1");

/** Keeps passwords, cookies and authorization headers out of messages, saved pages and traces. */
export class Secrets {
  readonly #passwords = new Set<string>();
  /** Passwords as the page's form would put them in a query, which depends on its encoding. */
  readonly #inQueries = new Set<string>();
  readonly #tab: () => Tab;
  readonly #isSpelledOut: (text: string) => boolean;

  /** `isSpelledOut` says whether the test has itself written a text in a step. */
  constructor(tab: () => Tab, isSpelledOut: (text: string) => boolean) {
    this.#tab = tab;
    this.#isSpelledOut = isSpelledOut;
  }

  addPassword(password: string): void {
    if (!password) return;
    this.#passwords.add(password);
    const encoded = this.#tab()
      .page?.encoding.formEncode([["", password]])
      .slice(1);
    if (encoded) this.#inQueries.add(encoded);
  }

  isPassword(text: string): boolean {
    // A field's maxlength may have kept only the start of what was given.
    const wasCutFrom = (kept: string): boolean =>
      kept.length >= MIN_PASSWORD_LENGTH && !isPlainWord(kept) && text.startsWith(kept);
    return this.#passwords.has(text) || [...this.#passwords].some(wasCutFrom);
  }

  /** A message with every secret masked, also where the server has echoed one or the message has cut one short. */
  redact(text: string): string {
    return this.masks().message(text);
  }

  /** Masks the cause of one of passerby's own errors, which test runners print too. */
  redactCause({ cause }: Error): void {
    if (!types.isNativeError(cause)) return;
    // Reflect.set() passes over a message that cannot be written, such as a DOMException's.
    for (const key of ["stack", "message"] as const) Reflect.set(cause, key, this.redact(String(cause[key])));
  }

  /** A cookie may only repeat who the visitor is or what they chose. Masking that would blank the test's own words. */
  #isPlainCookie(pair: string): boolean {
    const value = percentDecode(cookieValue(pair));
    if (isEmailAddress(value)) return true;
    if (SESSION_NAME.test(pair.replace(/=.*/s, "")) || tokensIn(value).length > 0) return false;
    return this.#isSpelledOut(value) || this.#isSpelledOut(value.replaceAll("+", " "));
  }

  /** Masks for the secrets that are known by now. */
  masks(): Masks {
    const { cookies, authorizations } = this.#tab().credentials();
    const basicPasswords = authorizations.flatMap((value) => {
      const encoded = /^basic\s+(\S+)/i.exec(value)?.[1];
      return encoded
        ? Buffer.from(encoded, "base64")
            .toString()
            .replace(/^[^:]*:/, "")
        : [];
    });
    // The word itself is in every sign-in form, and masking it there would give it away.
    const passwords = [...this.#passwords, ...basicPasswords].filter(
      (each) => each.trim().length >= MIN_PASSWORD_LENGTH && !/^password$/i.test(each),
    );
    const values = cookies.filter((pair) => !this.#isPlainCookie(pair)).map(cookieValue);
    const shortPairs = cookies.filter((pair) => /^[^=]*=.{4,7}$/.test(pair));
    const credentials = [...values, ...authorizations, ...authorizations.map((value) => value.replace(/^\S+\s+/, ""))]
      .flatMap((credential) => [credential, ...tokensIn(credential)])
      .filter((credential) => credential.length >= MIN_CREDENTIAL_LENGTH);
    return new Masks([...passwords, ...credentials, ...shortPairs].flatMap(spellings), this.#inQueries);
  }
}
