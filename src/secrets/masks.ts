export const MASK = "***";

/** So little of a secret may be left beside the "…" of a cut. */
const MAX_REMNANT_LENGTH = 2;

const URL_PASSWORD = /(\/\/[^\s/:@"]*:)[^\s/"]+@/g;
const QUERY_PAIR = /([?&][^\s=&?]+=)([^\s&#")]+)/g;
/** What markup or JSON that is quoted as it came may have in the place of a character. */
const ESCAPED = String.raw`&#?\w{2,8};|\\u[\da-fA-F]{4}`;

/** Attributes that styles and labels depend on, in which a password such as "admin" is a coincidence. */
const NAMING_ATTRIBUTES = new Set(["class", "for", "form", "id", "method", "name", "rel", "role", "style", "type"]);

/** A password such as "admin" or "1234" is also a part of other words, and of paths, tags and selectors. */
export const isPlainWord = (text: string): boolean => /^([A-Z]?[a-z]{1,9}|\d{1,6})$/.test(text);

const maskWord = (text: string, word: string): string =>
  !text.includes(word) ? text : text.replace(new RegExp(`(?<![\\w/<#-]|["\\w]\\.)${word}(?![\\w/=-])`, "g"), MASK);

/** A longer secret is a token, which nothing escapes, and would make a pattern too large. */
const MAX_PATTERN_LENGTH = 256;

function patternOf(phrase: string): string | RegExp {
  if (phrase.length > MAX_PATTERN_LENGTH) return phrase;
  const source = phrase.replace(/\W/gu, (sign) => `(?:${ESCAPED}|\\u{${sign.codePointAt(0)?.toString(16)}})`);
  return source === phrase ? phrase : new RegExp(source, "gu");
}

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

/** Takes a set of secrets out of texts. */
export class Masks {
  /** The longest first. */
  readonly #secrets: readonly string[];
  readonly #words: readonly string[];
  readonly #phrases: readonly (string | RegExp)[];
  readonly #inQueries: ReadonlySet<string>;

  /** `inQueries` are masked only as the whole value of a parameter. */
  constructor(secrets: Iterable<string>, inQueries: Iterable<string>) {
    this.#secrets = [...new Set(secrets)].filter(Boolean).sort((one, other) => other.length - one.length);
    this.#words = this.#secrets.filter(isPlainWord);
    this.#phrases = this.#secrets.filter((secret) => !isPlainWord(secret)).map(patternOf);
    this.#inQueries = new Set(inQueries);
  }

  /** Masks every secret. */
  readonly content = (text: string): string => this.#maskUrls(this.#words.reduce(maskWord, this.#maskPhrases(text)));

  /** Masks those that are no plain word. */
  readonly names = (text: string): string => this.#maskUrls(this.#maskPhrases(text));

  /** As `content`, for a text that may have cut a secret short. */
  readonly message = (text: string): string => maskRemnants(this.content(text), this.#secrets);

  attributes(attributes: Readonly<Record<string, string>>): Record<string, string> {
    return Object.fromEntries(
      Object.entries(attributes).map(([name, value]) => [
        name,
        NAMING_ATTRIBUTES.has(name) ? this.names(value) : this.content(value),
      ]),
    );
  }

  /** False if there is surely nothing to mask in any part of `text`. */
  mayOccurIn(text: string): boolean {
    return [URL_PASSWORD, ...this.#phrases, ...this.#words, ...this.#inQueries].some((each) =>
      typeof each === "string" ? text.includes(each) : text.search(each) >= 0,
    );
  }

  /** Masks for the secrets that `earlier` lacks, if there are any. */
  since(earlier: Masks): Masks | undefined {
    const known = new Set(earlier.#secrets);
    const secrets = this.#secrets.filter((secret) => !known.has(secret));
    const inQueries = [...this.#inQueries].filter((value) => !earlier.#inQueries.has(value));
    return secrets.length + inQueries.length > 0 ? new Masks(secrets, inQueries) : undefined;
  }

  #maskPhrases(text: string): string {
    return this.#phrases.reduce<string>((masked, phrase) => masked.replaceAll(phrase, MASK), text);
  }

  #maskUrls(text: string): string {
    return text
      .replace(URL_PASSWORD, `$1${MASK}@`)
      .replace(QUERY_PAIR, (pair, name: string, value: string) => (this.#inQueries.has(value) ? name + MASK : pair));
  }
}
