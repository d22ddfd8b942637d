import type { Element } from "domhandler";
import { documentOf } from "../../dom/nodes.ts";
import { descendants } from "../../dom/walk.ts";
import { aValue, checked } from "../../errors/arguments.ts";
import { ElementError, Miss } from "../../errors/errors.ts";
import { nearest } from "../../errors/wording.ts";
import { readUpload } from "../../forms/files.ts";
import { objectionToFiles, objectionToText } from "../../forms/objections.ts";
import { typedValue } from "../../forms/sanitize.ts";
import { isChecked } from "../../forms/state.ts";
import { listed } from "../../locate/diagnose.ts";
import { findUsable } from "../../locate/find-one.ts";
import { CHECKBOX, FILE_FIELD, FILLABLE, FILLABLE_OR_EDITABLE, type Kind, RADIO } from "../../locate/kinds.ts";
import { holdsSecret, namesSecret } from "../../secrets/rule.ts";
import { listOf } from "../../support/objects.ts";
import { CLICK_UNDONE, needsBrowser } from "../../tab/tab.ts";
import type { Step, StepContext } from "../step-context.ts";
import type { FindOptions } from "../step-options.ts";
import { FIND_RULES, mustBe, optionsOf, searchByName, withMainValue } from "./arguments.ts";

const FILL_RULES = { ...FIND_RULES, with: aValue };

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
function namesEditable({ tab, record }: StepContext, label: unknown, options: FindOptions): boolean {
  if (tab.browser || !tab.page) return false;
  const found = findUsable(searchByName(record.name, FILLABLE_OR_EDITABLE, label, options), tab.page.document);
  return !(found instanceof Miss) && FILLABLE_OR_EDITABLE.includes(found) && !FILLABLE.includes(found);
}

async function replaceValue(context: StepContext, label: unknown, text: string, options: FindOptions): Promise<void> {
  const { record, caller } = context;
  const kind = context.tab.browser ? FILLABLE_OR_EDITABLE : FILLABLE;
  const search = searchByName(record.name, kind, label, options);
  let field: Element;
  try {
    field = await context.reach(search, options, {
      objection: (element) => mustBe(kind)(element) ?? objectionToText(element, text),
    });
  } catch (error) {
    record.masked &&= mayBePassword(context, label);
    throw namesEditable(context, label, options)
      ? needsBrowser(`${record.name}() on a contenteditable element`)
      : error;
  }
  const isSecret = holdsSecret(field, text) || (typeof label === "string" && namesSecret(label));
  record.masked &&= isSecret;
  if (isSecret) caller.visitor.secrets.addPassword(typedValue(field, text));
  await context.tab.edit({ field, typed: text }, context.intent(options));
}

export const fillIn: Step = async (context, label, ...rest) => {
  // Masked until it is known not to be a password.
  context.record.masked = true;
  const options = withMainValue<FindOptions & { with?: string | number }>("fillIn", rest, "with", FILL_RULES);
  await replaceValue(context, label, String(checked("The value to fill in", options.with, aValue)), options);
};

export const clear: Step = async (context, label, ...rest) =>
  replaceValue(context, label, "", optionsOf("clear", rest, FIND_RULES));

const setting =
  (kind: Kind, wanted: boolean): Step =>
  async (context, label, ...rest) => {
    const { name } = context.record;
    const options = optionsOf<FindOptions>(name, rest, FIND_RULES);
    const field = await context.reachToClick(searchByName(name, kind, label, options), options, {
      objection: mustBe(kind),
    });
    context.document.lastChanged = field;
    // A second click would undo a checkbox, but does no harm to a radio button.
    if (kind !== RADIO && isChecked(field) === wanted) return;
    if ((await context.tab.click(field, context.intent(options))) !== CLICK_UNDONE) return;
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
  const options = optionsOf<FindOptions>("upload", rest, FIND_RULES);
  const search = searchByName("upload", FILE_FIELD, label, options);
  const files = await Promise.all(listOf(given).map(readUpload));
  const field = await context.reach(search, options, {
    objection: (element) => mustBe(FILE_FIELD)(element) ?? objectionToFiles(element, files.length),
  });
  await context.tab.edit({ field, files }, context.intent(options));
};
