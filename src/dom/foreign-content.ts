// What SVG and MathML draw. Unlike HTML, they leave out all that they have no use for.
import type { ChildNode, Element } from "domhandler";
import { HTML_NAMESPACE, isElement, isText, MATHML_NAMESPACE, SVG_NAMESPACE, tokens } from "./nodes.ts";
import { closest } from "./walk.ts";

const SVG_CONTAINERS = new Set(["a", "g", "svg", "switch"]);
const SVG_TEXT_PARTS = new Set(["a", "textPath", "tspan"]);
const SVG_SHAPES = "circle ellipse image line path polygon polyline rect use".split(" ");
const SVG_GRAPHICS = new Set([...SVG_CONTAINERS, ...SVG_SHAPES, "foreignObject", "text"]);
/** These say something, but never on the page. */
const SVG_UNSHOWN = new Set(["desc", "metadata", "script", "style", "title"]);
/** These count as shown only where they are drawn, and not in `<defs>` and the like. */
const SVG_CONTENT = new Set(["a", "foreignObject", "text"]);
const MATHML_TOKENS = new Set(["mi", "mn", "mo", "ms", "mtext"]);

/** SVG's conditional processing, for a browser whose language is English. */
function meetsConditions(element: Element): boolean {
  const { systemLanguage, requiredExtensions } = element.attribs;
  if (systemLanguage !== undefined && !/(^|,)\s*en(-|\s*(,|$))/i.test(systemLanguage)) return false;
  if (requiredExtensions === undefined) return true;
  const required = tokens(element, "requiredExtensions");
  return required.length > 0 && required.every((name) => name === HTML_NAMESPACE || name === MATHML_NAMESPACE);
}

const isSvgAmong = (names: ReadonlySet<string>, node: ChildNode): boolean =>
  isElement(node) && node.namespace === SVG_NAMESPACE && names.has(node.name) && meetsConditions(node);

function drawnBySvg(parent: Element): ((child: ChildNode) => boolean) | undefined {
  const { name } = parent;
  if (name === "foreignObject") return undefined;
  if (name === "text" || (SVG_TEXT_PARTS.has(name) && closest(parent, (each) => each.name === "text")))
    return (child) => isText(child) || isSvgAmong(SVG_TEXT_PARTS, child);
  if (name !== "switch") {
    const isDrawn = closest(parent, (each) => !SVG_CONTAINERS.has(each.name) || each.name === "svg")?.name === "svg";
    return (child) =>
      isElement(child) &&
      !SVG_UNSHOWN.has(child.name) &&
      meetsConditions(child) &&
      (isDrawn || !SVG_CONTENT.has(child.name));
  }
  const chosen = parent.children.find((child) => isSvgAmong(SVG_GRAPHICS, child));
  return (child) => child === chosen;
}

function drawnByMathml(parent: Element): ((child: ChildNode) => boolean) | undefined {
  if (MATHML_TOKENS.has(parent.name) || parent.name === "mtd") return undefined;
  if (parent.name !== "semantics" && parent.name !== "maction") return isElement;
  const first = parent.children.find(isElement);
  return (child) => child === first;
}

/** A test for the children that an SVG or MathML element draws. Undefined if it draws all. */
export function foreignChildTest(parent: Element): ((child: ChildNode) => boolean) | undefined {
  if (parent.namespace === SVG_NAMESPACE) return drawnBySvg(parent);
  return parent.namespace === MATHML_NAMESPACE ? drawnByMathml(parent) : undefined;
}
