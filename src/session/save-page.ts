import { mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { AnyNode, Element, ParentNode } from "domhandler";
import { createElement, createText } from "../dom/create.ts";
import { insert } from "../dom/mutate.ts";
import { contentOf, isElement, isHtml, isQuirks, isText, keyword, ShadowRoot } from "../dom/nodes.ts";
import { innerHtml } from "../dom/serialize.ts";
import { treeAdapter } from "../dom/tree-adapter.ts";
import { childElements, firstChild } from "../dom/walk.ts";
import { fieldType, isFillable } from "../forms/controls.ts";
import { checkedness } from "../forms/state.ts";
import { withoutCredentials } from "../net/urls.ts";
import { type Masks, shownValue } from "../secrets/masks.ts";
import type { Secrets } from "../secrets/secrets.ts";
import { baseUrlOf, type Page } from "../tab/page.ts";
import type { Visitor } from "./visitor.ts";

/** What would change the page once it is opened, or clash with the head that the copy gets. */
function isLeftOut(element: Element): boolean {
  if (element.name !== "meta")
    return element.name === "script" || element.name === "base" || element.name === "noscript";
  return element.attribs.charset !== undefined || keyword(element, "http-equiv") !== undefined;
}

function withFieldState(element: Element): Record<string, string> {
  const { checked, selected, ...attributes } = element.attribs;
  const state = checkedness(element);
  if (state !== undefined)
    return state ? { ...attributes, [element.name === "option" ? "selected" : "checked"]: "" } : attributes;
  if (element.name !== "input" || !(isFillable(element) || fieldType(element) === "hidden")) return element.attribs;
  return { ...attributes, value: shownValue(element) };
}

/** A parser drops a line break at the very start of these. */
const losesLineBreak = ({ name }: Element, first: AnyNode | undefined): boolean =>
  (name === "textarea" || name === "pre") && first !== undefined && isText(first) && first.data.startsWith("\n");

/** Of all templates, only that of a shadow tree shows. */
function shownChildren(element: Element): readonly AnyNode[] {
  const content = contentOf(element);
  return (content instanceof ShadowRoot ? content : element).children;
}

function copyInto(parent: ParentNode, nodes: readonly AnyNode[], mask: Masks): void {
  const maskText = isElement(parent) && parent.name === "style" ? mask.names : mask.content;
  for (const node of nodes) {
    if (isText(node)) treeAdapter.appendChild(parent, createText(maskText(node.data)));
    if (!isElement(node) || isLeftOut(node)) continue;
    const copy = createElement(node.name, mask.attributes(withFieldState(node)), node.namespace);
    treeAdapter.appendChild(parent, copy);
    const children = isHtml(node, "textarea") ? [createText(shownValue(node))] : shownChildren(node);
    if (losesLineBreak(node, children[0])) treeAdapter.appendChild(copy, createText("\n"));
    copyInto(contentOf(copy), children, mask);
  }
}

function snapshot(page: Page, secrets: Secrets): string {
  const mask = secrets.masks();
  const copy = treeAdapter.createDocument();
  copyInto(copy, page.document.children, mask);
  // An XML page may have no head. A parser makes one of what comes first.
  const root = firstChild(copy, "html");
  const start = root && childElements(root)[0];
  const head = start && isHtml(start, "head") ? start : copy;
  const [first] = head.children;
  for (const element of [
    createElement("meta", { charset: "utf-8" }),
    // No script runs, so that the file shows what the session saw. Styles and images come from the app.
    createElement("meta", { "http-equiv": "Content-Security-Policy", content: "script-src 'none'" }),
    createElement("base", { href: mask.names(withoutCredentials(baseUrlOf(page)).href) }),
  ])
    insert(head, element, first);
  return (isQuirks(page.document) ? "" : "<!DOCTYPE html>") + innerHtml(copy);
}

/** Writes the page, with its current field values and without its secrets, to a new file. Gives the path. */
export async function savePage({ tab, secrets }: Visitor): Promise<string> {
  const markup = snapshot(tab.requirePage(), secrets);
  const path = join(await mkdtemp(join(tmpdir(), "passerby-")), "page.html");
  await writeFile(path, markup);
  return path;
}
