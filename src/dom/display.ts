// How an element is laid out, as far as the browser's own style sheet and the page's styles say.

import type { Element } from "domhandler";
import { HTML_NAMESPACE, keyword, SVG_NAMESPACE } from "./nodes.ts";
import { flatParent } from "./shadow.ts";
import { inlineStyle } from "./style.ts";
import { styleOf, stylesOf } from "./styles.ts";

const BLOCKS = new Set(
  `address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption figure footer
  form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main menu nav ol p plaintext pre search section summary table
  tbody td tfoot th thead tr ul xmp`.split(/\s+/),
);

/** These part the words around them, whatever their `display`. */
const ALWAYS_APART = new Set(["br", "input", "optgroup", "option", "select", "textarea"]);

/** SVG places each of these by itself, and MathML each token. */
const FOREIGN_BLOCKS = new Set(["foreignObject", "mi", "mn", "mo", "ms", "mtext", "text"]);

/** The `display` that the page gives `element`: by its styles or, in SVG, in an attribute of that name. */
export function declaredDisplay(element: Element): string | undefined {
  const inline = styleOf(element, "display");
  if (inline !== undefined || element.namespace !== SVG_NAMESPACE) return inline;
  return keyword(element, "display")?.trim() === "none" ? "none" : undefined;
}

/** Whether a declared value leaves `display` to the browser's own style sheet. */
export const isReverted = (display: string | undefined): boolean =>
  display === undefined || display.startsWith("revert");

function displayOf(element: Element): string {
  const declared = declaredDisplay(element);
  const parent = declared === "inherit" ? flatParent(element) : undefined;
  if (parent) return displayOf(parent);
  // Hidden text is read as it would be if it were shown.
  if (!isReverted(declared) && declared !== "none") return declared as string;
  if (element.name === "slot") return "contents";
  return BLOCKS.has(element.name) ? "block" : "inline";
}

const BLOCK_LEVEL = /^(?!.*inline)(block|flow|table|flex|grid|list-item|-webkit-|(ruby|math) block)/;

const mayHaveDisplay = (element: Element): boolean =>
  element.name === "slot" || element.attribs.style !== undefined || stylesOf(element) !== undefined;

/** Whether it is taken out of the line: floated, positioned, or an item of a flex or grid container. */
function isBlockified(element: Element): boolean {
  if (/left|right|start|end/.test(styleOf(element, "float") ?? "")) return true;
  if (/absolute|fixed/.test(styleOf(element, "position") ?? "")) return true;
  let parent = flatParent(element);
  while (parent && mayHaveDisplay(parent) && displayOf(parent) === "contents") parent = flatParent(parent);
  return parent !== undefined && mayHaveDisplay(parent) && /flex|grid/.test(displayOf(parent));
}

/** Whether the text of `element` stands apart from the text around it. */
export function breaksWords(element: Element): boolean {
  if (element.namespace !== HTML_NAMESPACE && FOREIGN_BLOCKS.has(element.name)) return true;
  if (ALWAYS_APART.has(element.name)) return element.name !== "input" || keyword(element, "type") !== "hidden";
  const display = displayOf(element);
  return display === "block" || (display !== "contents" && (BLOCK_LEVEL.test(display) || isBlockified(element)));
}

/** Whether `element` is a box of its own, inline or not. A screen reader pauses around it. */
export const isBox = (element: Element): boolean =>
  breaksWords(element) ||
  element.name === "button" ||
  /^(contents$|inline-|inline (?!flow$))/.test(declaredDisplay(element) ?? "");

/** Whether its inline width and height are both 0. */
export const hasNoSize = (element: Element): boolean =>
  ["width", "height"].every((side) => /^[+-]?[0.]+([a-z]*|%)$/.test(inlineStyle(element, side, /./) ?? ""));
