import { didYouMean, quote } from "../errors/wording.ts";

const NAMED_KEYS = [
  ..."Enter Escape Tab Backspace Delete Insert Home End PageUp PageDown ArrowUp ArrowDown ArrowLeft ArrowRight".split(
    " ",
  ),
  ..."Shift Control Alt Meta CapsLock ContextMenu Space".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `F${index + 1}`),
];

export const isCharacter = (key: string): boolean => [...key].length === 1;

/** The key as `KeyboardEvent.key` spells it. An unknown name is a `TypeError`. */
export function keyValue(key: string): string {
  if (key === "Space") return " ";
  if (isCharacter(key) || NAMED_KEYS.includes(key)) return key;
  throw new TypeError(
    `${quote(key)} is no key: give one character, or a name such as "Enter".${didYouMean(key, NAMED_KEYS)}`,
  );
}
