import { mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type AnyNode, type Element, type ParentNode, Text } from "domhandler";
import { isElement, isText, keyword } from "../dom/nodes.ts";
import { innerHtml } from "../dom/serialize.ts";
import { createElement, treeAdapter } from "../dom/tree-adapter.ts";
import { baseUrlOf, type Page } from "../drivers/page.ts";
import { fieldType, isFillable } from "../forms/controls.ts";
import { checkedness, currentValue } from "../forms/state.ts";
import { MASK, type Secrets } from "./secrets.ts";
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
  if (element.name !== "input" || !isFillable(element)) return element.attribs;
  const value = currentValue(element);
  return { ...attributes, value: value && fieldType(element) === "password" ? MASK : value };
}

function copyInto(parent: ParentNode, nodes: readonly AnyNode[], page: Page): void {
  for (const node of nodes) {
    if (isText(node)) treeAdapter.appendChild(parent, new Text(node.data));
    if (!isElement(node) || isLeftOut(node)) continue;
    const copy = createElement(node.name, withFieldState(node), node.namespace);
    treeAdapter.appendChild(parent, copy);
    if (node.name === "head") {
      treeAdapter.appendChild(copy, createElement("meta", { charset: "utf-8" }));
      // No script runs, so that the file shows what the session saw. Styles and images come from the app.
      treeAdapter.appendChild(
        copy,
        createElement("meta", { "http-equiv": "Content-Security-Policy", content: "script-src 'none'" }),
      );
      treeAdapter.appendChild(copy, createElement("base", { href: baseUrlOf(page).href }));
    }
    // A parser drops the first line break of a textarea.
    const value = node.name === "textarea" ? currentValue(node).replace(/^\n/, "\n\n") : undefined;
    copyInto(copy, value === undefined ? node.children : [new Text(value)], page);
  }
}

function snapshot(page: Page, secrets: Secrets): string {
  const copy = treeAdapter.createDocument();
  copyInto(copy, page.document.children, page);
  const doctype = page.document["x-mode"] === "quirks" ? "" : "<!DOCTYPE html>";
  return doctype + secrets.redact(innerHtml(copy));
}

/** Writes the page, with its current field values and without its secrets, to a new file. Gives the path. */
export async function savePage({ tab, secrets }: Visitor): Promise<string> {
  const markup = snapshot(tab.requirePage().page, secrets);
  const path = join(await mkdtemp(join(tmpdir(), "passerby-")), "page.html");
  await writeFile(path, markup);
  return path;
}
