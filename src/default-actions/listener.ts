import type { Element } from "domhandler";
import type { Modifier } from "../tab/keys.ts";
import type { NoEffect } from "../tab/tab.ts";

/** What a listener did with an event. One that did nothing gives `undefined` instead. */
export interface Handling {
  /** The browser's default action is left out, as after `preventDefault()`. */
  readonly cancels?: boolean;
  /** No later listener hears the event. */
  readonly stops?: boolean;
  /** Why what it did in place of the default action came to nothing. */
  readonly noEffect?: NoEffect;
}

export const HANDLED: Handling = {};
export const CANCELLED: Handling = { cancels: true };
export const STOPPED: Handling = { cancels: true, stops: true };

/** Hears a page's events before their default actions, as a script does. Like a script's listeners, none waits. */
export interface PageListener {
  /** Gives whether the page may change in answer. */
  onFocus?(from: Element | undefined, to: Element | undefined): boolean;
  /** The pointer has moved. Gives whether the page may change in answer. */
  onPointer?(from: Element | undefined, to: Element): boolean;
  /** The pointer has come to rest on an element, and is not merely on its way to a click. */
  onHover?(element: Element): void;
  /** The mouse button has gone down and up, before a click. Gives whether anything heard it. */
  onPress?(element: Element): boolean;
  /** Whether it waits for clicks on this very element. An option is picked with the pointer only then. */
  hearsClick?(element: Element): boolean;
  /** A checkbox or radio button has its new state already, and loses it if the click is cancelled, as an earlier listener may have. */
  onClick?(element: Element, isCancelled: boolean): Handling | undefined;
  /** Each edit of a field, a keystroke too. `together` changed with it, and raise no event of their own. */
  onInput?(field: Element, together: readonly Element[]): void;
  /** An edit is complete. For keystrokes that is when Enter is pressed or the focus leaves. */
  onChange?(field: Element): void;
  onKeyDown?(element: Element, key: string, modifiers: readonly Modifier[]): Handling | undefined;
  onKeyUp?(element: Element, key: string): void;
  /** The form has passed its validation. */
  onSubmit?(form: Element, submitter: Element | undefined, isCancelled: boolean): Handling | undefined;
  /** The form's fields have their defaults again. */
  onReset?(form: Element, button: Element | undefined): void;
  /** A `<details>` has opened or closed, or a dialog has closed. */
  onToggle?(element: Element, type: "toggle" | "close"): void;
}
