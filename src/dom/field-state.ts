import type { Element } from "domhandler";
import { touch } from "./mutate.ts";
import { documentOf } from "./nodes.ts";
import { stateChanged } from "./styles.ts";

/** A file that has been chosen in a file input. */
export interface ChosenFile {
  readonly name: string;
  readonly type: string;
  readonly content: Buffer;
  readonly lastModified: number;
}

/** Where a field departs from its markup. A field that nobody changed has none. */
export interface FieldState {
  readonly value?: string;
  /** The browser put the value back, on a return through the history. */
  readonly restored?: boolean;
  readonly checked?: boolean;
  /** Of a chosen option. Its select has a state too, which ends the default selection. */
  readonly selected?: boolean;
  readonly files?: readonly ChosenFile[];
}

const states = new WeakMap<Element, FieldState>();

let version = 0;

/** Differs after any change of state, so that what was worked out from states can be kept until then. */
export const stateVersion = (): number => version;

export const stateOf = (element: Element): FieldState | undefined => states.get(element);

export function setState(element: Element, state: FieldState): void {
  states.set(element, state);
  version++;
  touch(element);
  stateChanged(documentOf(element));
}

export function clearState(element: Element): void {
  states.delete(element);
  version++;
  stateChanged(documentOf(element));
}
