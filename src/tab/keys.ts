import { didYouMean, quote } from "../errors/wording.ts";

const NAMED_KEYS = [
  ..."Enter Escape Tab Backspace Delete Insert Home End PageUp PageDown ArrowUp ArrowDown ArrowLeft ArrowRight".split(
    " ",
  ),
  ..."Shift Control Alt Meta CapsLock ContextMenu Space".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `F${index + 1}`),
];

export const isCharacter = (key: string): boolean => [...key].length === 1;

const MODIFIERS = ["Alt", "Control", "Meta", "Shift"] as const;

export type Modifier = (typeof MODIFIERS)[number];

/** A key, as `KeyboardEvent.key` spells it, and those that are held meanwhile. */
export interface Keystroke {
  readonly key: string;
  readonly modifiers: readonly Modifier[];
}

export const ENTER: Keystroke = { key: "Enter", modifiers: [] };

function modifierOf(name: string): Modifier {
  const modifier = MODIFIERS.find((each) => each === name);
  if (modifier) return modifier;
  throw new TypeError(`${quote(name)} is no modifier key. They are ${MODIFIERS.join(", ")}.`);
}

/** Reads a key such as `"a"`, `"Enter"` or `"Shift+Tab"`. An unknown name is a `TypeError`. */
export function parseKeystroke(text: string): Keystroke {
  const [name = "", ...held] = text.split(/(?<=[^+])\+(?=.)/s).reverse();
  const modifiers = [...new Set(held.reverse().map(modifierOf))];
  if (name === "Space") return { key: " ", modifiers };
  if (isCharacter(name))
    return {
      key: modifiers.includes("Shift") && isCharacter(name.toUpperCase()) ? name.toUpperCase() : name,
      modifiers,
    };
  if (NAMED_KEYS.includes(name)) return { key: name, modifiers };
  throw new TypeError(
    `${quote(name)} is no key: give one character, or a name such as "Enter".${didYouMean(name, NAMED_KEYS)}`,
  );
}

const CONTROL_KEYS: Record<string, string> = { "\n": "Enter", "\t": "Tab", "\b": "Backspace" };

/** The keys that type a text. */
export const keystrokesFor = (text: string): Keystroke[] =>
  [...text.replace(/\r\n?/g, "\n")].map((character) => ({ key: CONTROL_KEYS[character] ?? character, modifiers: [] }));
