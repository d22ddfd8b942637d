import type { Element } from "domhandler";
import { matchesMedia, type Screen } from "../../css/media.ts";
import { type HtmlDocument, hasAttribute, keyword, treeOf } from "../../dom/nodes.ts";
import { descendantsWhere, type Test } from "../../dom/walk.ts";

const mayOwnSheet: Test = ({ name }) => name === "style" || name === "link";

/** A link's attribute, after the `onload` with which pages load a sheet without blocking. */
function afterLoad(owner: Element, name: "rel" | "media"): string {
  const set = owner.attribs.onload && new RegExp(`\\bthis\\.${name}\\s*=\\s*(["'])(.*?)\\1`).exec(owner.attribs.onload);
  return (set ? set[2] : owner.attribs[name])?.toLowerCase() ?? "";
}

function ownsSheet(element: Element): boolean {
  const type = keyword(element, "type") ?? "";
  if (element.name === "style") return type === "" || type === "text/css";
  const relations = afterLoad(element, "rel").split(/\s+/);
  const isOn =
    relations.includes("stylesheet") && !relations.includes("alternate") && !hasAttribute(element, "disabled");
  return isOn && /^(text\/css\s*(;|$)|$)/.test(type) && Boolean(element.attribs.href?.trim());
}

/** The `<style>` and `<link>` elements whose sheets apply, in shadow trees too. Of those with titles, the first one's set does. */
export function sheetOwners(document: HtmlDocument, screen: Screen): Element[] {
  const owners = descendantsWhere(document, mayOwnSheet).filter(ownsSheet);
  const titleOf = (owner: Element): string => (treeOf(owner) === document && owner.attribs.title) || "";
  const preferred = owners.map(titleOf).find(Boolean);
  return owners.filter(
    (owner) => ["", preferred].includes(titleOf(owner)) && matchesMedia(afterLoad(owner, "media"), screen),
  );
}
