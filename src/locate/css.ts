import { compile, type Options } from "css-select";
import { isTraversal, parse, type Selector } from "css-what";
import type { AnyNode, Element, ParentNode } from "domhandler";
import { getChildren, getParent, getSiblings, prevElementSibling, removeSubsets, textContent } from "domutils";
import { focusedElement } from "../dom/focus.ts";
import { documentOf, HTML_NAMESPACE, hasAttribute, isElement, isHtml, isText } from "../dom/nodes.ts";
import { isModal } from "../dom/visibility.ts";
import { contains, descendants, type Test } from "../dom/walk.ts";
import { messageOf } from "../errors/errors.ts";
import { quote } from "../errors/wording.ts";
import { fieldType, isDisabled, TYPED_TYPES } from "../forms/controls.ts";
import { controlsOf } from "../forms/owner.ts";
import { checkedness, currentValue } from "../forms/state.ts";
import { brokenRules, willValidate } from "../forms/validity.ts";

/** css-select lower-cases the names in a selector, while SVG and XML keep their capitals. */
function attributeOf({ attribs, namespace }: Element, name: string): string | undefined {
  if (namespace === HTML_NAMESPACE) return attribs[name];
  return Object.entries(attribs).find(([key]) => key.toLowerCase() === name)?.[1];
}

const adapter: Options<AnyNode, Element>["adapter"] = {
  isTag: isElement,
  getAttributeValue: attributeOf,
  hasAttrib: (element, name) => attributeOf(element, name) !== undefined,
  getName: ({ name, namespace }) => (namespace === HTML_NAMESPACE ? name : name.toLowerCase()),
  getText: textContent,
  getChildren,
  getParent,
  getSiblings,
  prevElementSibling,
  removeSubsets,
};

function focusOf(element: Element): Element | undefined {
  const document = documentOf(element);
  return document && focusedElement(document);
}

const isGroup = (element: Element): boolean => isHtml(element, "form") || isHtml(element, "fieldset");

function isInvalid(element: Element): boolean {
  const fields = isHtml(element, "form") ? controlsOf(element) : isGroup(element) ? descendants(element) : [element];
  return fields.some((field) => brokenRules(field).length > 0);
}

const takesText = (element: Element): boolean => TYPED_TYPES.has(fieldType(element)) || isHtml(element, "textarea");

const isWritable = (element: Element): boolean =>
  takesText(element) && !hasAttribute(element, "readonly") && !isDisabled(element);

/** Pseudo-classes that read the current state, where css-select reads attributes or has none. */
const STATE_PSEUDOS: Record<string, Test> = {
  checked: (element) => checkedness(element) === true,
  selected: (element) => element.name === "option" && checkedness(element) === true,
  disabled: isDisabled,
  invalid: isInvalid,
  valid: (element) => (willValidate(element) || isGroup(element)) && !isInvalid(element),
  "read-write": isWritable,
  "read-only": (element) => !isWritable(element),
  "placeholder-shown": (element) =>
    takesText(element) && hasAttribute(element, "placeholder") && currentValue(element) === "",
  focus: (element) => focusOf(element) === element,
  "focus-within": (element) => {
    const focused = focusOf(element);
    return focused !== undefined && contains(element, focused);
  },
  open: (element) => (isHtml(element, "details") || isHtml(element, "dialog")) && hasAttribute(element, "open"),
  modal: isModal,
  "popover-open": (element) => documentOf(element)?.topLayer.has(element) === true && !isModal(element),
  empty: (element) => !element.children.some((child) => isElement(child) || (isText(child) && child.data !== "")),
};

// css-select lets only a string replace one of its own pseudo-classes, so each goes by a second name.
const pseudos = Object.fromEntries(
  Object.entries(STATE_PSEUDOS).flatMap(([name, test]): [string, string | Test][] => [
    [name, `:-passerby-${name}`],
    [`-passerby-${name}`, test],
  ]),
);

/** Refuses what css-select would accept and then match nothing with. */
function checkGrammar(list: Selector[][], mayStartWithCombinator: boolean): void {
  if (list.length === 0) throw new Error("it is empty");
  for (const parts of list) {
    const [first, last] = [parts[0], parts.at(-1)];
    if (!first || !last) throw new Error("it has an empty part");
    if (isTraversal(last)) throw new Error("it ends in a combinator");
    if (isTraversal(first) && !mayStartWithCombinator) throw new Error("it starts with a combinator; put :scope first");
    for (const part of parts) {
      if (part.type === "parent") throw new Error('"<" is no combinator; a selector names elements without brackets');
      if (part.type === "pseudo" && Array.isArray(part.data)) checkGrammar(part.data, part.name === "has");
    }
  }
}

function compileChecked(selector: string, scope?: ParentNode): Test {
  try {
    const parsed = parse(selector);
    checkGrammar(parsed, false);
    // Results may not be cached, since a document changes under the same compiled selector.
    const options = { adapter, pseudos, relativeSelector: false, cacheResults: false };
    return compile<AnyNode, Element>(parsed, options, scope && isElement(scope) ? scope : undefined);
  } catch (error) {
    throw new TypeError(`${quote(selector)} is not a valid CSS selector: ${messageOf(error)}.`, { cause: error });
  }
}

const MAX_CACHED = 500;
const compiled = new Map<string, Test>();

/** A test for a CSS selector; a malformed one is a `TypeError`. `scope` is what `:scope` means. */
export function cssTest(selector: string, scope?: ParentNode): Test {
  if (scope && /:scope/i.test(selector)) return compileChecked(selector, scope);
  let test = compiled.get(selector);
  if (!test) {
    test = compileChecked(selector);
    if (compiled.size >= MAX_CACHED) compiled.clear();
    compiled.set(selector, test);
  }
  return test;
}

/** The elements below `root` that match, as `querySelectorAll` gives them. */
export const selectAll = (root: ParentNode, selector: string): Element[] =>
  descendants(root).filter(cssTest(selector, root));

/** Text as a CSS string, quotes included. */
export const cssString = (text: string): string =>
  `'${text.replace(/['\\]/g, "\\$&").replace(/[\n\r\f]/g, (control) => `\\${control.charCodeAt(0).toString(16)} `)}'`;

/** Text as a CSS identifier, such as an attribute's name. */
export const cssIdentifier = (text: string): string =>
  text.replace(/^\d|[^\w\u0080-\uffff-]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);
