import type { Element } from "domhandler";
import { currentValue } from "../forms/state.ts";
import { memoized, setOwn } from "../support/objects.ts";
import { layersOf, originsIn } from "./escapes.ts";
import { QUERY_PAIR } from "./named-values.ts";
import { remnantsIn, type Span } from "./remnants.ts";
import { holdsSecret, isPlainWord, isSecret } from "./rule.ts";

export const MASK = "***";

/** A shorter secret is masked only as a whole value: inside other text it would be mostly false alarms. */
export const MIN_SECRET_LENGTH = 4;

const URL_PASSWORD = /(?<=\/\/[^\s/:@"]{0,200}:)[^\s/"]+(?=@)/g;

/** Attributes that styles and labels depend on, in which a password such as "admin" is a coincidence. */
const NAMING_ATTRIBUTES = new Set(["class", "for", "form", "id", "method", "name", "rel", "role", "style", "type"]);

/** A field's value, as a copy of the page may hold it. */
export function shownValue(field: Element): string {
  const value = currentValue(field);
  return value && holdsSecret(field, value) ? MASK : value;
}

const spansOf = (text: string, pattern: RegExp): Span[] =>
  [...text.matchAll(pattern)].map(({ 0: found, index }) => [index, index + found.length]);

const asPattern = (text: string): string =>
  text.replace(/\W/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Replaces what `find` finds in `text`, as it stands or with its escapes undone. */
function mask(text: string, find: (layer: string) => Span[]): string {
  const spans = layersOf(text).reduceRight<Span[]>((inner, layer) => {
    const origins = inner.length > 0 ? originsIn(layer) : [];
    return [...find(layer), ...inner.map(([start, end]) => [origins[start], origins[end]] as Span)];
  }, []);
  let [masked, done] = ["", 0];
  for (const [start, end] of spans.sort(([one], [other]) => one - other)) {
    if (start >= done) masked += text.slice(done, start) + MASK;
    done = Math.max(done, end);
  }
  return masked + text.slice(done);
}

/** Takes a set of secrets out of texts, in a time that hardly depends on their number. */
export class Masks {
  readonly #secrets: ReadonlySet<string>;
  readonly #inQueries: ReadonlySet<string>;
  /** The lengths of the secrets that are no plain word, by how they start. */
  readonly #lengths = new Map<string, Set<number>>();
  readonly #starts: RegExp;
  readonly #words: RegExp;
  /** Most texts of a page have no start of a secret, no escape and no address. */
  readonly #suspect: RegExp;

  /** `inQueries` are masked only as the whole value of a parameter. */
  constructor(secrets: Iterable<string>, inQueries: Iterable<string>) {
    const all = [...secrets]
      .flatMap((secret) => [...layersOf(secret), secret.trim().replace(/\s+/g, " ").normalize()])
      .filter((secret) => secret.trim().length >= MIN_SECRET_LENGTH);
    this.#secrets = new Set(all);
    this.#inQueries = new Set(inQueries);
    for (const secret of all.filter((each) => !isPlainWord(each)))
      memoized(this.#lengths, secret.slice(0, MIN_SECRET_LENGTH), () => new Set()).add(secret.length);
    const anyOf = (texts: string[]): string => texts.map(asPattern).join("|") || "[]";
    this.#starts = new RegExp(anyOf([...this.#lengths.keys()]), "g");
    this.#words = new RegExp(String.raw`(?<![\w/<#-]|["\w]\.)(?:${anyOf(all.filter(isPlainWord))})(?![\w/=-])`, "g");
    this.#suspect = new RegExp(String.raw`[%+&\\?#@]|${this.#starts.source}|${anyOf(all.filter(isPlainWord))}`);
  }

  /** Masks every secret. */
  readonly content = (text: string): string => (this.#suspect.test(text) ? mask(text, this.#everySecretIn) : text);

  /** Masks those that are no plain word. */
  readonly names = (text: string): string => (this.#suspect.test(text) ? mask(text, this.#phrasesIn) : text);

  /** As `content`, for a text that may have cut a secret short. */
  readonly message = (text: string): string =>
    text.includes("…")
      ? mask(text, (layer) => [...this.#everySecretIn(layer), ...remnantsIn(layer, this.#secrets)])
      : this.content(text);

  attributes(attributes: Readonly<Record<string, string>>): Record<string, string> {
    const masked = { ...attributes };
    for (const name in attributes) {
      const value = attributes[name] as string;
      const shown =
        value && isSecret(name, value) ? MASK : NAMING_ATTRIBUTES.has(name) ? this.names(value) : this.content(value);
      if (shown !== value) setOwn(masked, name, shown);
    }
    return masked;
  }

  /** Masks for the secrets that `earlier` lacks, if there are any. */
  since(earlier: Masks): Masks | undefined {
    const secrets = [...this.#secrets].filter((secret) => !earlier.#secrets.has(secret));
    const inQueries = [...this.#inQueries].filter((value) => !earlier.#inQueries.has(value));
    return secrets.length + inQueries.length > 0 ? new Masks(secrets, inQueries) : undefined;
  }

  /** False if none of its secrets is in any part of `json`. */
  mayOccurIn(json: string): boolean {
    const words = [...this.#secrets].filter(isPlainWord);
    return (
      [...words, ...this.#inQueries].some((each) => json.includes(each)) ||
      layersOf(json).some((layer) => this.#knownIn(layer).length > 0)
    );
  }

  readonly #everySecretIn = (text: string): Span[] => [...this.#phrasesIn(text), ...spansOf(text, this.#words)];

  readonly #phrasesIn = (text: string): Span[] => {
    const inQueries = [...text.matchAll(QUERY_PAIR)]
      .filter(([, name = "", value = ""]) => this.#inQueries.has(value) || isSecret(name, value))
      .map(({ 0: start, 2: value = "", index }): Span => [index + start.length, index + start.length + value.length]);
    return [...this.#knownIn(text), ...inQueries, ...(text.includes("@") ? spansOf(text, URL_PASSWORD) : [])];
  };

  #knownIn(text: string): Span[] {
    const spans: Span[] = [];
    const starts = this.#starts;
    for (let match = starts.exec(text); match; match = starts.exec(text)) {
      const { 0: start, index } = match;
      for (const length of this.#lengths.get(start) ?? [])
        if (index + length <= text.length && this.#secrets.has(text.slice(index, index + length)))
          spans.push([index, index + length]);
      starts.lastIndex = index + 1;
    }
    return spans;
  }
}
