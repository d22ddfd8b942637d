// The text of elements, in the order and with the breaks that a person sees.

import type { ChildNode, Element, ParentNode } from "domhandler";
import { createText } from "./create.ts";
import { breaksWords } from "./display.ts";
import { stateOf } from "./field-state.ts";
import { isElement, isHtml, isText, keyword } from "./nodes.ts";
import { flatChildren, undrawnChildren } from "./shadow.ts";
import { childText, tidy } from "./text.ts";
import { concealmentIn, hidingOf, ownHiding, ownVisibility } from "./visibility.ts";

/** Elements whose text is code or fallback, not content. */
const NOT_CONTENT = new Set(["script", "style", "noscript", "iframe", "noembed", "noframes"]);

export const holdsContent = ({ name }: Element): boolean => !NOT_CONTENT.has(name);

/** What an `<input>` button shows. */
export function inputCaption(input: Element): string | undefined {
  const { value, alt } = input.attribs;
  switch (keyword(input, "type")) {
    case "submit":
      return value ?? "Submit";
    case "reset":
      return value ?? "Reset";
    case "button":
      return value;
    case "image":
      return alt ?? value;
    default:
      return undefined;
  }
}

/** What a control shows in place of children: a button's caption, or what is in a textarea now. */
function controlText(element: Element): string | undefined {
  if (isHtml(element, "textarea")) return stateOf(element)?.value ?? childText(element);
  return isHtml(element, "input") && keyword(element, "type") !== "image" ? inputCaption(element) : undefined;
}

/** Gives the text that stands for an element, or undefined to read its children. */
export type Substitute = (element: Element) => string | undefined;

const GAP = createText(" ");

/** Gathers the text below a node. A subclass can note where in it each element's text lies. */
export class TextGatherer {
  text = "";
  readonly #seenOnly: boolean;
  readonly #substitute: Substitute | undefined;

  /** With `seenOnly`, hidden text and the textareas below the node are left out. */
  constructor(seenOnly: boolean, substitute?: Substitute) {
    this.#seenOnly = seenOnly;
    this.#substitute = substitute;
  }

  /** `isShown` is the visibility that its text inherits. It recurses by itself alone, since pages can be deep. */
  gather(parent: ParentNode, isShown = true): this {
    const start = this.text.length;
    const own = isElement(parent) ? controlText(parent) : undefined;
    if (own !== undefined) this.add(isShown ? own : " ");
    const children = own === undefined ? this.#childrenOf(parent) : [];
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as ChildNode;
      if (isText(child)) this.add(isShown ? child.data : " ");
      if (!isElement(child) || !holdsContent(child) || (this.#seenOnly && ownHiding(child))) continue;
      const isApart = breaksWords(child);
      if (isApart) this.add(" ");
      const substitute = this.#seenOnly && child.name === "textarea" ? "" : this.#substitute?.(child);
      if (substitute !== undefined) this.add(substitute);
      else this.gather(child, this.#seenOnly ? (ownVisibility(child) ?? isShown) : true);
      if (isApart) this.add(" ");
    }
    this.gathered(parent, start);
    return this;
  }

  protected add(piece: string): void {
    this.text += piece;
  }

  /** The text of `parent` runs from `start` to the present end. */
  protected gathered(_parent: ParentNode, _start: number): void {}

  #childrenOf(parent: ParentNode): readonly ChildNode[] {
    const children = flatChildren(parent);
    if (!this.#seenOnly)
      return children === parent.children ? children : [...children, GAP, ...undrawnChildren(parent)];
    const concealment = isElement(parent) ? concealmentIn(parent) : undefined;
    return concealment ? children.filter(concealment.shows) : children;
  }
}

/** The untidied text below `parent`, with a space wherever words are parted. */
export const gatherText = (parent: ParentNode, substitute?: Substitute): string =>
  new TextGatherer(false, substitute).gather(parent).text;

/** The tidy text of `parent`, hidden parts included. */
export const textOf = (parent: ParentNode): string => tidy(gatherText(parent));

/** The tidy text that `parent` shows, or would if it were not hidden itself. */
export const shownTextOf = (parent: ParentNode, substitute?: Substitute): string =>
  tidy(new TextGatherer(true, substitute).gather(parent).text);

/** The tidy text of `parent` that a person can see. */
export const visibleTextOf = (parent: ParentNode): string =>
  isElement(parent) && hidingOf(parent) ? "" : shownTextOf(parent);
