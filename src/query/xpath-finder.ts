import { type AnyNode, type Element, isComment, type ParentNode } from "domhandler";
import { derived, HTML_NAMESPACE, isElement, isText, MATHML_NAMESPACE, SVG_NAMESPACE } from "../dom/nodes.ts";
import { childrenWithShadow } from "../dom/shadow.ts";
import { descendants } from "../dom/walk.ts";
import { quote } from "../errors/wording.ts";
import type { Finder } from "../locate/finders.ts";
import { XPath } from "./xpath.ts";
import { PathNode } from "./xpath-tree.ts";

const NAMESPACES = new Map([
  ["html", HTML_NAMESPACE],
  ["svg", SVG_NAMESPACE],
  ["math", MATHML_NAMESPACE],
]);

type Mirror = Map<AnyNode, PathNode<Element>>;

function mirrorChildren(from: ParentNode, to: PathNode<Element>, mirror: Mirror): Mirror {
  mirror.set(from, to);
  for (const child of childrenWithShadow(from)) {
    if (isText(child)) new PathNode({ kind: "text", value: child.data }, to);
    else if (isComment(child)) new PathNode({ kind: "comment", value: child.data }, to);
    else if (isElement(child)) {
      const element = new PathNode(
        { kind: "element", name: child.name, namespace: child.namespace, source: child },
        to,
      );
      for (const [name, value] of Object.entries(child.attribs))
        new PathNode({ kind: "attribute", name, value }, element);
      mirrorChildren(child, element, mirror);
    }
  }
  return mirror;
}

const mirrorOf = (root: ParentNode): Mirror => mirrorChildren(root, new PathNode({ kind: "document" }), new Map());

/** Evaluates an expression with the scope as its context node, and keeps what lies below the scope. */
export function xpathFinder(expression: string): Omit<Finder, "describe"> {
  const path = new XPath(expression);
  return {
    find(root) {
      const nodes = path.select(derived(root, mirrorOf).get(root) as PathNode<Element>, NAMESPACES, true);
      const other = nodes.find(({ kind }) => kind !== "element");
      if (other) throw new TypeError(`xpath(${quote(expression)}) must select elements, not ${other.kind} nodes.`);
      const selected = new Set(nodes.map(({ source }) => source));
      return descendants(root).filter((element) => selected.has(element));
    },
  };
}
