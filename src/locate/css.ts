import { compile, type Options } from "css-select";
import { isTraversal, parse, type Selector } from "css-what";
import type { AnyNode, Element, ParentNode } from "domhandler";
import { getSiblings, prevElementSibling, removeSubsets, textContent } from "domutils";
import { derived, HTML_NAMESPACE, isElement, ShadowRoot } from "../dom/nodes.ts";
import { childrenWithShadow } from "../dom/shadow.ts";
import { descendants, type Test } from "../dom/walk.ts";
import { messageOf } from "../errors/errors.ts";
import { quote } from "../errors/wording.ts";
import { remembering } from "../support/objects.ts";
import { FUNCTIONAL_PSEUDOS, STATE_PSEUDOS } from "./pseudo-classes.ts";

/** css-select lower-cases the names in a selector, while SVG and XML keep their capitals. */
function attributeOf({ attribs, namespace }: Element, name: string): string | undefined {
  if (namespace === HTML_NAMESPACE) return attribs[name];
  for (const key in attribs) if (key.toLowerCase() === name) return attribs[key];
  return undefined;
}

export const adapter: NonNullable<Options<AnyNode, Element>["adapter"]> = {
  isTag: isElement,
  getAttributeValue: attributeOf,
  hasAttrib: (element, name) => attributeOf(element, name) !== undefined,
  getName: ({ name, namespace }) => (namespace === HTML_NAMESPACE ? name : name.toLowerCase()),
  getText: textContent,
  getChildren: (node) => ("children" in node ? (childrenWithShadow(node) as AnyNode[]) : []),
  // As in Playwright, a combinator reaches from a host into its shadow tree.
  getParent: ({ parent }) => (parent instanceof ShadowRoot ? parent.parent : parent),
  getSiblings,
  prevElementSibling,
  removeSubsets,
};

// css-select lets only a string replace one of its own pseudo-classes, so each goes by a second name.
const statePseudos = Object.fromEntries(
  Object.entries(STATE_PSEUDOS).flatMap(([name, test]): [string, string | Test][] => [
    [name, `:-passerby-${name}`],
    [`-passerby-${name}`, test],
  ]),
);

const pseudos = { ...statePseudos, ...FUNCTIONAL_PSEUDOS };

/** Escapes, strings, comments and the argument of `:contains`, which may hold any character. */
const FREE_TEXT = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*.*?\*\/|(?<=contains\()[^)"']*/gs;
const STRAY = /[^\w\s\u0080-\uffff.#:*|<>+~,()-]|(?<=[.#:])[^\w\u0080-\uffff:-]|(?<=[.#]):/;

/** css-what lets a name start with any character, so that `text=Save` and `a..b` would parse and match nothing. */
function checkCharacters(selector: string): void {
  const [stray] = STRAY.exec(selector.replace(FREE_TEXT, "_").replace(/\[[^\]]*\]/g, "_")) ?? [];
  if (stray) throw new Error(`${quote(stray)} is out of place`);
}

/** Refuses what css-select would accept and then match nothing with. */
function checkGrammar(list: Selector[][], mayStartWithCombinator: boolean): void {
  if (list.length === 0) throw new Error("it is empty");
  for (const parts of list) {
    const [first, last] = [parts[0], parts.at(-1)];
    if (!first || !last) throw new Error("it has an empty part");
    if (isTraversal(last)) throw new Error("it ends in a combinator");
    if (isTraversal(first) && !mayStartWithCombinator) throw new Error("it starts with a combinator; put :scope first");
    for (const [index, part] of parts.entries()) {
      const before = parts[index - 1];
      if (part.type === "tag" && (/^\d/.test(part.name) || (before && !isTraversal(before))))
        throw new Error(`${quote(part.name)} cannot be the name of an element there`);
      if (part.type === "parent") throw new Error('"<" is no combinator; a selector names elements without brackets');
      if (part.type === "pseudo" && Array.isArray(part.data)) checkGrammar(part.data, part.name === "has");
    }
  }
}

// Results may not be cached, since a document changes under the same compiled selector.
const OPTIONS = { adapter, pseudos, relativeSelector: false, cacheResults: false };

const contextOf = (scope: ParentNode | undefined): Element | undefined =>
  scope && isElement(scope) ? scope : undefined;

function compileChecked(selector: string, scope?: ParentNode): Test {
  try {
    const parsed = parse(selector);
    checkCharacters(selector);
    checkGrammar(parsed, false);
    return compile<AnyNode, Element>(parsed, OPTIONS, contextOf(scope));
  } catch (error) {
    throw new TypeError(`${quote(selector)} is not a valid CSS selector: ${messageOf(error)}.`, { cause: error });
  }
}

const compiled = remembering(compileChecked);

/** A test for a CSS selector; a malformed one is a `TypeError`. `scope` is what `:scope` means. */
export function cssTest(selector: string, scope?: ParentNode): Test {
  return scope && /:scope/i.test(selector) ? compileChecked(selector, scope) : compiled(selector);
}

const ANCESTORS = "-passerby-ancestors";

/**
 * A test for one search. css-select backtracks at each descendant combinator, which on a deep page takes the depth
 * to the power of their number. Here what stands before the last one is tested once for each element.
 */
function compileRemembering(parts: Selector[], scope: ParentNode): Test {
  const last = parts.findLastIndex(({ type }) => type === "descendant");
  if (last < 0) return compile<AnyNode, Element>([parts], OPTIONS, contextOf(scope));
  const test = compileRemembering(parts.slice(0, last), scope);
  const known = new Map<Element, boolean>();
  const remembered: Test = (element) => {
    if (!known.has(element)) known.set(element, test(element));
    return known.get(element) === true;
  };
  const options = { ...OPTIONS, pseudos: { ...pseudos, [ANCESTORS]: remembered } };
  return compile<AnyNode, Element>(
    [[...parse(`:${ANCESTORS}`).flat(), ...parts.slice(last)]],
    options,
    contextOf(scope),
  );
}

/** With fewer than two descendant combinators, or on a page of ordinary depth, backtracking costs less than compiling. */
const MAY_BACKTRACK = /\S\s+\S+\s+\S/;
const ORDINARY_DEPTH = 32;

function depthOf(root: ParentNode): number {
  let deepest = 0;
  for (const child of childrenWithShadow(root)) if (isElement(child)) deepest = Math.max(deepest, depthOf(child));
  return deepest + 1;
}

/** The elements below `root` that match, as `querySelectorAll` gives them. */
export function selectAll(root: ParentNode, selector: string): Element[] {
  const test = cssTest(selector, root);
  if (!MAY_BACKTRACK.test(selector) || derived(root, depthOf) <= ORDINARY_DEPTH) return descendants(root).filter(test);
  const tests = parse(selector).map((parts) => compileRemembering(parts, root));
  return descendants(root).filter((element) => tests.some((each) => each(element)));
}

/** Text as a CSS string, quotes included. */
export const cssString = (text: string): string =>
  `'${text.replace(/['\\]/g, "\\$&").replace(/[\n\r\f]/g, (control) => `\\${control.charCodeAt(0).toString(16)} `)}'`;

/** Text as a CSS identifier, such as an attribute's name. */
export const cssIdentifier = (text: string): string =>
  text.replace(/^\d|[^\w\u0080-\uffff-]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `);
