// React streams a <Suspense> boundary as its fallback, and later as hidden content with an inline script that swaps the
// two. Those scripts are a few fixed instructions, which are read here and not run.
import type { ChildNode, Element, ParentNode } from "domhandler";
import { isComment } from "domhandler";
import { remove, setChildren, setData } from "../dom/mutate.ts";
import { documentOf, hasAttribute, keyword } from "../dom/nodes.ts";
import { childText } from "../dom/text.ts";
import { descendants } from "../dom/walk.ts";
import { inlineScriptTest } from "./inline-scripts.ts";
import type { Page } from "./page.ts";

/** A call at the start of a statement: its letter, and the first two arguments where they are strings. */
const INSTRUCTION = /(?:^|[;}])\s*\$R([CRSX])\(\s*"([^"\\]*)"(?:\s*,\s*"([^"\\]*)")?/g;

const OPENING = /^(\$[?~!]?|&)$/;
const CLOSING = /^\/[$&]$/;

const commentOf = (node: ChildNode | null): string => (node && isComment(node) ? node.data : "");

/** The comment that closes the boundary that `first` is the first node of. Null if the response broke off. */
function endOfBoundary(first: ChildNode): ChildNode | null {
  let depth = 0;
  let node: ChildNode | null = first;
  for (; node; node = node.next) {
    if (OPENING.test(commentOf(node))) depth++;
    else if (CLOSING.test(commentOf(node)) && depth-- === 0) break;
  }
  return node;
}

/** Puts the children of `segment` in the place of the nodes from `first` up to `end`. */
function replaceWith(segment: Element, first: Element, end: ChildNode | null): void {
  const parent = first.parent as ParentNode;
  const { children: content } = segment;
  const { children } = parent;
  setChildren(segment, []);
  setChildren(
    parent,
    children.slice(0, children.indexOf(first)).concat(content, end ? children.slice(children.indexOf(end)) : []),
  );
}

function markBoundary(placeholder: Element, mark: string): void {
  if (placeholder.prev && isComment(placeholder.prev)) setData(placeholder.prev, mark);
}

const isScript = (element: Element): boolean =>
  element.name === "script" && !hasAttribute(element, "src") && /^$|javascript/.test(keyword(element, "type") ?? "");

/** Does what the page's streaming instructions would. */
export function placeStreamedContent(page: Page): void {
  const elements = descendants(page.document);
  // The document's own index of ids would be rebuilt after every instruction.
  const byId = new Map(elements.toReversed().map((element) => [element.attribs.id, element]));
  const onPage = (id: string | undefined): Element | undefined => {
    const element = id === undefined ? undefined : byId.get(id);
    return element && documentOf(element) ? element : undefined;
  };
  const allows = inlineScriptTest(page);

  for (const script of elements.filter(isScript)) {
    for (const [, kind, first, second] of childText(script).matchAll(INSTRUCTION)) {
      if (!allows(script)) {
        page.caveats.add(
          "The page's Content-Security-Policy blocks the inline scripts that put React's streamed content in place.",
        );
        break;
      }
      const placeholder = onPage(kind === "S" ? second : first);
      if (kind === "X") {
        if (placeholder) markBoundary(placeholder, "$!");
        continue;
      }
      const segment = onPage(kind === "S" ? first : second);
      if (segment) remove(segment);
      if (!segment || !placeholder || !documentOf(placeholder)) continue;
      if (kind !== "S") markBoundary(placeholder, "$");
      replaceWith(segment, placeholder, kind === "S" ? placeholder.next : endOfBoundary(placeholder));
    }
  }

  if (descendants(page.document).some(({ name, prev }) => name === "template" && commentOf(prev) === "$!"))
    page.caveats.add(
      "React gave up on a <Suspense> boundary on the server. Its fallback stays, since only a script could render it.",
    );
}
