import type { Element } from "domhandler";
import { derived, documentOf, type HtmlDocument, tokens } from "./nodes.ts";
import { inlineStyle } from "./style.ts";
import type { ScriptedRule, StyleProperty, Styles } from "./style-properties.ts";
import { PROPERTIES } from "./style-properties.ts";

/** Spares a process without any the walk from each element up to its document. */
let areInUse = false;

export function setStyles(document: HtmlDocument, given: Styles): void {
  document.styles = given;
  areInUse = true;
}

export function stylesOf(element: Element): Styles | undefined {
  return areInUse ? documentOf(element)?.styles : undefined;
}

/** The classes of such rules, which spare all other elements the same walk. */
const scriptedClasses: string[] = [];

export function setScriptedRule(document: HtmlDocument, rule: ScriptedRule): void {
  document.scriptedRule = rule;
  if (!scriptedClasses.includes(rule.className)) scriptedClasses.push(rule.className);
  document.derived.clear();
}

/** The rule of a script's sheet that hides `element`, if one does. */
export function scriptedRuleOn(element: Element): ScriptedRule | undefined {
  const classes = scriptedClasses.length > 0 ? element.attribs.class : undefined;
  const rule = classes && scriptedClasses.some((name) => classes.includes(name)) && documentOf(element)?.scriptedRule;
  return rule && tokens(element, "class").includes(rule.className) && !rule.spares(element) ? rule : undefined;
}

/** The value that the page gives a property of `element`. */
export const styleOf = (element: Element, property: StyleProperty): string | undefined =>
  stylesOf(element)?.valueFor(element, property) ?? inlineStyle(element, property, PROPERTIES[property].valid);

const readsState = (): true => true;

/** Notes that how the page looks rests on a field's state, the focus, the pointer or the fragment. */
export const noteStateRead = (element: Element): true => derived(element, readsState);

/** One of those has changed. */
export function stateChanged(document: HtmlDocument | undefined): void {
  if (document?.derived.has(readsState)) document.derived.clear();
}
