import { createElement, createText } from "../../dom/create.ts";
import { metadata } from "../../dom/metadata.ts";
import { insert, remove } from "../../dom/mutate.ts";
import type { HtmlDocument } from "../../dom/nodes.ts";
import { descendants } from "../../dom/walk.ts";

/** Sets the title from a diff, with the prefix, suffix and default that `<title>` carries. */
export function putTitle(document: HtmlDocument, given: string | undefined): void {
  const [existing] = metadata(document, "title");
  const { "data-prefix": prefix = "", "data-suffix": suffix = "", "data-default": fallback } = existing?.attribs ?? {};
  const inner = given?.trim() ? given : fallback;
  if (inner === undefined) return;
  const title = existing ?? createElement("title");
  if (!existing) insert(descendants(document).find(({ name }) => name === "head") ?? document, title);
  for (const child of [...title.children]) remove(child);
  insert(title, createText(prefix + inner + suffix));
}
