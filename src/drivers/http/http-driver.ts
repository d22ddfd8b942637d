import type { Element, ParentNode } from "domhandler";
import { activate, type PageDriver } from "../../default-actions/activate.ts";
import { invokedBy } from "../../default-actions/disclosure.ts";
import { planSubmission, submitForm } from "../../default-actions/submit-form.ts";
import { lightDismiss, stageOf } from "../../default-actions/top-layer.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import { fieldType, isButton } from "../../forms/controls.ts";
import { isChecked, setChecked } from "../../forms/state.ts";
import { validateForm } from "../../forms/validate.ts";
import type { EscapeHatch } from "../../tab/escape-hatch.ts";
import type { Page } from "../../tab/page.ts";
import type { Browser, Intent, NoEffect } from "../driver.ts";
import { asksToConfirm, dataMethodSubmission } from "./data-method.ts";
import { httpEscapeHatch } from "./raw-request.ts";

/** What a page's script did with an event: acted and cancelled the default, only acted, or nothing. */
export type Handling = "cancelled" | "handled" | undefined;

/** Checks a radio button or flips a checkbox, which happens before the click's listeners run. */
function toggle(element: Element): boolean {
  const type = fieldType(element);
  const changes = type === "checkbox" || (type === "radio" && !isChecked(element));
  if (changes) setChecked(element, !isChecked(element));
  return changes;
}

/** A browser without scripts. A driver that stands in for a script extends it and overrides the `on…` hooks. */
export class HttpDriver implements PageDriver {
  readonly isLive: boolean = false;
  readonly browser: Browser;
  readonly page: Page;
  /** A click that a key makes comes from no pointer, and so dismisses nothing. */
  #isKeyDown = false;

  constructor(browser: Browser, page: Page) {
    this.browser = browser;
    this.page = page;
  }

  focus(element: Element | undefined): boolean {
    this.page.document.focused = element;
    return false;
  }

  click(element: Element, intent: Intent): NoEffect {
    if (!this.#isKeyDown) {
      const button = closest(element, isButton);
      lightDismiss(stageOf(this, this.page.document), element, button && invokedBy(button));
    }
    if (!intent.confirm && asksToConfirm(element)) return undefined;
    const submission = dataMethodSubmission(this.page, element);
    if (submission) return planSubmission(this.browser, this.page, submission);

    const toggled = toggle(element);
    const handling = this.onClick(element);
    if (toggled) this.changed(element);
    if (toggled || handling === "cancelled") return undefined;
    const noEffect = activate(this, element, intent);
    return handling ? undefined : noEffect;
  }

  changed(field: Element, _together?: readonly Element[]): void {
    this.page.document.lastChanged = field;
  }

  press(_element: Element, _key: string, act: () => NoEffect): NoEffect {
    this.#isKeyDown = true;
    try {
      return act();
    } finally {
      this.#isKeyDown = false;
    }
  }

  submit(form: Element, submitter: Element | undefined, intent: Intent): NoEffect {
    const skipsValidation =
      hasAttribute(form, "novalidate") || (submitter && hasAttribute(submitter, "formnovalidate"));
    if (intent.validate && !skipsValidation) validateForm(form);
    if (!intent.confirm && form.attribs["data-confirm"]) return undefined;
    return this.onSubmit(form, submitter) === "cancelled"
      ? undefined
      : submitForm(this.browser, this.page, form, submitter);
  }

  traversed(_previousState: unknown): void {}

  async settle(): Promise<void> {}

  async nextChange(_milliseconds: number): Promise<boolean> {
    return false;
  }

  escapeHatch(_scope: ParentNode): EscapeHatch {
    return httpEscapeHatch(this.browser, this.page);
  }

  close(): void {}

  protected onClick(_element: Element): Handling {
    return undefined;
  }

  protected onSubmit(_form: Element, _submitter: Element | undefined): Handling {
    return undefined;
  }
}
