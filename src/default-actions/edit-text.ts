// What keys do in a text field. The caret is at the end of the value, where `fillIn` leaves it, unless all is selected.
import type { Element } from "domhandler";
import { setState } from "../dom/field-state.ts";
import { ScriptNeeded } from "../errors/errors.ts";
import { fieldType, integerAttribute, isReadOnly, takesText } from "../forms/controls.ts";
import { expectedFormat, typedValue } from "../forms/sanitize.ts";
import { currentValue } from "../forms/state.ts";
import type { Keystroke } from "../tab/keys.ts";
import { isCharacter } from "../tab/keys.ts";
import type { PageEvents } from "./page-events.ts";

const CARET_KEYS = /^(Arrow|Home|End|Page)/;
const LAST_WORD = /(?:[\p{L}\p{N}_']+|[^\p{L}\p{N}\s]+)? *$/u;

/** What a field shows may differ from its value, as "1." does on the way to "1.5", or a space in an email address. */
const drafts = new WeakMap<Element, { readonly shown: string; readonly value: string }>();

function shownText(field: Element): string {
  const draft = drafts.get(field);
  return draft?.value === currentValue(field) ? draft.shown : currentValue(field);
}

/** What the field holds after the keystroke. Undefined if that is no edit. */
function editedText(field: Element, { key, modifiers }: Keystroke, isSelected: boolean): string | undefined {
  const text = isSelected ? "" : shownText(field);
  const isControl = modifiers.includes("Control");
  if (modifiers.includes("Alt") || modifiers.includes("Meta")) return undefined;
  if (key === "Backspace") return isControl ? text.replace(LAST_WORD, "") : [...text].slice(0, -1).join("");
  if (key === "Delete" || (isControl && key === "x")) return text;
  if (isControl) return undefined;
  if (key === "Escape") return fieldType(field) === "search" && currentValue(field) !== "" ? "" : undefined;
  if (key === "Enter") return field.name === "textarea" ? `${text}\n` : undefined;
  return isCharacter(key) ? text + key : undefined;
}

/** Does what a keystroke does to the text of `field`. Gives false if it does nothing there. */
export function editText(events: PageEvents, field: Element, stroke: Keystroke): boolean {
  if (!takesText(field) || isReadOnly(field)) return false;
  const shortcut = stroke.modifiers.includes("Control") ? stroke.key.toLowerCase() : undefined;
  if (shortcut === "v" || shortcut === "y" || shortcut === "z")
    throw new ScriptNeeded(
      `Control+${shortcut} needs a clipboard or an undo history, which a session lacks`,
      "Use fillIn().",
    );
  if (shortcut === "a") events.selectedField = field;
  else if (CARET_KEYS.test(stroke.key)) events.selectedField = undefined;

  const edited = editedText(field, stroke, events.selectedField === field);
  if (edited === undefined) return false;
  const isUnfinished = expectedFormat(field, edited) !== undefined;
  if (isUnfinished && expectedFormat(field, `${edited}0`)) return true;
  const value = isUnfinished ? currentValue(field) : typedValue(field, edited);
  const fits = edited.length <= (integerAttribute(field, "maxlength") ?? Infinity);
  if (isUnfinished || (fieldType(field) === "email" && fits)) drafts.set(field, { shown: edited, value });
  else drafts.delete(field);
  if (value === currentValue(field)) return true;
  setState(field, { value });
  events.typed(field);
  return true;
}
