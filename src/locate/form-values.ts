import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { isVisible } from "../dom/visibility.ts";
import { aScalar, checked } from "../errors/arguments.ts";
import { ElementError } from "../errors/errors.ts";
import { counted, didYouMean, lines, list, quote } from "../errors/wording.ts";
import { fieldType, isCheckable, isField, isFillable } from "../forms/controls.ts";
import type { FieldEdit, WidgetEdit } from "../forms/edits.ts";
import { readUpload } from "../forms/files.ts";
import { flattenNames } from "../forms/nested-names.ts";
import { objectionToFiles, objectionToOptions, objectionToText } from "../forms/objections.ts";
import { optionsOf, optionText, optionValue } from "../forms/options.ts";
import { controlsOf } from "../forms/owner.ts";
import { currentValue, isChecked } from "../forms/state.ts";
import { addTo, listOf } from "../support/objects.ts";
import { obstacleTo } from "./explain.ts";
import { hiddenBecause, isReachable } from "./filters.ts";

const refusal = (name: string, problem: string): ElementError =>
  new ElementError(`The field named ${quote(name)} ${problem}.`);

/** Gives the edit back, if a person could make it. */
function possible(name: string, edit: FieldEdit, objection?: string): FieldEdit {
  const { field } = edit;
  const problem = (isReachable(field) ? obstacleTo(field) : hiddenBecause(field)) ?? objection;
  if (problem) throw refusal(name, problem);
  return edit;
}

function checkableEdits(
  name: string,
  boxes: Element[],
  twins: Element[],
  value: unknown,
  texts: readonly string[],
): FieldEdit[] {
  const offered = boxes.map(currentValue);
  const isSwitch = typeof value === "boolean" && boxes.length === 1;
  // A hidden twin's value is what the form sends for "unchecked".
  const unknown = texts.find((text) => !offered.includes(text) && !twins.some((twin) => currentValue(twin) === text));
  if (!isSwitch && unknown !== undefined)
    throw refusal(name, `has no value ${quote(unknown)}. Its values are ${list(offered, quote)}`);
  const isWanted = (box: Element): boolean => (isSwitch ? value : texts.includes(currentValue(box)));
  const isRadio = fieldType(boxes[0] as Element) === "radio";
  if (isRadio && boxes.filter(isWanted).length !== 1)
    throw refusal(name, "is a group of radio buttons, of which a person chooses one");
  return boxes
    .filter((box) => isWanted(box) !== isChecked(box) && (isWanted(box) || !isRadio))
    .map((box) => possible(name, { field: box, checked: isWanted(box) }));
}

function findOption(select: Element, text: string): Element | undefined {
  const options = optionsOf(select);
  return options.find((each) => optionValue(each) === text) ?? options.find((each) => optionText(each) === text);
}

function optionFor(name: string, select: Element, text: string): Element {
  const option = findOption(select, text);
  if (option) return option;
  throw refusal(
    name,
    `has no option ${quote(text)}. Its values are ${list(optionsOf(select).map(optionValue), quote)}`,
  );
}

/** An editor or a picker keeps its value in a lone text field or select, however hidden, or else in hidden inputs. */
function widgetEdit(name: string, fields: readonly Element[], texts: readonly string[]): WidgetEdit {
  const field = fields.length === 1 ? fields[0] : undefined;
  if (field?.name === "select") {
    const objection = objectionToOptions(field, texts.length);
    if (objection) throw refusal(name, objection);
    return { field, options: texts.map((text) => findOption(field, text) ?? text) };
  }
  return field && isFillable(field) && texts.length === 1
    ? { field, value: texts[0] as string }
    : { name, values: texts };
}

function selectEdit(name: string, select: Element, texts: readonly string[]): FieldEdit {
  const selection = texts.map((text) => {
    const option = optionFor(name, select, text);
    const problem = isVisible(option) || !isVisible(select) ? obstacleTo(option) : hiddenBecause(option);
    if (problem) throw refusal(name, `has an option ${quote(text)}, but that ${problem}`);
    return option;
  });
  return possible(name, { field: select, options: selection }, objectionToOptions(select, texts.length));
}

async function editsFor(name: string, named: Element[], value: unknown): Promise<FieldEdit[]> {
  const twins = named.filter((field) => fieldType(field) === "hidden");
  const fields = named.filter((field) => !twins.includes(field));
  const [first] = fields;
  if (first && fieldType(first) === "file") {
    const files = await Promise.all(listOf(value).map(readUpload));
    return [possible(name, { field: first, files }, objectionToFiles(first, files.length))];
  }
  const texts = listOf(value).map((each) => String(checked(`The value of ${quote(name)}`, each, aScalar)));
  if (!first) {
    if (texts.every((text) => twins.some((twin) => currentValue(twin) === text))) return [];
    throw refusal(name, "is a hidden input, which a person cannot change. Give its value in the option hidden");
  }
  if (fields.every(isCheckable)) return checkableEdits(name, fields, twins, value, texts);
  if (fields.length === 1 && first.name === "select") return [selectEdit(name, first, texts)];

  const usable = fields.filter((field) => isReachable(field) && !obstacleTo(field));
  const targets = usable.length > 0 ? usable : [first];
  if (texts.length !== targets.length)
    throw refusal(
      name,
      `takes ${counted(targets.length, "value")}, one for each field of that name, not ${texts.length}`,
    );
  return targets.map((field, index) => {
    const text = texts[index] as string;
    if (field.name === "select") return selectEdit(name, field, [text]);
    return possible(name, { field, typed: text }, objectionToText(field, text));
  });
}

/** A form's fields, looked up by name. */
export class NamedFields {
  readonly #form: Element;
  readonly #byName = new Map<string, Element[]>();

  constructor(form: Element) {
    this.#form = form;
    for (const field of controlsOf(form))
      if (isField(field) && field.attribs.name) addTo(this.#byName, field.attribs.name, field);
  }

  /** The fields called `name` or `name[]`. */
  find(name: string): Element[] | undefined {
    return this.#byName.get(name) ?? this.#byName.get(`${name}[]`);
  }

  require(name: string): Element[] {
    const fields = this.find(name);
    if (fields) return fields;
    const names = [...this.#byName.keys()];
    throw new ElementError(
      lines(
        `${tagOf(this.#form)} has no field named ${quote(name)}.${didYouMean(name, names)}`,
        `Its fields: ${list(names, quote)}`,
      ),
    );
  }

  /** The edits that give the form these values. Throws if a person could not make them all. */
  async edits(values: object): Promise<FieldEdit[]> {
    const edits: FieldEdit[] = [];
    const isFileField = (name: string): boolean =>
      this.find(name)?.some((field) => fieldType(field) === "file") === true;
    for (const [name, value] of flattenNames(values, isFileField))
      edits.push(...(await editsFor(name, this.require(name), value)));
    return edits;
  }

  /** The edits by which widgets would give the form these values. */
  widgetEdits(values: object): WidgetEdit[] {
    return flattenNames(values).map(([key, value]) => {
      const fields = this.find(key) ?? [];
      const name = fields[0]?.attribs.name ?? (Array.isArray(value) && !key.endsWith("[]") ? `${key}[]` : key);
      return widgetEdit(name, fields, listOf(value).map(String));
    });
  }
}
