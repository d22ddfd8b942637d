import type { ChildNode } from "domhandler";
import { isElement } from "../../../dom/nodes.ts";
import type { Pairing } from "../../common/pair-children.ts";
import { MARK } from "../render/markup.ts";
import type { SourceElement, SourceNode } from "../render/source.ts";
import { recall } from "./memory.ts";

/** A source node that shows on the page: components are expanded, and streams' placeholders dropped. */
export type Shown = Exclude<SourceNode, { id: number }>;

/** What identifies an element from patch to patch. The HTTP render has no marks, so a join goes by ids alone. */
export const sourceKey = ({ attribs }: Pick<SourceElement, "attribs">, isJoin: boolean): string | undefined =>
  attribs.id || (isJoin ? undefined : attribs[MARK]);

/** An id that a JS command has changed still goes by the server's. */
export const keyOf = (node: ChildNode, isJoin = false): string | undefined =>
  isElement(node) ? sourceKey(recall(node)?.source ?? node, isJoin) : undefined;

export const pairingFor = (isJoin: boolean): Pairing<Shown> => ({
  keyOf: (node) => keyOf(node, isJoin),
  wantedKeyOf: (source) => (source.kind === "element" ? sourceKey(source, isJoin) : undefined),
  fits: (node, source) =>
    source.kind === "element" ? isElement(node) && node.name === source.name : node.type === source.kind,
});
