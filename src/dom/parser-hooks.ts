// What a browser's parser does beside building the tree: shadow trees, exclusive groups, and the forms of stray fields.
import type { ChildNode, Element, ParentNode } from "domhandler";
import type { Hooks } from "./abridge.ts";
import { exclusiveGroups } from "./exclusive.ts";
import { attachShadow, HTML_NAMESPACE, isElement, isHtml } from "./nodes.ts";
import { declaresShadow } from "./shadow.ts";
import { treeAdapter } from "./tree-adapter.ts";
import { closest, contains, withDescendants } from "./walk.ts";

const LISTED_ELEMENTS = new Set(["button", "fieldset", "input", "object", "output", "select", "textarea"]);
/** Those that `elementHook` must hear of. */
export const WATCHED_ELEMENTS = new Set([...LISTED_ELEMENTS, "form", "details", "template"]);

const parserForms = new WeakMap<Element, Element>();

/** The form that the parser's form pointer gave to a field which, through misnested markup, is not inside it. */
export const parserFormOf = (element: Element): Element | undefined => parserForms.get(element);

function nearestForm(parent: ParentNode): Element | undefined {
  return isElement(parent) ? closest(parent, (element) => element.name === "form") : undefined;
}

/** Attaches shadow trees, and settles the groups of radio buttons and `<details>`. */
export function elementHook(
  attachesShadows: boolean,
): (element: Element, parent: ParentNode, isInTemplate: boolean, form?: Element | null) => void {
  const joinGroup = exclusiveGroups();
  return (element, parent, isInTemplate, form) => {
    if (attachesShadows && isHtml(element, "template") && declaresShadow(element, parent))
      attachShadow(parent, element);
    if (!WATCHED_ELEMENTS.has(element.name) || isInTemplate || element.namespace !== HTML_NAMESPACE) return;
    joinGroup(element, () => form ?? nearestForm(parent));
  };
}

/** `onMisnesting` hears when a node goes elsewhere than its tag stands, or a field to a form that it is not in. */
export function documentHooks(attachesShadows: boolean, onMisnesting?: () => void): Hooks {
  const onElement = elementHook(attachesShadows);
  let anyStray = false;
  return {
    onElementCreated(element, { formElement, intendedParent, isInTemplate }) {
      onElement(element, intendedParent, isInTemplate, formElement);
      if (!formElement || isInTemplate || element.namespace !== HTML_NAMESPACE) return;
      if (!LISTED_ELEMENTS.has(element.name) || nearestForm(intendedParent) === formElement) return;
      parserForms.set(element, formElement);
      anyStray = true;
      onMisnesting?.();
    },
    insertBefore(parent, node, reference) {
      onMisnesting?.();
      treeAdapter.insertBefore(parent, node, reference);
    },
    detachNode(node: ChildNode) {
      onMisnesting?.();
      // A field that the parser moves away from its form has its owner reset.
      if (anyStray && node.parent && isElement(node)) {
        for (const element of withDescendants(node)) {
          const form = parserForms.get(element);
          if (form && !contains(node, form)) parserForms.delete(element);
        }
      }
      treeAdapter.detachNode(node);
    },
  };
}
