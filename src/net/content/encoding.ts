/** A character encoding, as forms and URLs use it. */
export interface Encoding {
  /** The name that the Encoding standard gives it. */
  readonly name: string;
  /** A character that the encoding lacks becomes `&#N;`. */
  encode(text: string): Buffer;
  formEncode(pairs: [string, string][]): string;
  /** Prepares a URL's query for the URL parser, which knows only UTF-8. */
  queryEncode(query: string): string;
}

/** A response's text, and the encoding that its links and forms use. */
export interface DecodedText {
  readonly text: string;
  readonly encoding: Encoding;
  /** Set while the encoding is a guess. Gives the text anew if one of these `<meta>` tags names another. */
  readonly reconsider?: (metaTags: readonly string[]) => DecodedText | undefined;
}

export const UTF_8: Encoding = {
  name: "UTF-8",
  encode: (text) => Buffer.from(text),
  formEncode: (pairs) => new URLSearchParams(pairs).toString(),
  queryEncode: (query) => query,
};
