// The pages that Turbo keeps, for the way back and as previews.

import type { Document, Element } from "domhandler";
import { cloneElement } from "../../dom/clone.ts";
import { createElement } from "../../dom/create.ts";
import { setState } from "../../dom/field-state.ts";
import { insert, remove } from "../../dom/mutate.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { descendants, descendantsWhere, parentElement, type Test } from "../../dom/walk.ts";
import { isPassword } from "../../forms/controls.ts";
import { withoutFragment } from "../../net/urls.ts";
import { setNewest } from "../../support/objects.ts";
import { partOf, withId } from "../common/lookup.ts";
import { fragmentOf } from "../common/placing.ts";
import { settingOf } from "./eligibility.ts";

const CACHED_PAGES = 10;

const isTemporary: Test = (element) => hasAttribute(element, "data-turbo-temporary");

/** A page of this body and a copy of this head, for the cache. Passwords are not kept. */
export function snapshotOf(head: Element, body: Element): Document {
  const root = createElement("html", parentElement(head)?.attribs);
  for (const part of [cloneElement(head), body]) insert(root, part);
  for (const field of descendants(body)) if (isPassword(field)) setState(field, { value: "" });
  return fragmentOf([root]);
}

/** Readies the page for the cache, and gives the head to keep. Undefined if the page asks not to be kept. */
export function readyForCache(document: Document): Element | undefined {
  if (settingOf(document, "cache-control") === "no-cache") return undefined;
  for (const element of descendantsWhere(document, isTemporary)) remove(element);
  const head = partOf(document, "head");
  const copy = cloneElement(head);
  insert(createElement("html", parentElement(head)?.attribs), copy);
  return copy;
}

export class PageCache {
  /** By address, the least recently used first. */
  readonly #pages = new Map<string, Document>();

  has(url: URL): boolean {
    return this.#pages.has(withoutFragment(url));
  }

  keep(url: URL, snapshot: Document): void {
    setNewest(this.#pages, withoutFragment(url), snapshot, CACHED_PAGES);
  }

  /** A copy of the page. One that lacks what the fragment names does not count. */
  copyOf(url: URL): Document | undefined {
    const page = this.#pages.get(withoutFragment(url));
    if (!page || (url.hash && !withId(page, url.hash.slice(1)))) return undefined;
    return snapshotOf(partOf(page, "head"), cloneElement(partOf(page, "body")));
  }

  /** As `copyOf`, unless the page asks not to be a preview. */
  previewOf(url: URL): Document | undefined {
    const page = this.#pages.get(withoutFragment(url));
    return page && settingOf(page, "cache-control") !== "no-preview" ? this.copyOf(url) : undefined;
  }

  clear(): void {
    this.#pages.clear();
  }
}
