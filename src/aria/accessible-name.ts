// The Accessible Name Computation, with HTML-AAM's and SVG-AAM's sources. Where they leave room, it follows Chromium.

import type { ChildNode, Element } from "domhandler";
import { isBox } from "../dom/display.ts";
import { takesFocus } from "../dom/focus.ts";
import { isLabelable, labelsOf } from "../dom/labels.ts";
import { HTML_NAMESPACE, hasAttribute, isElement, isText, SVG_NAMESPACE } from "../dom/nodes.ts";
import { gatherText, holdsContent, inputCaption, shownTextOf } from "../dom/read-text.ts";
import { flatChildren, flatClosest } from "../dom/shadow.ts";
import { tidy } from "../dom/text.ts";
import { concealmentIn, isVisible, ownHiding, ownVisibility } from "../dom/visibility.ts";
import type { Test } from "../dom/walk.ts";
import { childElements, firstChild } from "../dom/walk.ts";
import { fieldType, isField, isTextField } from "../forms/controls.ts";
import { declaredRole, isAriaHidden, referencesOf } from "./attributes.ts";
import { embeddedValue } from "./embedded-value.ts";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

/** The child element that names its parent. */
const CAPTIONS = new Map([
  ["fieldset", "legend"],
  ["figure", "figcaption"],
  ["table", "caption"],
]);

/** What holds things of its own, as a submenu does. Its content joins no name around it. */
const CONTAINER_ROLES = words(`alert alertdialog application article banner blockquote complementary contentinfo dialog
  document feed figure graphics-document graphics-symbol grid group image img log main marquee menu menubar navigation
  note radiogroup row rowgroup search separator status table tablist tabpanel timer toolbar tree treegrid`);
const CONTAINER_TAGS = words("article aside blockquote dialog fieldset figure form hgroup main nav output search");

/** Elements that mean nothing by themselves. Inside a name, their `title` is passed over. */
const GENERIC_TAGS = words("b bdi bdo code data del div em i ins p pre q s samp small span strong sub sup u");

/** Deeper content is read as plain text, which takes less of the stack. Chromium nests no deeper than 512 at all. */
const MAX_DEPTH = 500;

/** Where in a computation an element is met. */
interface Path {
  /** Each element speaks once. */
  readonly visited: Set<Element>;
  readonly without: Test | undefined;
  /** `aria-labelledby` led here. It is not followed twice. */
  readonly isReferenced: boolean;
  /** What was referenced is hidden, and then its hidden parts count too. */
  readonly takesHidden: boolean;
  /** The `visibility` that is inherited. */
  readonly isShown: boolean;
  readonly depth: number;
  readonly readsContainers: boolean;
}

const startPath = (without?: Test): Path => ({
  visited: new Set(),
  without,
  isReferenced: false,
  takesHidden: false,
  isShown: true,
  depth: 0,
  readsContainers: false,
});

const unlessBlank = (text: string | undefined): string | undefined => (text && tidy(text) ? text : undefined);

function fromReferences(element: Element, path: Path): string | undefined {
  if (path.isReferenced || element.attribs["aria-labelledby"] === undefined) return undefined;
  const texts = referencesOf(element, "aria-labelledby").map((source) => {
    if (path.without?.(source)) return "";
    const takesHidden = !isVisible(source) || flatClosest(source, isAriaHidden) !== undefined;
    path.visited.add(source);
    // A source speaks again if it is named again, though nothing in it does for another.
    const inner = { ...path, visited: new Set([element, source]), isReferenced: true, takesHidden, isShown: true };
    const text = textAlternative(source, inner, source === element ? "named" : "source");
    for (const each of inner.visited) path.visited.add(each);
    return text;
  });
  return unlessBlank(texts.join(" "));
}

function inputName(input: Element): string | undefined {
  if (fieldType(input) !== "image") return unlessBlank(inputCaption(input));
  const { alt, value, title } = input.attribs;
  return unlessBlank(alt) ?? unlessBlank(value) ?? unlessBlank(title) ?? "Submit";
}

/** The name that HTML or SVG gives. */
function nativeName(element: Element, path: Path): string | undefined {
  const { name, attribs } = element;
  if (element.namespace === SVG_NAMESPACE) {
    const title = childElements(element).find((child) => child.name === "title");
    return unlessBlank(title && gatherText(title)) ?? unlessBlank(name === "a" ? attribs["xlink:title"] : undefined);
  }
  const spoken = (source: Element): string => {
    if (path.visited.has(source)) return "";
    path.visited.add(source);
    return textAlternative(source, { ...path, isShown: true }, "source");
  };
  const labels = isLabelable(element) ? unlessBlank(labelsOf(element).map(spoken).join(" ")) : undefined;
  if (labels) return labels;
  if (name === "input") return inputName(element);
  if (name === "img" || name === "area") return attribs.alt || undefined;
  if (name === "option" || name === "optgroup") return unlessBlank(attribs.label);
  const captionName = CAPTIONS.get(name);
  const caption = captionName && firstChild(element, captionName);
  return (
    unlessBlank(caption ? spoken(caption) : undefined) ?? (name === "table" ? unlessBlank(attribs.summary) : undefined)
  );
}

function spokenChild(child: ChildNode, path: Path): string {
  if (isText(child)) return path.isShown ? child.data : "";
  if (!isElement(child) || !holdsContent(child)) return "";
  if (path.visited.has(child) || path.without?.(child)) return " ";
  if (!path.takesHidden && (ownHiding(child) || isAriaHidden(child) || hasAttribute(child, "inert"))) return "";
  path.visited.add(child);
  const isShown = path.takesHidden || (ownVisibility(child) ?? path.isShown);
  if (path.depth > MAX_DEPTH) return isShown ? shownTextOf(child) : "";
  const inner = { ...path, isShown, depth: path.depth + 1 };
  const text = isShown ? textAlternative(child, inner, "child") : contentText(child, inner);
  return isBox(child) || child.name === "svg" ? ` ${text} ` : text;
}

function contentText(element: Element, path: Path): string {
  // A canvas is named by its fallback. What SVG does not draw says nothing, even where hidden text counts.
  const seesAll = element.name === "canvas" || (path.takesHidden && element.namespace === HTML_NAMESPACE);
  const concealment = seesAll ? undefined : concealmentIn(element);
  let text = "";
  for (const child of flatChildren(element))
    if (!concealment || concealment.shows(child)) text += spokenChild(child, path);
  for (const owned of referencesOf(element, "aria-owns")) text += ` ${spokenChild(owned, path)} `;
  return element.name === "q" ? `“${text}”` : text;
}

function tooltip(element: Element): string | undefined {
  const { title, placeholder, "aria-placeholder": ariaPlaceholder } = element.attribs;
  const takesText = isTextField(element) || element.name === "textarea";
  return unlessBlank(title) ?? unlessBlank(takesText ? placeholder : undefined) ?? unlessBlank(ariaPlaceholder);
}

/**
 * How an element comes into a name: it is the one that is `named` (by its `content` too, if its role allows),
 * a `source` that labels another, or a `child` of either.
 */
type Part = "named" | "content" | "source" | "child";

function textAlternative(element: Element, path: Path, part: Part): string {
  const isNamed = part === "named" || part === "content";
  const role = declaredRole(element);
  if (element.name === "slot") return contentText(element, path);
  const value = isNamed ? undefined : embeddedValue(element, (option) => textAlternative(option, path, "source"));
  const given =
    unlessBlank(value) ??
    fromReferences(element, path) ??
    unlessBlank(element.attribs["aria-label"]) ??
    (role === "none" ? undefined : nativeName(element, path));
  if (given !== undefined) return given && ` ${given} `;

  const isContainer = role === undefined ? CONTAINER_TAGS.has(element.name) : CONTAINER_ROLES.has(role);
  const isClosed =
    value !== undefined || (part === "child" && isContainer && !path.isReferenced && !path.readsContainers);
  const content =
    isClosed || (part === "named" && !path.isReferenced) || isField(element) ? "" : contentText(element, path);
  if (tidy(content)) return content;
  const isDecoration = role === "none" || (element.name === "img" && element.attribs.alt === "");
  const isGeneric = isDecoration || (role === undefined && GENERIC_TAGS.has(element.name) && !takesFocus(element));
  const title = part === "child" && isGeneric ? undefined : tooltip(element);
  return title ? ` ${title} ` : content;
}

/**
 * The name that assistive technology gives `element`. `fromContent` is whether its role takes a name from its text.
 * With `readsContainers`, a form or a menu inside it adds to that, as in Playwright and not in Chromium.
 */
export function accessibleName(element: Element, fromContent: boolean, readsContainers = false): string {
  const path = { ...startPath(), readsContainers };
  path.visited.add(element);
  return tidy(textAlternative(element, path, fromContent ? "content" : "named"));
}

/** What a label says, less the elements in it that pass `without`. */
export const spokenLabel = (label: Element, without: Test): string =>
  tidy(textAlternative(label, startPath(without), "source"));

/** What the elements that `aria-labelledby` names say, less those that pass `without`. */
export const labelledByText = (element: Element, without?: Test): string =>
  tidy(fromReferences(element, startPath(without)) ?? "");
