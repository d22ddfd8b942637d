// How a new page, or a frame's new content, takes the place of the old.

import type { Element, ParentNode } from "domhandler";
import { cloneElement } from "../../dom/clone.ts";
import { insert, remove, setAttribute } from "../../dom/mutate.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { outerHtml } from "../../dom/serialize.ts";
import { childElements, closest, descendants, parentElement } from "../../dom/walk.ts";
import { isDisabled } from "../../forms/controls.ts";
import { autofocused } from "../../forms/focusable.ts";
import { resolveUrl } from "../../tab/page.ts";
import { focusIfAble, keepingFocus } from "../common/focus.ts";
import { Idiomorph } from "../common/idiomorph.ts";
import { partOf, withId } from "../common/lookup.ts";
import { replaceWith } from "../common/placing.ts";
import { isFrame } from "./eligibility.ts";
import type { Turbo } from "./runtime.ts";

const isPermanent = (element: Element): boolean => hasAttribute(element, "data-turbo-permanent");

/** The permanent elements below `old`, each with its namesake below `fresh`. */
export function permanentPairs(old: ParentNode, fresh: ParentNode): [current: Element, namesake: Element][] {
  const wanted = descendants(fresh).filter((element) => isPermanent(element) && element.attribs.id);
  return wanted.flatMap((namesake) => {
    const current = withId(old, namesake.attribs.id);
    return current && isPermanent(current) ? [[current, namesake]] : [];
  });
}

/** Moves the permanent elements of `old` into `fresh`. Copies stay behind, for the page's snapshot. */
export function carryOver(old: Element, fresh: Element): void {
  for (const [current, namesake] of permanentPairs(old, fresh)) {
    // One inside another has come along with it.
    if (!closest(current, (each) => each === old)) continue;
    replaceWith(current, cloneElement(current));
    replaceWith(namesake, current);
  }
}

export function focusFirstAutofocus({ events }: Turbo, root: ParentNode): void {
  const isShut = (each: Element): boolean =>
    isDisabled(each) ||
    ["inert", "hidden"].some((name) => hasAttribute(each, name)) ||
    (/^(details|dialog)$/.test(each.name) && !hasAttribute(each, "open"));
  focusIfAble(
    events,
    autofocused(root).find((element) => !closest(element, isShut)),
  );
}

const refreshesByMorph = (element: Element): boolean =>
  isFrame(element) && Boolean(element.attribs.src) && element.attribs.refresh === "morph";

/** Morphs as Turbo does. With `reloadsIn`, the frames that are its own and ask for it are loaded anew instead. */
export function morph(
  turbo: Turbo,
  how: "inner" | "outer",
  target: Element,
  content: ParentNode,
  reloadsIn?: Element,
): void {
  const { page, document, events } = turbo;
  const hrefOf = ({ attribs }: Element): string | undefined => resolveUrl(page, attribs.src ?? "")?.href;
  const reloads = (old: Element, wanted: Element | undefined): boolean =>
    reloadsIn !== undefined &&
    refreshesByMorph(old) &&
    (!wanted ||
      (isFrame(wanted) &&
        old.attribs.id === wanted.attribs.id &&
        (!wanted.attribs.src || hrefOf(old) === hrefOf(wanted)))) &&
    !closest(old, isPermanent) &&
    (closest(parentElement(old), refreshesByMorph) ?? partOf(document, "body")) === reloadsIn;
  const morphing = new Idiomorph(target, content, {
    refuses: (wanted) => isPermanent(wanted) && withId(document, wanted.attribs.id) !== undefined,
    spares(old, wanted) {
      if (!reloads(old, wanted)) return isPermanent(old);
      turbo.frames.reload(old);
      return true;
    },
  });
  keepingFocus(events, () => morphing[how]());
}

/** A nonce differs from response to response, and is no reason to reload. */
const markupOf = (element: Element): string => outerHtml(element).replace(/ nonce="[^"]*"/, "");

const isSheet = ({ name, attribs }: Element): boolean =>
  name === "style" || (name === "link" && attribs.rel === "stylesheet");

const isTracked = (element: Element): boolean => element.attribs["data-turbo-track"] === "reload";

/** The assets whose change makes Turbo load the whole page. */
export const trackedIn = (head: Element): string =>
  [...new Set(childElements(head).filter(isTracked).map(markupOf))].join("");

/** Scripts and style sheets are added to those that are there. All else in the head becomes what the new page has. */
export function mergeHead({ document }: Turbo, fresh: Element, dropsDynamic: boolean): void {
  const head = partOf(document, "head");
  const root = parentElement(head);
  for (const name of ["lang", "dir"])
    if (root) setAttribute(root, name, parentElement(fresh)?.attribs[name] || undefined);
  const [olds, news] = [head, fresh].map(
    (each) =>
      new Map(
        childElements(each)
          .filter(({ name }) => name !== "noscript")
          .map((element) => [element, markupOf(element)]),
      ),
  ) as [Map<Element, string>, Map<Element, string>];
  const [had, wanted] = [new Set(olds.values()), new Set(news.values())];
  for (const [element, markup] of olds) {
    const isDynamic = dropsDynamic && element.attribs["data-turbo-track"] === "dynamic";
    const stays = element.name === "script" || isTracked(element) || (isSheet(element) && !isDynamic);
    if (!stays && !wanted.has(markup)) remove(element);
  }
  for (const [element, markup] of news) if (!had.has(markup)) insert(head, cloneElement(element));
}
