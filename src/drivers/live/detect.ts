import type { Element, ParentNode } from "domhandler";
import { descendants } from "../../dom/walk.ts";

export const isViewElement = ({ attribs }: Pick<Element, "attribs">): boolean =>
  attribs["data-phx-session"] !== undefined;

/** Whether a page has a live view. This is all of the live driver that a static page loads. */
export const hasLiveView = (document: ParentNode): boolean => descendants(document).some(isViewElement);
