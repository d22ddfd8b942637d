import { type Complex, complexOf } from "./complex.ts";
import { CHECK } from "./limits.ts";
import { Checker, checkTokens, Invalid, invalid, parsed } from "./selector-check.ts";
import { Tokens } from "./tokens.ts";

/** Names and combinators alone, with nothing that could hide a comma. */
const PLAIN = /^[\w\s.,:#>+~-]{0,2000}$/;
/** A class of the element that a plain selector styles. */
const LAST_CLASS = /(\.[\w-]+)(?::[\w:-]+)?$/;

/** The selectors of a rule, which are parsed only once a property that the rule sets is asked for. */
export class SelectorList {
  readonly #written: string;
  /** What `&` stands for. */
  readonly #parent: SelectorList | "scope" | undefined;
  #text: string | undefined;
  #selectors: readonly Complex[] | undefined;

  constructor(written: string, parent?: SelectorList | "scope") {
    this.#written = written;
    this.#parent = parent;
  }

  /** None if any of them is invalid, since a browser then drops the rule. */
  get selectors(): readonly Complex[] {
    if (this.#selectors) return this.#selectors;
    try {
      this.#selectors = parsed(this.#resolved()).map((parts) => complexOf(parts, new Checker()));
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      this.#selectors = [];
    }
    return this.#selectors;
  }

  /** For each selector, what every match of it has. Most rules are never tried, so plain ones are not parsed for this. */
  get keys(): readonly string[] {
    const isPlain = !this.#parent && PLAIN.test(this.#written);
    const classes = isPlain
      ? [...new Set(this.#written.split(","))].map((each) => LAST_CLASS.exec(each.trim())?.[1]?.toLowerCase())
      : [undefined];
    return classes.every((key) => key !== undefined) ? classes : this.selectors.map(({ key }) => key);
  }

  /** Of its text, written out if it has been parsed. */
  get length(): number {
    return (this.#text ?? this.#written).length;
  }

  /** For a failure: as it is written, after the rules that it is nested in. */
  toString(): string {
    const own = this.#written.trim().replace(/\s+/g, " ");
    return this.#parent instanceof SelectorList ? `${this.#parent} { ${own} }` : own;
  }

  get isValid(): boolean {
    return this.selectors.length > 0;
  }

  /** Without `&`. */
  #resolved(): string {
    if (this.#text !== undefined) return this.#text;
    const parent = this.#parent;
    if (parent instanceof SelectorList && !parent.isValid) invalid();
    const around = parent instanceof SelectorList ? `:is(${parent.#resolved()})` : ":where(:scope)";
    CHECK.selectorList(this.#written.length);
    const tokens = new Tokens(this.#written);
    const list = [{ text: "", isAnchored: false }];
    for (let at = 0, closes = 0, length = 0; at < tokens.types.length; at++) {
      const [last, text] = [list.at(-1) as (typeof list)[0], tokens.at(at)];
      if (text === "," && at >= closes) list.push({ text: "", isAnchored: false });
      else last.text += text === "&" ? around : text;
      last.isAnchored ||= text === "&" || (parent === "scope" && /^scope$/i.test(text) && tokens.at(at - 1) === ":");
      closes = Math.max(closes, tokens.next[at] as number);
      // Each selector of a nested rule begins with all of its parent's.
      length += text === "&" || (parent && text === "," && at + 1 >= closes) ? around.length : text.length;
      CHECK.selectorList(length);
    }
    if (list.some(({ text }) => text.trim() === "")) invalid();
    const whole = list.map(({ text, isAnchored }) =>
      parent && (!isAnchored || /^\s*[>+~]/.test(text)) ? `${around} ${text}` : text,
    );
    const resolved = [...new Set(whole)].join();
    CHECK.selectorList(resolved.length);
    checkTokens(resolved === this.#written ? tokens : new Tokens(resolved));
    this.#text = resolved;
    return resolved;
  }
}
