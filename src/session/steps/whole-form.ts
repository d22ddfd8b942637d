import type { Element } from "domhandler";
import { isFocusable } from "../../default-actions/tab-order.ts";
import { tagOf } from "../../dom/describe.ts";
import { isHtml } from "../../dom/nodes.ts";
import { anObject, aString, checked, type Rules, rule, someScalars } from "../../errors/arguments.ts";
import { ElementError } from "../../errors/errors.ts";
import { fieldType } from "../../forms/controls.ts";
import { setHiddenValues } from "../../forms/hidden-values.ts";
import { flattenNames } from "../../forms/nested-names.ts";
import { controlsOf } from "../../forms/owner.ts";
import { currentValue } from "../../forms/state.ts";
import { findUsable } from "../../locate/find-one.ts";
import { NamedFields, setBehindWidget } from "../../locate/form-values.ts";
import { listOf } from "../../support/objects.ts";
import type { Step, StepContext } from "../step-context.ts";
import type { FormOptions } from "../step-options.ts";
import { optionsOf, searchToActOn, selectorArgument, VALIDATE_RULES } from "./arguments.ts";

const RULES: Rules<FormOptions> = {
  ...VALIDATE_RULES,
  hidden: someScalars,
  target: rule(
    "a field's name, or an array of its parts",
    (value) => listOf(value).every(aString.accepts) && Boolean(listOf(value)[0]),
  ),
};

const isPassword = (field: Element): boolean => fieldType(field) === "password";

function findForm(context: StepContext, selector: unknown, { timeout }: FormOptions): Promise<Element> {
  const search = searchToActOn(selectorArgument(context.record.name, selector));
  return context.inScope(
    (root) => findUsable(search, root, (element) => (isHtml(element, "form") ? undefined : "is no form")),
    timeout,
  );
}

/** Sets the option `hidden`, and gives the names of the inputs that it set. */
function setHidden(form: Element, { hidden = {} }: FormOptions): string[] {
  return flattenNames(hidden).map(([key, value]) => {
    const fields = new NamedFields(form).find(key) ?? [];
    const name = fields[0]?.attribs.name ?? (Array.isArray(value) && !key.endsWith("[]") ? `${key}[]` : key);
    const texts = listOf(value).map(String);
    if (!setBehindWidget(name, fields, texts)) setHiddenValues(form, name, texts);
    return name;
  });
}

async function update(context: StepContext, selector: unknown, values: unknown, options: FormOptions): Promise<void> {
  const { record, caller } = context;
  // Masked until it is known which of the values are passwords.
  record.masked = true;
  const given = checked<object>(`The values of ${record.name}()`, values, anObject);
  const form = await findForm(context, selector, options);
  record.masked = controlsOf(form).some(isPassword);
  const fields = new NamedFields(form);
  const edits = await fields.edits(given);
  const targetName = options.target && listOf(options.target).reduce((name, part) => `${name}[${part}]`);
  const isHiddenTarget = flattenNames(options.hidden ?? {}).some(([name]) => name === targetName);
  if (targetName && !isHiddenTarget) fields.require(targetName);

  for (const { field, apply } of edits) {
    apply();
    if (isPassword(field)) caller.visitor.secrets.addPassword(currentValue(field));
  }
  record.masked = false;
  const hiddenName = setHidden(form, options).at(-1);
  const changed = edits.map(({ field }) => field);
  const reportedName = targetName ?? (changed.length === 0 && record.name === "updateForm" ? hiddenName : undefined);
  const reported = reportedName ? new NamedFields(form).find(reportedName)?.at(-1) : changed.at(-1);
  if (!reported) return;
  const { driver } = context.open;
  if (isFocusable(reported)) driver.focus(reported);
  driver.changed(reported, changed);
  await context.tab.settle();
}

export const updateForm: Step = async (context, selector, values, ...rest) =>
  update(context, selector, values, optionsOf("updateForm", rest, RULES));

export const submitForm: Step = async (context, selector, values = {}, ...rest) => {
  const options = optionsOf<FormOptions>("submitForm", rest, RULES);
  await update(context, selector, values, options);
  // The answer to a live change may have replaced the form, or taken out the added inputs.
  const form = await findForm(context, selector, options);
  setHidden(form, options);
  const noEffect = context.open.driver.submit(form, undefined, context.intent(options));
  await context.tab.settle();
  if (noEffect) throw new ElementError(`Submitting ${tagOf(form)} has no effect, because ${noEffect}.`);
};
