import type { Element, ParentNode } from "domhandler";
import { HTML_NAMESPACE, keyword, rootOf, ShadowRoot, treeOf } from "./nodes.ts";
import { childText, stripAndCollapse } from "./text.ts";
import { descendantsWhere } from "./walk.ts";

const isMetadata = ({ name, namespace }: Element): boolean =>
  (name === "meta" || name === "base" || name === "title") && namespace === HTML_NAMESPACE;

/** The `<meta>`, `<base>` or `<title>` elements of a document. */
export const metadata = (document: ParentNode, name: "meta" | "base" | "title"): Element[] =>
  descendantsWhere(rootOf(document), isMetadata).filter(
    (element) => element.name === name && !(treeOf(element) instanceof ShadowRoot),
  );

/** The `content` of each `<meta>` whose `name` or `http-equiv` is `value`. */
export const metaContents = (document: ParentNode, attribute: "name" | "http-equiv", value: string): string[] =>
  metadata(document, "meta").flatMap((meta) =>
    keyword(meta, attribute) === value ? (meta.attribs.content ?? []) : [],
  );

/** The document's title, as `document.title` gives it. */
export function titleOf(document: ParentNode): string {
  const [title] = metadata(document, "title");
  return title ? stripAndCollapse(childText(title)) : "";
}
