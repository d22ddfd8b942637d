import { createElement, createText } from "../../dom/create.ts";
import { metadata } from "../../dom/metadata.ts";
import { insert, remove } from "../../dom/mutate.ts";
import type { HtmlDocument } from "../../dom/nodes.ts";
import { descendants } from "../../dom/walk.ts";

/** Sets the title, as an assignment to `document.title` does. */
export function setTitle(document: HtmlDocument, text: string): void {
  const [existing] = metadata(document, "title");
  const title = existing ?? createElement("title");
  if (!existing) insert(descendants(document).find(({ name }) => name === "head") ?? document, title);
  for (const child of [...title.children]) remove(child);
  insert(title, createText(text));
}
