import { tokenTypes as T, tokenize } from "css-tree/tokenizer";
import { ident, string, url } from "css-tree/utils";

/** Pseudo-classes that a still copy would lose. The viewer marks their elements with `data-passerby`. */
export const KEPT_STATES = ["hover", "focus", "focus-visible", "focus-within", "target"] as const;

/** Gives what is to stand in the place of an address. */
export type Refer = (address: string, isSheet: boolean) => string;

const MAY_CHANGE = /url\(|@import|image-set\(|:(hover|focus|target|defined)/i;

/** Each as specific as the pseudo-class. The viewer defines no custom element, yet the page had. */
function standIn(pseudoClass: string): string | undefined {
  if (pseudoClass === "defined") return ":nth-child(n)";
  return KEPT_STATES.some((state) => state === pseudoClass) ? `[data-passerby~=${pseudoClass}]` : undefined;
}

/** CSS as the viewer needs it: with other addresses, and with the states that it can mark. */
export function rewriteCss(css: string, refer: Refer): string {
  if (!MAY_CHANGE.test(css)) return css;
  const parts: string[] = [];
  const functions: string[] = [];
  let atRule = "";
  tokenize(css, (type, start, end) => {
    let text = css.slice(start, end);
    const isInUrl = /^(url|(-webkit-)?image-set)\($/.test(functions.at(-1) ?? "");
    const isImported = atRule === "@import" && (functions.length === 0 || isInUrl);
    if (type === T.AtKeyword) atRule = text.toLowerCase();
    else if (type === T.Semicolon || type === T.LeftCurlyBracket) atRule = "";
    else if (type === T.Function || type === T.LeftParenthesis) functions.push(text.toLowerCase());
    else if (type === T.RightParenthesis) functions.pop();
    else if (atRule === "@namespace") return void parts.push(text);
    else if (type === T.Url) text = `url(${string.encode(refer(url.decode(text), isImported))})`;
    else if (type === T.String && (isInUrl || isImported)) text = string.encode(refer(string.decode(text), isImported));
    else if (type === T.Ident && parts.at(-1) === ":" && parts.at(-2) !== ":") {
      const replacement = standIn(ident.decode(text).toLowerCase());
      if (replacement) parts.pop();
      text = replacement ?? text;
    }
    parts.push(text);
  });
  return parts.join("");
}
