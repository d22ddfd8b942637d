import { unescape as percentDecode } from "node:querystring";
import { types } from "node:util";
import { isEmailAddress } from "../forms/email.ts";
import type { Tab } from "../tab/tab.ts";
import { spellings, tokensIn } from "./spellings.ts";

export const MASK = "***";

/** Names and labels of fields that are likely to hold a secret. */
export const SECRET_NAME = /pass[ _-]?(word|wd|phrase|code|key)|secret(?!ar)|token|(?<![a-z])(pass|pwd?|pin)(?![a-z])/i;

/** A shorter password is masked only as a whole value: inside other text it would be mostly false alarms. */
const MIN_PASSWORD_LENGTH = 4;
/** A shorter cookie may be a flag or a locale, so it is masked only after its name. */
const MIN_CREDENTIAL_LENGTH = 8;
/** So little of a secret may be left beside the "…" of a cut. */
const MAX_REMNANT_LENGTH = 2;

const SESSION_NAME = /sess|sid|auth|token|secret|key|[cx]srf|remember|pass/i;

const cookieValue = (pair: string): string => pair.replace(/^[^=]*=/, "").replace(/^"(.*)"$/, "$1");

const URL_PASSWORD = /(\/\/[^\s/:@"]*:)[^\s/"]+@/g;
const QUERY_PAIR = /([?&][^\s=&?]+=)([^\s&#")]+)/g;

/** A password such as "admin" or "1234" is also a part of other words, and of paths, tags and selectors. */
const isPlainWord = (text: string): boolean => /^([A-Z]?[a-z]{1,9}|\d{1,6})$/.test(text);

const maskWord = (text: string, word: string): string =>
  !text.includes(word) ? text : text.replace(new RegExp(`(?<![\\w/<#-]|["\\w]\\.)${word}(?![\\w/=-])`, "g"), MASK);

/** The length of the longest start of `secret` that ends `text`. */
function overlap(text: string, secret: string): number {
  let length = Math.min(text.length, secret.length);
  while (length > 0 && !text.endsWith(secret.slice(0, length))) length--;
  return length;
}

/** Masks what is left of secrets that a message has cut in two. */
function maskRemnants(text: string, secrets: readonly string[]): string {
  const longest = (measure: (secret: string) => number): number => {
    const length = Math.max(0, ...secrets.map(measure));
    return length > MAX_REMNANT_LENGTH ? length : 0;
  };
  const pieces = text.split("…");
  const masked = pieces.map((piece, index) => {
    const [followsCut, precedesCut] = [index > 0, index < pieces.length - 1];
    if (followsCut && precedesCut && longest((secret) => (secret.includes(piece) ? piece.length : 0))) return MASK;
    const head = followsCut ? longest((secret) => overlap(secret, piece)) : 0;
    const tail = precedesCut ? longest((secret) => overlap(piece, secret)) : 0;
    return (head ? MASK : "") + piece.slice(head, piece.length - tail) + (tail ? MASK : "");
  });
  return masked.join("…");
}

/** Keeps passwords, cookies and authorization headers out of messages and saved pages. */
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
    const { words, phrases } = this.#gather();
    return maskRemnants(this.#masker(words, phrases)(text), [...phrases, ...words]);
  }

  /** Masks the cause of one of passerby's own errors, which test runners print too. */
  redactCause({ cause }: Error): void {
    if (!types.isNativeError(cause)) return;
    // Reflect.set() passes over a message that cannot be written, such as a DOMException's.
    for (const key of ["stack", "message"] as const) Reflect.set(cause, key, this.redact(String(cause[key])));
  }

  /** Functions that mask the secrets in many texts: in `content` all, and in `names` those that are no plain word. */
  maskers(): Record<"content" | "names", (text: string) => string> {
    const { words, phrases } = this.#gather();
    return { content: this.#masker(words, phrases), names: this.#masker([], phrases) };
  }

  /** A cookie may only repeat who the visitor is or what they chose. Masking that would blank the test's own words. */
  #isPlainCookie(pair: string): boolean {
    const value = percentDecode(cookieValue(pair));
    if (isEmailAddress(value)) return true;
    if (SESSION_NAME.test(pair.replace(/=.*/s, "")) || tokensIn(value).length > 0) return false;
    return this.#isSpelledOut(value) || this.#isSpelledOut(value.replaceAll("+", " "));
  }

  #masker(words: readonly string[], phrases: readonly string[]): (text: string) => string {
    const maskPhrase = (text: string, phrase: string): string => text.replaceAll(phrase, MASK);
    return (text) =>
      words
        .reduce(maskWord, phrases.reduce(maskPhrase, text))
        .replace(URL_PASSWORD, `$1${MASK}@`)
        .replace(QUERY_PAIR, (pair, name: string, value: string) => (this.#inQueries.has(value) ? name + MASK : pair));
  }

  /** Every spelling of every secret, the longest first. */
  #gather(): { words: string[]; phrases: string[] } {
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
    const all = [...new Set([...passwords, ...credentials, ...shortPairs].flatMap(spellings))].filter(Boolean);
    all.sort((one, other) => other.length - one.length);
    return { words: all.filter(isPlainWord), phrases: all.filter((secret) => !isPlainWord(secret)) };
  }
}
