import type { Element } from "domhandler";
import { documentOf } from "../../dom/nodes.ts";
import { descendants } from "../../dom/walk.ts";
import { aValue, checked } from "../../errors/arguments.ts";
import { ElementError, Miss } from "../../errors/errors.ts";
import { nearest } from "../../errors/wording.ts";
import { fieldType, isField, takesText } from "../../forms/controls.ts";
import { readUpload } from "../../forms/files.ts";
import { objectionToFiles, objectionToText } from "../../forms/objections.ts";
import { typedValue } from "../../forms/sanitize.ts";
import { currentValue, isChecked } from "../../forms/state.ts";
import { listed } from "../../locate/diagnose.ts";
import { findUsable } from "../../locate/find-one.ts";
import { CHECKBOX, FILE_FIELD, FILLABLE, FILLABLE_OR_EDITABLE, type Kind, RADIO } from "../../locate/kinds.ts";
import { holdsSecret, namesSecret } from "../../secrets/rule.ts";
import { listOf } from "../../support/objects.ts";
import { keystrokesFor } from "../../tab/keys.ts";
import { CLICK_UNDONE, needsBrowser } from "../../tab/tab.ts";
import type { Step, StepContext } from "../step-context.ts";
import type { FieldOptions, ValidateOptions } from "../step-options.ts";
import { FIELD_RULES, mustBe, optionsOf, SUBMIT_RULES, searchByName, withMainValue } from "./arguments.ts";

const FILL_RULES = { ...FIELD_RULES, with: aValue };

/** Whether a value that found no field may have been meant for a password field. */
function mayBePassword({ tab }: StepContext, label: unknown): boolean {
  const fields = tab.page ? descendants(tab.page.document).filter(FILLABLE.includes) : [];
  if (namesSecret(String(label))) return true;
  const secret = fields.filter((field) => holdsSecret(field));
  if (secret.length === 0) return false;
  const namesOf = (some: Element[]): string[] => some.flatMap((field) => FILLABLE.names(field));
  const names = namesOf(fields);
  const meant = typeof label === "string" && (names.includes(label) ? label : nearest(label, names));
  return !meant || namesOf(secret).includes(meant);
}

/** Whether a label that found no field is that of an element which only a browser can type in. */
function namesEditable({ tab, record }: StepContext, label: unknown, options: FieldOptions): boolean {
  if (tab.browser || !tab.page) return false;
  const found = findUsable(searchByName(record.name, FILLABLE_OR_EDITABLE, label, options), tab.page.document);
  return !(found instanceof Miss) && FILLABLE_OR_EDITABLE.includes(found) && !FILLABLE.includes(found);
}

/** Focuses the field that is to hold `valueFor(field)`, and adds that to the secrets if it is one. */
async function reachToWrite(
  context: StepContext,
  label: unknown,
  options: FieldOptions,
  valueFor: (field: Element) => string,
): Promise<Element> {
  const { record, caller } = context;
  const kind = context.tab.browser ? FILLABLE_OR_EDITABLE : FILLABLE;
  const search = searchByName(record.name, kind, label, options);
  let field: Element;
  try {
    field = await context.reach(search, options, {
      objection: (element) => mustBe(kind)(element) ?? objectionToText(element, valueFor(element)),
    });
  } catch (error) {
    record.masked &&= mayBePassword(context, label);
    throw namesEditable(context, label, options)
      ? needsBrowser(`${record.name}() on a contenteditable element`)
      : error;
  }
  const isSecret = holdsSecret(field, valueFor(field)) || (typeof label === "string" && namesSecret(label));
  record.masked &&= isSecret;
  if (isSecret) caller.visitor.secrets.addPassword(typedValue(field, valueFor(field)));
  return field;
}

async function replaceValue(context: StepContext, label: unknown, typed: string, options: FieldOptions): Promise<void> {
  const field = await reachToWrite(context, label, options, () => typed);
  await context.tab.edit({ field, typed }, context.intent(options));
}

export const fillIn: Step = async (context, label, ...rest) => {
  // Masked until it is known not to be a password.
  context.record.masked = true;
  const options = withMainValue<FieldOptions & { with?: string | number }>("fillIn", rest, "with", FILL_RULES);
  await replaceValue(context, label, String(checked("The value to fill in", options.with, aValue)), options);
};

export const type: Step = async (context, label, given, ...rest) => {
  context.record.masked = true;
  const options = optionsOf<FieldOptions & ValidateOptions>("type", rest, { ...FIELD_RULES, ...SUBMIT_RULES });
  const text = String(checked("The text to type", given, aValue));
  // What follows a Tab or an Enter may be for another field.
  const start = text.replace(/[\t\r\n].*/s, "");
  const field = await reachToWrite(context, label, options, (each) =>
    takesText(each) ? currentValue(each) + start : "",
  );
  if (!takesText(field) && isField(field)) context.browser(`type() in a field of the type ${fieldType(field)}`);
  if (context.record.masked) context.caller.visitor.secrets.addPassword(text);
  await context.tab.type(field, keystrokesFor(text), context.intent(options));
};

export const clear: Step = async (context, label, ...rest) =>
  replaceValue(context, label, "", optionsOf("clear", rest, FIELD_RULES));

const setting =
  (kind: Kind, wanted: boolean): Step =>
  async (context, label, ...rest) => {
    const { name } = context.record;
    const options = optionsOf<FieldOptions>(name, rest, FIELD_RULES);
    const field = await context.reachToClick(searchByName(name, kind, label, options), options, {
      objection: mustBe(kind),
    });
    context.document.lastChanged = field;
    // A second click would undo a checkbox, but does no harm to a radio button.
    if (kind !== RADIO && isChecked(field) === wanted) return;
    const noEffect = await context.tab.click(field, context.intent(options));
    if (noEffect !== CLICK_UNDONE || options.confirm === false) return;
    // A script may keep the state itself, and set the box a moment later or draw another.
    const unchanged = new Miss(
      () => new ElementError(`The ${kind.noun} ${listed(kind, field)} did not change, because ${CLICK_UNDONE}.`),
    );
    const isStuck = (): boolean => documentOf(field) === context.document && isChecked(field) !== wanted;
    await context.eventually(() => (isStuck() ? unchanged : undefined), options.timeout);
  };

export const check = setting(CHECKBOX, true);
export const uncheck = setting(CHECKBOX, false);
export const choose = setting(RADIO, true);

export const upload: Step = async (context, label, given, ...rest) => {
  const options = optionsOf<FieldOptions>("upload", rest, FIELD_RULES);
  const search = searchByName("upload", FILE_FIELD, label, options);
  const files = await Promise.all(listOf(given).map(readUpload));
  const field = await context.reach(search, options, {
    objection: (element) => mustBe(FILE_FIELD)(element) ?? objectionToFiles(element, files.length),
  });
  await context.tab.edit({ field, files }, context.intent(options));
};
