import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { isVisible } from "../dom/visibility.ts";
import { aScalar, checked } from "../errors/arguments.ts";
import { ElementError } from "../errors/errors.ts";
import { counted, didYouMean, lines, list, quote } from "../errors/wording.ts";
import { fieldType, isCheckable, isField, isFillable } from "../forms/controls.ts";
import { readUpload } from "../forms/files.ts";
import { flattenNames } from "../forms/nested-names.ts";
import { objectionToFiles, objectionToOptions, objectionToText } from "../forms/objections.ts";
import { optionsOf, optionText, optionValue } from "../forms/options.ts";
import { controlsOf } from "../forms/owner.ts";
import { sanitize, typedValue } from "../forms/sanitize.ts";
import { currentValue, isChecked, setChecked, setSelection, setState } from "../forms/state.ts";
import { addTo, listOf } from "../support/objects.ts";
import { obstacleTo } from "./explain.ts";
import { hiddenBecause, isReachable } from "./filters.ts";

/** A change to one field that has been found possible and not yet made. */
export interface Edit {
  readonly field: Element;
  readonly apply: () => void;
}

const refusal = (name: string, problem: string): ElementError =>
  new ElementError(`The field named ${quote(name)} ${problem}.`);

function edit(name: string, field: Element, objection: string | undefined, apply: () => void): Edit {
  const problem = (isReachable(field) ? obstacleTo(field) : hiddenBecause(field)) ?? objection;
  if (problem) throw refusal(name, problem);
  return { field, apply };
}

function checkableEdits(
  name: string,
  boxes: Element[],
  twins: Element[],
  value: unknown,
  texts: readonly string[],
): Edit[] {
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
    .map((box) => edit(name, box, undefined, () => setChecked(box, isWanted(box))));
}

function optionFor(name: string, select: Element, text: string): Element {
  const options = optionsOf(select);
  const option =
    options.find((each) => optionValue(each) === text) ?? options.find((each) => optionText(each) === text);
  if (option) return option;
  throw refusal(name, `has no option ${quote(text)}. Its values are ${list(options.map(optionValue), quote)}`);
}

/**
 * Sets a lone text field or select as a script would, however it is hidden: an editor or a picker keeps its value in one.
 * Gives false if `fields` is anything else.
 */
export function setBehindWidget(name: string, fields: readonly Element[], texts: readonly string[]): boolean {
  const [field] = fields;
  if (!field || fields.length > 1) return false;
  if (field.name === "select") {
    const objection = objectionToOptions(field, texts.length);
    if (objection) throw refusal(name, objection);
    setSelection(
      field,
      texts.map((text) => optionFor(name, field, text)),
    );
    return true;
  }
  if (!isFillable(field) || texts.length !== 1) return false;
  setState(field, { value: sanitize(field, texts[0] as string) });
  return true;
}

function selectEdit(name: string, select: Element, texts: readonly string[]): Edit {
  const selection = texts.map((text) => {
    const option = optionFor(name, select, text);
    const problem = isVisible(option) || !isVisible(select) ? obstacleTo(option) : hiddenBecause(option);
    if (problem) throw refusal(name, `has an option ${quote(text)}, but that ${problem}`);
    return option;
  });
  return edit(name, select, objectionToOptions(select, texts.length), () => setSelection(select, selection));
}

async function editsFor(name: string, named: Element[], value: unknown): Promise<Edit[]> {
  const twins = named.filter((field) => fieldType(field) === "hidden");
  const fields = named.filter((field) => !twins.includes(field));
  const [first] = fields;
  if (first && fieldType(first) === "file") {
    const files = await Promise.all(listOf(value).map(readUpload));
    return [edit(name, first, objectionToFiles(first, files.length), () => setState(first, { files }))];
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
    return edit(name, field, objectionToText(field, text), () => setState(field, { value: typedValue(field, text) }));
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

  /** The edits that give the form these values. Throws, with nothing changed, if a person could not make them all. */
  async edits(values: object): Promise<Edit[]> {
    const edits: Edit[] = [];
    const isFileField = (name: string): boolean =>
      this.find(name)?.some((field) => fieldType(field) === "file") === true;
    for (const [name, value] of flattenNames(values, isFileField))
      edits.push(...(await editsFor(name, this.require(name), value)));
    return edits;
  }
}
