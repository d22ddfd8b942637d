// css-select, set up to match as a style sheet does: within one tree, in which a shadow root stands for its host.

import { compile, type Options } from "css-select";
import type { Selector } from "css-what";
import type { AnyNode, Element } from "domhandler";
import { isElement, ShadowRoot } from "../dom/nodes.ts";
import { noteStateRead } from "../dom/styles.ts";
import type { Test } from "../dom/walk.ts";
import { isControl, isDisabled } from "../forms/controls.ts";
import { adapter as searching } from "../locate/css.ts";
import { FUNCTIONAL_PSEUDOS, STATE_PSEUDOS } from "../locate/pseudo-classes.ts";

/** An element or, for `:host`, the shadow root. */
export type Subject = Element | ShadowRoot;
export type Matcher = (subject: Subject) => boolean;

/** The root of the `@scope` that is being matched. */
export const scoping: { root: Subject | undefined } = { root: undefined };

const adapter: Options<AnyNode, Element>["adapter"] = {
  ...searching,
  isTag: (node): node is Element => isElement(node) || node instanceof ShadowRoot,
  getAttributeValue: (node, name) => (isElement(node) ? searching.getAttributeValue(node, name) : undefined),
  hasAttrib: (node, name) => isElement(node) && searching.hasAttrib(node, name),
  getName: (node) => (isElement(node) ? searching.getName(node) : ""),
  getChildren: (node) => ("children" in node ? node.children : []),
  getParent: (node) => (isElement(node) ? node.parent : null),
};

const { selected: _notInCss, ...states } = STATE_PSEUDOS;
const never = (): boolean => false;
const isLink: Test = ({ name, attribs }) => (name === "a" || name === "area") && attribs.href !== undefined;

const TESTS: Readonly<Record<string, Test>> = {
  ...states,
  active: never,
  visited: never,
  "window-inactive": never,
  link: isLink,
  "any-link": isLink,
  "-webkit-any-link": isLink,
  enabled: (element) =>
    (isControl(element) || /^(option|optgroup|fieldset)$/.test(element.name)) && !isDisabled(element),
};

/** The name under which a pseudo-class is ours, and not css-select's. */
export const own = (name: string): string => `-sheet-${name}`;

const pseudos: Record<string, (element: Element, argument?: string | null) => boolean> = {
  ...Object.fromEntries(
    Object.entries(TESTS).map(([name, test]) => [
      own(name),
      (node: Element) => isElement(node) && noteStateRead(node) && test(node),
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(FUNCTIONAL_PSEUDOS).map(([name, test]) => [
      own(`${name}()`),
      (node: Element, argument?: string | null) => isElement(node) && noteStateRead(node) && test(node, argument),
    ]),
  ),
  [own("never")]: never,
  [own("host")]: (node) => node instanceof ShadowRoot,
  [own("scope")]: (node) => (scoping.root ? node === scoping.root : isElement(node) && node.parent?.parent === null),
};

export const isOwnPseudo = (name: string): boolean => Object.hasOwn(pseudos, own(name));

/** Pseudo-classes whose argument is a selector that css-select cannot apply. They are named by their place here. */
export type Extras = Record<string, Matcher>;

export function matcherOf(parts: Selector[], extras: Extras, quirksMode = false): Matcher {
  const options = {
    adapter,
    pseudos: Object.keys(extras).length > 0 ? { ...pseudos, ...extras } : pseudos,
    quirksMode,
    relativeSelector: false,
    cacheResults: false,
  };
  try {
    // css-select rewrites what it is given.
    return compile<AnyNode, Element>([structuredClone(parts)], options) as Matcher;
  } catch {
    // Such as a namespace, which no HTML element is in.
    return never;
  }
}
