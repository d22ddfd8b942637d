import type { Element } from "domhandler";
import type { Handling } from "../../default-actions/listener.ts";
import { isFillable } from "../../forms/controls.ts";
import { listenersTo } from "../../scripts/listeners.ts";
import type { Marking } from "../../scripts/marks.ts";
import { describeMarking } from "../../scripts/wording.ts";
import type { Driver, DriverFactory, DriverHost } from "../driver.ts";

const PRESS = ["pointerdown", "mousedown", "pointerup", "mouseup"];
const HOVER = ["mouseover", "mouseenter", "mousemove", "pointerover", "pointerenter", "pointermove"];

/** Hears each event ahead of every other driver, and tells the tab of the handlers that a browser would have run. */
export class HandlersDriver implements Driver {
  protected readonly host: DriverHost;

  constructor(host: DriverHost) {
    this.host = host;
  }

  onFocus(from: Element | undefined, to: Element | undefined): boolean {
    if (from) this.#raise(from, ["blur", "focusout"]);
    if (to) this.#raise(to, ["focus", "focusin"]);
    return false;
  }

  onHover(element: Element): void {
    this.#raise(element, HOVER);
  }

  onPress(element: Element): boolean {
    this.#raise(element, PRESS);
    return false;
  }

  onClick(element: Element): Handling | undefined {
    return this.#raise(element, ["click"]);
  }

  onInput(field: Element, together: readonly Element[]): void {
    for (const other of together) if (other !== field) this.#raise(other, ["input", "change"]);
    this.#raise(field, isFillable(field) ? ["beforeinput", "input", "keyup"] : ["input"]);
  }

  onChange(field: Element): void {
    this.#raise(field, ["change"]);
  }

  onKeyDown(element: Element): undefined {
    this.#raise(element, ["keydown", "keypress"]);
  }

  onKeyUp(element: Element): void {
    this.#raise(element, ["keyup"]);
  }

  onSubmit(form: Element): Handling | undefined {
    return this.#raise(form, ["submit", "formdata"]);
  }

  onReset(form: Element): void {
    this.#raise(form, ["reset"]);
  }

  onToggle(element: Element, type: "toggle" | "close"): void {
    this.#raise(element, [type]);
  }

  /** What comes of the listeners to an event, the innermost first. There is at least one. */
  protected meet(listeners: readonly Marking[]): Handling | undefined {
    this.host.context.skippedHandler ??= describeMarking(listeners[0] as Marking);
    return undefined;
  }

  #raise(target: Element, types: readonly string[]): Handling | undefined {
    const listeners = listenersTo(this.host.page, target, types);
    return listeners.length > 0 ? this.meet(listeners) : undefined;
  }
}

export const handlersDriver: DriverFactory = (host) => new HandlersDriver(host);
