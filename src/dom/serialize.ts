import type { AnyNode, ParentNode } from "domhandler";
import { serialize, serializeOuter } from "parse5";
import { type TreeTypes, treeAdapter } from "./tree-adapter.ts";

/** The markup of the children of `parent`. */
export const innerHtml = (parent: ParentNode): string => serialize<TreeTypes>(parent, { treeAdapter });

/** The markup of `node` itself. */
export const outerHtml = (node: AnyNode): string => serializeOuter<TreeTypes>(node, { treeAdapter });
