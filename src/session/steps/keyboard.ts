import type { Element, ParentNode } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { bodyOf, focusedElement } from "../../dom/focus.ts";
import { documentOf, type HtmlDocument } from "../../dom/nodes.ts";
import { contains, elementById } from "../../dom/walk.ts";
import { aString, checked, type Rules } from "../../errors/arguments.ts";
import { ElementError } from "../../errors/errors.ts";
import { autofocusIn, isFocusable } from "../../forms/focusable.ts";
import { formOwner } from "../../forms/owner.ts";
import { aSelector } from "../../locate/query.ts";
import { parseKeystroke } from "../../tab/keys.ts";
import type { Step, StepContext } from "../step-context.ts";
import type { PressOptions, ValidateOptions } from "../step-options.ts";
import { optionsOf, SUBMIT_RULES, searchToActOn } from "./arguments.ts";

const PRESS_RULES: Rules<PressOptions> = { ...SUBMIT_RULES, selector: aSelector };

/** The field last changed, or the one that a live patch has put in its place. */
function lastChangedField(document: HtmlDocument): Element | undefined {
  const field = document.lastChanged;
  if (!field || documentOf(field) === document) return field;
  return field.attribs.id ? elementById(document, field.attribs.id) : undefined;
}

/** Where Tab or `blur` has taken the focus. While it stays there, keys go there and not to the field last changed. */
const tabbedTo = new WeakMap<HtmlDocument, Element | undefined>();

async function defaultKeyTarget(context: StepContext, timeout: number | undefined): Promise<Element> {
  const root = await context.inScope((scope) => scope, timeout);
  const { document } = context;
  const autofocused = document.hadFocus ? undefined : autofocusIn(document);
  const focused = focusedElement(document);
  const hasTabbed = tabbedTo.has(document) && tabbedTo.get(document) === focused;
  const target = (hasTabbed ? [focused] : [lastChangedField(document), focused, autofocused]).find(
    (element) => element && contains(root, element) && isFocusable(element),
  );
  await context.tab.focus(target);
  return target ? context.actingOn(target) : bodyOf(document);
}

export const press: Step = async (context, given, ...rest) => {
  const options = optionsOf<PressOptions>("press", rest, PRESS_RULES);
  const stroke = parseKeystroke(checked("The key", given, aString));
  const { selector, timeout } = options;
  const target = await (selector === undefined
    ? defaultKeyTarget(context, timeout)
    : context.reach(searchToActOn(selector), options));
  const { document } = context;
  await context.tab.press(target, stroke, context.intent(options));
  if (stroke.key === "Tab") tabbedTo.set(document, focusedElement(document));
};

export const blur: Step = async (context, ...rest) => {
  optionsOf<object>("blur", rest, {});
  await context.tab.settle();
  tabbedTo.set(context.document, undefined);
  await context.tab.focus(undefined);
  await context.tab.settle();
};

function fieldToSubmit(document: HtmlDocument, root: ParentNode): Element {
  const field = lastChangedField(document);
  const remedy = "Use clickButton() or submitForm().";
  if (!field) {
    const reason = document.lastChanged
      ? "the field last changed has left the page"
      : "no field of this page has been changed";
    throw new ElementError(`There is no form to submit: ${reason}. ${remedy}`);
  }
  if (contains(root, field) || contains(root, formOwner(field) ?? field)) return field;
  throw new ElementError(`The field last changed, ${tagOf(field)}, is outside the scope. ${remedy}`);
}

export const submit: Step = async (context, ...rest) => {
  const options = optionsOf<ValidateOptions>("submit", rest, SUBMIT_RULES);
  const root = await context.inScope((scope) => scope, options.timeout);
  const field = context.actingOn(fieldToSubmit(context.document, root));
  const noEffect = await context.tab.submitFrom(field, context.intent(options));
  if (noEffect) throw new ElementError(`Submitting from ${tagOf(field)} has no effect, because ${noEffect}.`);
};
