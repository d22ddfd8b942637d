import type { Element, ParentNode } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { bodyOf, focusedElement, takesFocus } from "../../dom/focus.ts";
import { labeledControl } from "../../dom/labels.ts";
import { documentOf, type HtmlDocument, isHtml } from "../../dom/nodes.ts";
import { flatClosest } from "../../dom/shadow.ts";
import { contains, elementById } from "../../dom/walk.ts";
import { aString, checked, type Rules } from "../../errors/arguments.ts";
import { ElementError } from "../../errors/errors.ts";
import { autofocusIn, isFocusable } from "../../forms/focusable.ts";
import { formOwner } from "../../forms/owner.ts";
import { aSelector } from "../../locate/query.ts";
import { parseKeystroke } from "../../tab/keys.ts";
import type { Step, StepContext } from "../step-context.ts";
import type { PressOptions, ValidateOptions } from "../step-options.ts";
import { DIALOG_RULES, optionsOf, SUBMIT_RULES, searchToActOn } from "./arguments.ts";

const PRESS_RULES: Rules<PressOptions> = { ...SUBMIT_RULES, selector: aSelector };

/** The field last changed, or the one that a live patch has put in its place. */
function lastChangedField(document: HtmlDocument): Element | undefined {
  const field = document.lastChanged;
  if (!field || documentOf(field) === document) return field;
  return field.attribs.id ? elementById(document, field.attribs.id) : undefined;
}

/** Whether the focus is not where the visitor's last click or edit has put it. */
function hasMovedOn({ aimedAt }: HtmlDocument, focused: Element): boolean {
  if (!aimedAt) return true;
  const label = flatClosest(aimedAt, (each) => isHtml(each, "label"));
  const own = [flatClosest(aimedAt, takesFocus), label && labeledControl(label)];
  // A swap gives the focus back to what has taken the element's place.
  return !own.some((each) => each === focused || (each?.attribs.id && each.attribs.id === focused.attribs.id));
}

/** The documents in which Tab or `blur` has taken the focus to nothing. While it stays so, keys go to the page. */
const blurred = new WeakSet<HtmlDocument>();

async function defaultKeyTarget(context: StepContext, timeout: number | undefined): Promise<Element> {
  const root = await context.inScope((scope) => scope, timeout);
  const { document } = context;
  const autofocused = document.hadFocus ? undefined : autofocusIn(document);
  const focused = focusedElement(document);
  const edited = lastChangedField(document);
  const followsFocus = focused ? hasMovedOn(document, focused) : blurred.has(document) && !document.aimedAt;
  const target = (followsFocus ? [focused, focused && edited] : [edited, focused, autofocused]).find(
    (element) => element && contains(root, element) && isFocusable(element),
  );
  if (target && target !== focused) document.aimedAt = target;
  await context.tab.focus(target);
  return target ? context.actingOn(target) : bodyOf(document);
}

function leaveField(document: HtmlDocument): void {
  document.aimedAt = undefined;
  blurred.add(document);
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
  if (stroke.key === "Tab") leaveField(document);
};

export const blur: Step = async (context, ...rest) => {
  const options = optionsOf("blur", rest, DIALOG_RULES);
  await context.tab.settle();
  leaveField(context.document);
  await context.tab.blur(context.intent(options));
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
