// Which links, forms and addresses Turbo takes over.

import type { Element, ParentNode } from "domhandler";
import { metadata } from "../../dom/metadata.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { flatClosest } from "../../dom/shadow.ts";
import { parentElement } from "../../dom/walk.ts";
import { resolveUrl } from "../../tab/page.ts";
import type { Turbo } from "./runtime.ts";

/** Turbo leaves an address with one of these endings to the browser. */
const FILE_ENDINGS = new Set(
  `7z aac apk avi bmp bz2 css csv deb dmg doc docx exe gif gz heic heif ico iso jpeg jpg js json m4a mkv mov mp3 mp4 mpeg
  mpg msi ogg ogv pdf pkg png ppt pptx rar rtf svg tar tif tiff txt wav webm webp wma wmv xls xlsx xml zip`.split(
    /\s+/,
  ),
);

export const isFrame = ({ name }: Element): boolean => name === "turbo-frame";

/** The value of `<meta name="turbo-…">` in the head that `node` is in, or has. */
export const settingOf = (node: ParentNode, name: string): string | undefined =>
  metadata(node, "meta").findLast(
    (meta) => meta.attribs.name === `turbo-${name}` && parentElement(meta)?.name === "head",
  )?.attribs.content;

export function isVisitable({ page, document }: Turbo, url: URL): boolean {
  const root = resolveUrl(page, settingOf(document, "root") ?? "/") ?? page.url;
  const prefix = (root.origin + root.pathname).replace(/\/?$/, "/");
  return `${url.href}/`.startsWith(prefix) && !FILE_ENDINGS.has(/\.([^./]*)$/.exec(url.pathname)?.[1] ?? "");
}

export function isNavigatable({ settings }: Turbo, element: Element): boolean {
  const choice = flatClosest(element, (each) => hasAttribute(each, "data-turbo"))?.attribs["data-turbo"];
  return settings.drive || flatClosest(element, isFrame) ? choice !== "false" : choice === "true";
}

/** The attribute of the first of these elements that has it. */
export const firstAttribute = (name: string, ...elements: (Element | undefined)[]): string | undefined =>
  elements.map((element) => element?.attribs[name]).find((value) => value !== undefined);

export type Action = "advance" | "replace" | "restore";

export const actionOf = (...elements: (Element | undefined)[]): Action | undefined =>
  /^(advance|replace|restore)$/.exec(firstAttribute("data-turbo-action", ...elements) ?? "")?.[0] as Action | undefined;
