import type { Element } from "domhandler";
import type { HtmlDocument } from "./nodes.ts";

const documents = new WeakMap<Element, HtmlDocument>();

/** What an `<iframe>` shows. Only a real browser loads any. */
export const frameDocumentOf = (iframe: Element): HtmlDocument | undefined => documents.get(iframe);

export function setFrameDocument(iframe: Element, document: HtmlDocument): void {
  documents.set(iframe, document);
}
