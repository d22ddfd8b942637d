import { unescape as percentDecode } from "node:querystring";
import { types } from "node:util";
import { isPassword } from "../forms/controls.ts";
import { isEmailAddress } from "../forms/email.ts";
import { currentValue } from "../forms/state.ts";
import { headerOf, type RawResponse } from "../net/messages.ts";
import type { SavedStorage } from "../net/saved-state.ts";
import { listOf, setNewest } from "../support/objects.ts";
import type { Tab } from "../tab/tab.ts";
import { Masks, MIN_SECRET_LENGTH } from "./masks.ts";
import { type PageSecrets, secretsInPage, secretsInText } from "./named-values.ts";
import { holdsSecret, isPlainWord, isSecret, mayNameSecret, tokensIn } from "./rule.ts";

/** A shorter cookie may be a flag or a locale, so it is masked only after its name. */
const MIN_COOKIE_LENGTH = 8;
/** Bounds the memory of a long session whose every form has a token of its own. Passwords are never forgotten. */
const MAX_VALUES = 10_000;

const isSentence = (value: string): boolean => /\s|^[a-z]+(\+[a-z]+)+[.!]?$/i.test(percentDecode(value));

const nameOf = (cookie: string): string => cookie.replace(/=.*/s, "");
const cookieValue = (pair: string): string => pair.replace(/^[^=]*=/, "").replace(/^"(.*)"$/, "$1");

/** A session's register of secrets. It reads the page and the requests only when something is to be shown. */
export class Secrets {
  /** What the test has given as a secret. */
  readonly #passwords = new Set<string>();
  /** Those as the page's form would put them in a query, which depends on its encoding. */
  readonly #inQueries = new Set<string>();
  /** What has been met under a name that the rule calls secret. */
  readonly #values = new Map<string, true>();
  readonly #stored = new Set<string>();
  readonly #passwordFieldNames = new Set<string>();
  readonly #read = new WeakSet<PageSecrets | RawResponse>();
  readonly #tab: () => Tab;
  readonly #isSpelledOut: (text: string) => boolean;
  #last: { readonly cookies: string; readonly masks: Masks } | undefined;

  /** `isSpelledOut` says whether the test has itself written a text in a step. */
  constructor(tab: () => Tab, isSpelledOut: (text: string) => boolean) {
    this.#tab = tab;
    this.#isSpelledOut = isSpelledOut;
  }

  addPassword(password: string): void {
    if (!password || this.#passwords.has(password)) return;
    this.#passwords.add(password);
    const encoded = this.#tab().page?.encoding.formEncode([["", password]]);
    if (encoded) this.#inQueries.add(encoded.slice(1));
    this.#last = undefined;
  }

  /** What is stored counts as a cookie does. */
  addStorage(origins: readonly SavedStorage[]): void {
    for (const { name, value } of origins.flatMap(({ localStorage }) => localStorage)) {
      this.#stored.add(`${name}=${value}`);
      this.read(value, name);
    }
  }

  /** Adds `value` if its name makes it a secret, and whatever secrets it holds. */
  read(value: string, name = ""): void {
    if (isSecret(name, value)) this.#addNamed(value);
    for (const inner of secretsInText(value)) this.#addNamed(inner);
  }

  /** Adds those of the page as it is now. */
  readPage(): void {
    const { page } = this.#tab();
    for (const found of page ? secretsInPage(page.document) : []) {
      if (!this.#read.has(found)) for (const value of found.values) this.#addNamed(value);
      this.#read.add(found);
      for (const field of found.fields) {
        const value = currentValue(field);
        if (holdsSecret(field, value)) this.#add(value);
        if (isPassword(field) && field.attribs.name) this.#passwordFieldNames.add(field.attribs.name);
      }
    }
  }

  isPassword(text: string): boolean {
    // A field's maxlength may have kept only the start of what was given.
    const wasCutFrom = (kept: string): boolean =>
      kept.length >= MIN_SECRET_LENGTH && !isPlainWord(kept) && text.startsWith(kept);
    return this.#passwords.has(text) || [...this.#passwords].some(wasCutFrom);
  }

  /** Whether a value that stands under this name may not be shown at all, however short it is. */
  hides(name: string, value: string): boolean {
    return isSecret(name, value) || this.#passwordFieldNames.has(name) || this.isPassword(value);
  }

  /** A message with every secret masked, also where the server has echoed one or the message has cut one short. */
  redact(text: string): string {
    this.read(text);
    return this.masks().message(text);
  }

  /** Masks the cause of one of passerby's own errors, which test runners print too. */
  redactCause({ cause }: Error): void {
    if (!types.isNativeError(cause)) return;
    // Reflect.set() passes over a message that cannot be written, such as a DOMException's.
    for (const key of ["stack", "message"] as const) Reflect.set(cause, key, this.redact(String(cause[key])));
  }

  /** Masks for the secrets that are known by now. */
  masks(): Masks {
    this.readPage();
    this.#readTraffic();
    const cookies = this.#secretCookies();
    if (this.#last?.cookies === cookies.join()) return this.#last.masks;
    // The word itself is in every sign-in form, and masking it there would give it away.
    const passwords = [...this.#passwords, ...this.#inQueries].filter((each) => !/^password$/i.test(each));
    const masks = new Masks([...passwords, ...this.#values.keys(), ...cookies], this.#inQueries);
    this.#last = { cookies: cookies.join(), masks };
    return masks;
  }

  #add(value: string): void {
    for (const each of [value, ...tokensIn(value)]) {
      if (each.length < MIN_SECRET_LENGTH || isPlainWord(each) || this.#values.has(each)) continue;
      setNewest(this.#values, each, true, MAX_VALUES);
      this.#last = undefined;
    }
  }

  /** Under such a name there may also be a sentence: `{ "password": "is too short" }`, or a button's text. */
  #addNamed(value: string): void {
    const [, scheme, credential = ""] = /^(basic|bearer|token) +(\S+)$/i.exec(value) ?? [];
    if (scheme?.toLowerCase() === "basic")
      this.addPassword(
        Buffer.from(credential, "base64")
          .toString()
          .replace(/^[^:]*:/, ""),
      );
    for (const each of scheme ? [credential] : isSentence(value) ? tokensIn(value) : [value]) this.#add(each);
  }

  #readTraffic(): void {
    const { sent, url, lastResponse } = this.#tab();
    this.read(url?.href ?? "");
    for (const request of sent.take()) {
      this.read(`${request.url.search} ?${request.body ?? ""}`);
      for (const [name, value] of Object.entries(request.headers)) if (mayNameSecret(name)) this.read(value, name);
    }
    for (const [name, values = []] of Object.entries(lastResponse?.headers ?? {}))
      for (const value of listOf(values)) this.read(value, name);
    if (lastResponse && /json/.test(headerOf(lastResponse, "content-type") ?? "") && !this.#read.has(lastResponse)) {
      this.#read.add(lastResponse);
      this.read(lastResponse.body.toString());
    }
  }

  /** A cookie may only repeat who the visitor is or what they chose. Masking that would blank the test's own words. */
  #isPlainCookie(pair: string): boolean {
    const value = percentDecode(cookieValue(pair));
    if (isEmailAddress(value)) return true;
    if (mayNameSecret(nameOf(pair)) || tokensIn(value).length > 0) return false;
    return this.#isSpelledOut(value) || this.#isSpelledOut(value.replaceAll("+", " "));
  }

  /** Of those in the jar, and those that were sent and have since been replaced. */
  #secretCookies(): string[] {
    const { jar, sent } = this.#tab();
    const waiting = jar.serializeSync()?.cookies.map(({ key = "", value = "" }) => `${key}=${value}`) ?? [];
    const earlier = [...sent.cookies.keys()].flatMap((header) => header.split(/;\s*/));
    return [...new Set([...waiting, ...earlier, ...this.#stored])].flatMap((pair) => {
      const value = cookieValue(pair);
      if (value.length < MIN_COOKIE_LENGTH) return value.length < MIN_SECRET_LENGTH ? [] : [pair];
      if (this.#isPlainCookie(pair)) return [];
      // A sentence is a notice that the page is to show.
      return [isSentence(value) && !mayNameSecret(nameOf(pair)) ? pair : value, ...tokensIn(value)];
    });
  }
}
