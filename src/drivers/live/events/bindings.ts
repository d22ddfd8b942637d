import type { Element } from "domhandler";
import type { Handling } from "../../../default-actions/listener.ts";
import { CANCELLED, HANDLED } from "../../../default-actions/listener.ts";
import { documentOf, type HtmlDocument, hasAttribute } from "../../../dom/nodes.ts";
import { closest, contains, descendantsWhere, type Test } from "../../../dom/walk.ts";
import { isControl } from "../../../forms/controls.ts";
import { controlsOf, formOwner } from "../../../forms/owner.ts";
import { isViewElement } from "../detect.ts";
import type { JsonObject } from "../json.ts";
import type { Navigation } from "../navigation.ts";
import { logicalClosest, memoryOf } from "../patch/memory.ts";
import type { Views } from "../views.ts";
import { isShown } from "./appearance.ts";
import type { Commands } from "./commands.ts";
import { isLoading } from "./locks.ts";

/** The nearest element with a binding, short of the view's own element. */
function closestBinding(element: Element, name: string): Element | undefined {
  const isBound = (each: Element): boolean =>
    hasAttribute(each, name) && !(isControl(each) && hasAttribute(each, "disabled"));
  const found = closest(element, (each) => isBound(each) || isViewElement(each));
  return found && isBound(found) && (found === element || !isViewElement(found)) ? found : undefined;
}

const hasPageWideBinding: Test = (element) =>
  ["phx-click-away", "phx-window-keydown", "phx-window-keyup"].some((name) => hasAttribute(element, name));

const opensElsewhere = ({ attribs }: Element): boolean =>
  attribs.download !== undefined || /^(_blank$|[^_])/i.test(attribs.target ?? "");

/** The listeners of the official client: from a DOM event to the bindings that it sets off. */
export class Bindings {
  readonly #document: HtmlDocument;
  readonly #views: Views;
  readonly #commands: Commands;
  readonly #navigation: Navigation;
  /** For `phx-debounce="blur"`. Timed debounces run out at once. */
  /** The last event of each field with `phx-debounce="blur"`. */
  readonly #untilBlur = new WeakMap<Element, () => void>();

  constructor(document: HtmlDocument, views: Views, commands: Commands, navigation: Navigation) {
    this.#document = document;
    this.#views = views;
    this.#commands = commands;
    this.#navigation = navigation;
  }

  click(element: Element): Handling | undefined {
    const link = closestBinding(element, "data-phx-link");
    if (link && !opensElsewhere(element)) {
      const url = this.#navigation.resolve(link.attribs.href ?? "");
      const replace = link.attribs["data-phx-link-state"] === "replace";
      this.#navigation[link.attribs["data-phx-link"] === "patch" ? "patch" : "navigate"](url.href, replace);
      this.#fire(link, "phx-click", "click");
      return CANCELLED;
    }
    const target = closestBinding(element, "phx-click");
    let handled = false;
    this.#commands.inOneFrame(() => {
      handled = this.#clickAway(element);
      // A label passes its click on to its field, from where it may come to the same binding again.
      if (target && isLoading(target)) handled = true;
      else if (target) handled = this.#fire(target, "phx-click", "click") || handled;
    });
    if (target?.attribs.href === "#") return CANCELLED;
    return handled ? HANDLED : undefined;
  }

  /** Whether a click on `element` sets off a binding of its own, or a navigation. */
  takesClick(element: Element): boolean {
    return ["data-phx-link", "phx-click"].some((name) => closestBinding(element, name));
  }

  /** Gives whether a binding heard it. */
  focusMoved(from: Element | undefined, to: Element | undefined): boolean {
    const released = from !== undefined && this.#release(from);
    const blurred = from !== undefined && this.#run(from, "phx-blur", "blur");
    const focused = to !== undefined && this.#fire(to, "phx-focus", "focus");
    return released || blurred || focused;
  }

  key(type: "keydown" | "keyup", element: Element, key: string): void {
    const own = `phx-${type}`;
    const name = element.attribs[own] ? own : `phx-window-${type}`;
    const listeners = name === own ? [element] : descendantsWhere(this.#document, hasPageWideBinding);
    this.#commands.inOneFrame(() => {
      for (const listener of listeners) {
        const wanted = listener.attribs["phx-key"];
        if (!wanted || wanted.toLowerCase() === key.toLowerCase()) this.#fire(listener, name, type, { key });
      }
    });
  }

  change(field: Element): void {
    const dispatcher = field.attribs["phx-change"] ? field : formOwner(field);
    const binding = dispatcher?.attribs["phx-change"];
    if (!dispatcher || !binding) return;
    this.#debounced(field, () => {
      memoryOf(field).used = true;
      this.#commands.run(binding, { type: "change", source: field, view: this.#views.ownerOf(dispatcher) });
    });
  }

  /** Gives whether the form has a binding, which keeps it from going over HTTP. */
  submit(form: Element, submitter: Element | undefined): boolean {
    const binding = form.attribs["phx-submit"];
    if (binding)
      this.#commands.run(binding, { type: "submit", source: form, view: this.#views.ownerOf(form), submitter });
    return Boolean(binding);
  }

  /** A form has been reset: its fields are unused again, and its reset button reports the change. */
  reset(form: Element, button: Element): void {
    for (const control of controlsOf(form)) memoryOf(control).used = false;
    this.change(button);
  }

  #clickAway(clicked: Element): boolean {
    const isAround = (element: Element): boolean =>
      contains(element, clicked) || logicalClosest(clicked, (each) => each === element) !== undefined;
    const away = descendantsWhere(this.#document, hasPageWideBinding).filter(
      (element) =>
        hasAttribute(element, "phx-click-away") && !isAround(element) && isShown(element) && isShown(clicked),
    );
    for (const element of away) this.#run(element, "phx-click-away", "click");
    return away.length > 0;
  }

  #fire(element: Element, name: string, type: string, data?: JsonObject): boolean {
    if (!element.attribs[name]) return false;
    this.#debounced(element, () => this.#run(element, name, type, data));
    return true;
  }

  #run(source: Element, name: string, type: string, data?: JsonObject): boolean {
    const binding = source.attribs[name];
    if (binding) this.#commands.run(binding, { type, source, view: this.#views.ownerOf(source), data });
    return Boolean(binding);
  }

  #debounced(element: Element, act: () => void): void {
    if (element.attribs["phx-debounce"] !== "blur") act();
    else this.#untilBlur.set(element, act);
  }

  /** Runs what waited for the focus to leave `element`. Gives whether anything did. */
  #release(element: Element): boolean {
    const act = this.#untilBlur.get(element);
    this.#untilBlur.delete(element);
    if (documentOf(element)) act?.();
    return act !== undefined;
  }
}
