// Between the parts of a table, a <form> stays empty. Inside a template the standard drops it, and Chromium does not.
// Rows that htmx or a Turbo Stream brings rely on that, with fields that name such a form by its id.
import { type ChildNode, type Comment, isComment, type ParentNode } from "domhandler";
import { setAttribute, setChildren } from "./mutate.ts";
import { contentOf, hasAttribute, isElement, isHtml, treeOf } from "./nodes.ts";

/** It needs no end and is bounded, so that no markup makes the search slow or deep. */
const FORM_TAG = /<form(?=[\s/>])(?:[^=>]+|=\s*"[^"]*"?|=\s*'[^']*'?|=){0,1000}>?/gi;
const PROBE = "passerby-form";

const isForm = (node: ChildNode): boolean => isElement(node) && isHtml(node, "form");

/** All nodes below `parent`, those in templates too. */
function nodesIn(parent: ParentNode, found: ChildNode[] = []): ChildNode[] {
  for (const child of contentOf(parent).children) {
    found.push(child);
    if (isElement(child)) nodesIn(child, found);
  }
  return found;
}

/** Whether the parser may have dropped such a form from `root`, which is the tree of `markup`. */
export function mayLackTableForm(root: ParentNode, markup: string): boolean {
  const tags = /<template/i.test(markup) && /<t(able|body|foot|head|r|d)\b/i.test(markup) && markup.match(FORM_TAG);
  return Boolean(tags && tags.length > nodesIn(root).filter(isForm).length);
}

/**
 * Parses with each form's tag numbered, and a comment before it that shows where a dropped one stood. Undefined if that
 * spoils anything.
 */
export function parseWithTableForms<Root extends ParentNode>(
  markup: string,
  parse: (markup: string) => Root,
): Root | undefined {
  const tags = new Map<string, string>();
  const probed = markup.replace(FORM_TAG, (tag, offset) => {
    tags.set(`${PROBE}=${offset}`, tag);
    return `<!--${PROBE}=${offset}--><form ${PROBE}="${offset}"${tag.slice("<form".length)}`;
  });
  const root = parse(probed);
  const nodes = nodesIn(root);
  const probes = nodes.filter(isComment).filter(({ data }) => tags.has(data));
  // What only looked like a tag, as in a script, has a comment in its text now.
  if (probes.length !== tags.size) return undefined;
  for (const form of nodes.filter(isElement).filter((element) => hasAttribute(element, PROBE))) {
    tags.delete(`${PROBE}=${form.attribs[PROBE]}`);
    setAttribute(form, PROBE, undefined);
  }
  const isProbe = new Set<ChildNode>(probes);
  for (const parent of new Set(probes.map((probe) => probe.parent as ParentNode))) {
    const isInTemplate = treeOf(parent) !== root;
    const children = parent.children.flatMap((child) => {
      if (!isProbe.has(child)) return child;
      const dropped = isInTemplate && tags.get((child as Comment).data);
      return (dropped && nodesIn(parse(dropped)).find(isForm)) || [];
    });
    setChildren(parent, children);
  }
  return root;
}
