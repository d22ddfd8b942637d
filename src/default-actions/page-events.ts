import type { Element } from "domhandler";
import { bodyOf, focusedElement } from "../dom/focus.ts";
import type { HtmlDocument } from "../dom/nodes.ts";
import { documentOf, hasAttribute } from "../dom/nodes.ts";
import { flatClosest } from "../dom/shadow.ts";
import { stateChanged } from "../dom/styles.ts";
import { fieldType, isButton } from "../forms/controls.ts";
import { autofocusIn, isFocusable } from "../forms/focusable.ts";
import { controlsOf } from "../forms/owner.ts";
import { checkedRadio, isChecked, resetField, setChecked, wasSubmitted } from "../forms/state.ts";
import { isCharacter, type Keystroke } from "../tab/keys.ts";
import type { Page } from "../tab/page.ts";
import { CLICK_UNDONE, type Intent, type NoEffect } from "../tab/tab.ts";
import { activate } from "./activate.ts";
import type { BrowsingContext } from "./browsing-context.ts";
import { invokedBy } from "./disclosure.ts";
import type { Handling, PageListener } from "./listener.ts";
import { submitForm } from "./submit-form.ts";
import { lightDismiss } from "./top-layer.ts";
import { validateForm } from "./validate.ts";

/** Checks a radio button or flips a checkbox, before the click's listeners run. Gives what undoes that. */
function toggle(element: Element): (() => void) | undefined {
  const type = fieldType(element);
  if (type !== "checkbox" && (type !== "radio" || isChecked(element))) return undefined;
  const displaced = type === "radio" ? checkedRadio(element) : undefined;
  setChecked(element, !isChecked(element));
  return () => (displaced ? setChecked(displaced, true) : setChecked(element, !isChecked(element)));
}

/** Raises a page's events: each goes to the listeners, in their order, and then gets its default action. */
export class PageEvents {
  readonly context: BrowsingContext;
  readonly page: Page;
  readonly document: HtmlDocument;

  /** The field whose whole text is selected. In any other, the caret is at the end. */
  selectedField: Element | undefined;
  /** Where Tab sets out from while nothing has the focus: what had it last, or was clicked. */
  tabStart: Element | undefined;

  readonly #listeners: readonly PageListener[];
  /** A click that a key makes comes from no pointer, and so dismisses nothing. */
  #isKeyDown = false;
  /** The field whose keystrokes have had no change event yet. */
  #typedInto: Element | undefined;

  constructor(context: BrowsingContext, page: Page, listeners: readonly PageListener[]) {
    this.context = context;
    this.page = page;
    this.document = page.document;
    this.#listeners = listeners;
  }

  get intent(): Intent | undefined {
    return this.context.intent;
  }

  /** Asks the visitor, as a script's `confirm()` does. */
  confirm(question: string): boolean {
    const { intent } = this;
    intent?.dialogs.push(question);
    if (intent) intent.awaitsQuestion = false;
    return intent?.confirm ?? true;
  }

  /** Moves the focus, to nothing if `element` is undefined. Gives whether the page may change in answer. */
  focus(element: Element | undefined): boolean {
    const before = focusedElement(this.document);
    this.document.focused = element;
    if (before === element) return false;
    stateChanged(this.document);
    this.selectedField = undefined;
    this.tabStart = before;
    this.document.hadFocus = true;
    let isAnswered = this.#commitTyping();
    for (const listener of this.#listeners) if (listener.onFocus?.(before, element)) isAnswered = true;
    return isAnswered;
  }

  /** Takes the focus from an element that has become hidden, disabled or inert. Gives whether the page may change in answer. */
  fixFocus(): boolean {
    const focused = focusedElement(this.document);
    return focused !== undefined && !isFocusable(focused) && this.focus(undefined);
  }

  /** What a browser does for `autofocus` once it has drawn the page. Gives whether the page may change in answer. */
  autofocus(): boolean {
    const { document } = this;
    const element = document.hadFocus || document.target ? undefined : autofocusIn(document);
    return element !== undefined && this.focus(element);
  }

  /** Whether a listener waits for clicks on this very element. */
  hearsClick(element: Element): boolean {
    return this.#listeners.some((listener) => listener.hearsClick?.(element));
  }

  /** Moves the pointer onto an element. Gives whether the page may change in answer. */
  point(element: Element): boolean {
    const { hovered } = this.document;
    const from = hovered && documentOf(hovered) ? hovered : undefined;
    if (from === element) return false;
    this.document.hovered = element;
    stateChanged(this.document);
    return this.#listeners.map((listener) => listener.onPointer?.(from, element)).includes(true);
  }

  hover(element: Element): void {
    for (const listener of this.#listeners) listener.onHover?.(element);
    this.point(element);
  }

  /** A click of the mouse itself, and not one that a key, a label or a script makes. */
  mouseClick(element: Element): NoEffect {
    const wasHeard = [this.point(element), ...this.#listeners.map((listener) => listener.onPress?.(element))].includes(
      true,
    );
    const noEffect = this.click(element);
    return wasHeard ? undefined : noEffect;
  }

  toggled(element: Element, type: "toggle" | "close"): void {
    for (const listener of this.#listeners) listener.onToggle?.(element, type);
  }

  click(element: Element): NoEffect {
    if (!this.#isKeyDown) {
      this.tabStart = element;
      this.document.usesPointer = true;
      const button = flatClosest(element, isButton);
      lightDismiss(this, element, button && invokedBy(button));
    }
    const undoToggle = toggle(element);
    const handling = this.#raise((listener, isCancelled) => listener.onClick?.(element, isCancelled));
    if (handling?.cancels) {
      undoToggle?.();
      return undoToggle ? CLICK_UNDONE : handling.noEffect;
    }
    if (undoToggle) return void this.changed(element);
    const noEffect = activate(this, element);
    return handling ? undefined : noEffect;
  }

  /** A keystroke has changed `field`. */
  typed(field: Element): void {
    this.#typedInto = field;
    this.#input(field, []);
  }

  /** The visitor has given `field` a new value. `together` changed with it, and raise no event of their own. */
  changed(field: Element, together: readonly Element[] = []): void {
    if (this.#typedInto === field) this.#typedInto = undefined;
    this.#input(field, together);
    for (const listener of this.#listeners) listener.onChange?.(field);
  }

  /** Presses a key, inside its modifiers. `act` is what the browser does between its going down and up. */
  press(element: Element, { key, modifiers }: Keystroke, act: () => NoEffect): NoEffect {
    this.#isKeyDown = true;
    this.document.usesPointer = false;
    const hadFocus = focusedElement(this.document) === element;
    try {
      for (const held of modifiers) this.#raise((listener) => listener.onKeyDown?.(element, held, modifiers));
      const handling = this.#raise((listener) => listener.onKeyDown?.(element, key, modifiers));
      if (key === "Enter" && element.name === "input" && !handling?.cancels) this.#commitTyping();
      // A key types nothing and presses nothing once a listener has taken the focus from its element.
      const isSpent =
        hadFocus &&
        focusedElement(this.document) !== element &&
        (isCharacter(key) || /^(Enter|Backspace|Delete)$/.test(key));
      const noEffect = handling?.cancels ? handling.noEffect : isSpent ? undefined : act();
      for (const released of [key, ...modifiers.toReversed()]) {
        const target = focusedElement(this.document) ?? (hadFocus ? bodyOf(this.document) : element);
        for (const listener of this.#listeners) listener.onKeyUp?.(target, released);
      }
      return noEffect;
    } finally {
      this.#isKeyDown = false;
    }
  }

  submit(form: Element, submitter: Element | undefined): NoEffect {
    if (!documentOf(form)) return "a script has taken its form off the page";
    for (const control of controlsOf(form)) wasSubmitted.add(control);
    stateChanged(this.document);
    const skipsValidation =
      hasAttribute(form, "novalidate") || (submitter && hasAttribute(submitter, "formnovalidate"));
    if ((this.intent ?? this.context.settings).validate && !skipsValidation)
      validateForm(form, (field) => this.focus(field));
    const handling = this.#raise((listener, isCancelled) => listener.onSubmit?.(form, submitter, isCancelled));
    return handling?.cancels ? handling.noEffect : submitForm(this, form, submitter);
  }

  reset(form: Element, button?: Element): void {
    for (const control of controlsOf(form)) {
      resetField(control);
      wasSubmitted.delete(control);
    }
    for (const listener of this.#listeners) listener.onReset?.(form, button);
  }

  #input(field: Element, together: readonly Element[]): void {
    this.document.lastChanged = field;
    this.selectedField = undefined;
    for (const listener of this.#listeners) listener.onInput?.(field, together);
  }

  /** Gives whether a listener heard of it. */
  #commitTyping(): boolean {
    const field = this.#typedInto;
    this.#typedInto = undefined;
    if (!field) return false;
    for (const listener of this.#listeners) listener.onChange?.(field);
    return this.#listeners.some((listener) => listener.onChange);
  }

  /** What the listeners did between them. */
  #raise(tell: (listener: PageListener, isCancelled: boolean) => Handling | undefined): Handling | undefined {
    let outcome: Handling | undefined;
    for (const listener of this.#listeners) {
      const handling = tell(listener, outcome?.cancels === true);
      if (handling && !outcome?.cancels) outcome = handling;
      if (handling?.stops) break;
    }
    return outcome;
  }
}
