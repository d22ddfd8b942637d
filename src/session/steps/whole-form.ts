import type { Element } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { isHtml } from "../../dom/nodes.ts";
import { anObject, aString, checked, type Rules, rule, someScalars } from "../../errors/arguments.ts";
import { ElementError } from "../../errors/errors.ts";
import { isFillable } from "../../forms/controls.ts";
import { flattenNames } from "../../forms/nested-names.ts";
import { controlsOf } from "../../forms/owner.ts";
import { typedValue } from "../../forms/sanitize.ts";
import { NamedFields } from "../../locate/form-values.ts";
import { holdsSecret } from "../../secrets/rule.ts";
import { listOf } from "../../support/objects.ts";
import type { Step, StepContext } from "../step-context.ts";
import type { FormOptions } from "../step-options.ts";
import { optionsOf, SUBMIT_RULES, searchToActOn, selectorArgument } from "./arguments.ts";

const RULES: Rules<FormOptions> = {
  ...SUBMIT_RULES,
  hidden: someScalars,
  target: rule(
    "a field's name, or an array of its parts",
    (value) => listOf(value).every(aString.accepts) && Boolean(listOf(value)[0]),
  ),
};

function findForm(context: StepContext, selector: unknown, { timeout }: FormOptions): Promise<Element> {
  const search = searchToActOn(selectorArgument(context.record.name, selector));
  return context.find(search, timeout, {
    objection: (element) => (isHtml(element, "form") ? undefined : "is no form"),
  });
}

async function update(context: StepContext, selector: unknown, values: unknown, options: FormOptions): Promise<void> {
  const { record, caller } = context;
  // Masked until it is known which of the values are passwords.
  record.masked = true;
  const given = checked<object>(`The values of ${record.name}()`, values, anObject);
  const form = await findForm(context, selector, options);
  record.masked = controlsOf(form).some((field) => isFillable(field) && holdsSecret(field));
  const fields = new NamedFields(form);
  const byPerson = await fields.edits(given);
  const targetName = options.target && listOf(options.target).reduce((name, part) => `${name}[${part}]`);
  const isHiddenTarget = flattenNames(options.hidden ?? {}).some(([name]) => name === targetName);
  if (targetName && !isHiddenTarget) fields.require(targetName);

  for (const edit of byPerson)
    if ("typed" in edit && holdsSecret(edit.field, edit.typed))
      caller.visitor.secrets.addPassword(typedValue(edit.field, edit.typed));
  record.masked = false;
  const byWidget = fields.widgetEdits(options.hidden ?? {});
  // With nothing but the option `hidden`, the change is that of its last field.
  const lastHidden = byPerson.length === 0 && record.name === "updateForm" ? byWidget.at(-1) : undefined;
  const hiddenName = lastHidden && ("name" in lastHidden ? lastHidden.name : lastHidden.field.attribs.name);
  await context.tab.editForm(
    form,
    { byPerson, byWidget },
    targetName ?? hiddenName,
    record.name === "updateForm" ? context.intent(options) : undefined,
  );
}

export const updateForm: Step = async (context, selector, values, ...rest) =>
  update(context, selector, values, optionsOf("updateForm", rest, RULES));

export const submitForm: Step = async (context, selector, values = {}, ...rest) => {
  const options = optionsOf<FormOptions>("submitForm", rest, RULES);
  await update(context, selector, values, options);
  // The answer to a live change may have replaced the form, or taken out the added inputs.
  const form = await findForm(context, selector, options);
  const { tab } = context;
  if (options.hidden)
    await tab.editForm(form, { byPerson: [], byWidget: new NamedFields(form).widgetEdits(options.hidden) });
  const noEffect = await tab.submit(form, context.intent(options));
  if (noEffect) throw new ElementError(`Submitting ${tagOf(form)} has no effect, because ${noEffect}.`);
};
