// Between the parts of a table, a <form> stays empty. Inside a template the standard drops it, and Chromium does not.
// Rows that htmx or a Turbo Stream brings rely on that, with fields that name such a form by its id.
import { type ChildNode, isComment, type ParentNode } from "domhandler";
import { insert, remove, setAttribute } from "./mutate.ts";
import { contentOf, hasAttribute, isElement, isHtml, treeOf } from "./nodes.ts";

const FORM_TAG = /<form(?=[\s/>])(?:"[^"]*"|'[^']*'|[^"'>])*>/gi;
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
  for (const probe of probes) {
    const [parent, dropped] = [probe.parent as ParentNode, tags.get(probe.data)];
    if (dropped && treeOf(parent) !== root) insert(parent, nodesIn(parse(dropped)).find(isForm) as ChildNode, probe);
    remove(probe);
  }
  return root;
}
