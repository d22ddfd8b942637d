import { metadata } from "../../dom/metadata.ts";
import type { HtmlDocument } from "../../dom/nodes.ts";
import { setTitle } from "../common/title.ts";

/** Sets the title from a diff, with the prefix, suffix and default that `<title>` carries. */
export function putTitle(document: HtmlDocument, given: string | undefined): void {
  const [existing] = metadata(document, "title");
  const { "data-prefix": prefix = "", "data-suffix": suffix = "", "data-default": fallback } = existing?.attribs ?? {};
  const inner = given?.trim() ? given : fallback;
  if (inner !== undefined) setTitle(document, prefix + inner + suffix);
}
