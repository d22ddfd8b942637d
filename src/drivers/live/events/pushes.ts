import type { Element } from "domhandler";
import type { PageEvents } from "../../../default-actions/page-events.ts";
import { focusedElement } from "../../../dom/focus.ts";
import { hasAttribute } from "../../../dom/nodes.ts";
import { quote } from "../../../errors/wording.ts";
import { controlsOf, formOwner } from "../../../forms/owner.ts";
import type { Settler } from "../channel/settler.ts";
import type { JsonObject } from "../json.ts";
import { memoryOf } from "../patch/memory.ts";
import type { View } from "../view.ts";
import type { Views } from "../views.ts";
import { canFocus } from "./focus.ts";
import { lockFields, markLoading } from "./locks.ts";
import { type Recipient, recipientsOf } from "./targets.ts";
import { hasUploadErrors, isAutoUpload, isUploadInput, type Uploads } from "./uploads.ts";
import type { SavedForm } from "./values.ts";
import { eventValue, formPayload, withMeta } from "./values.ts";

/** What set off a binding. */
export interface Trigger {
  /** `"click"`, `"change"`, `"submit"` and so on; null for `phx-mounted` and `phx-connected`. */
  readonly type: string | null;
  /** The element with the binding or, for a change, the field. */
  readonly source: Element;
  readonly view: View | undefined;
  /** Goes first into the event's value: the key, for one. */
  readonly data?: JsonObject | undefined;
  readonly submitter?: Element | undefined;
  /** What the form, which is the source, held before the socket was lost. */
  readonly recovered?: SavedForm;
}

/** The arguments of `JS.push`. A binding that is only a name has just the event. */
export interface PushCommand {
  readonly event: string;
  readonly target?: unknown;
  readonly value?: JsonObject | undefined;
}

/** Turns a push into the messages that the official client sends for it. */
export class Pushes {
  readonly #events: PageEvents;
  readonly #views: Views;
  readonly #uploads: Uploads;
  readonly #settler: Settler;

  constructor(events: PageEvents, views: Views, uploads: Uploads, settler: Settler) {
    this.#events = events;
    this.#views = views;
    this.#uploads = uploads;
    this.#settler = settler;
  }

  push(trigger: Trigger, command: PushCommand): void {
    const { type, source, view, data } = trigger;
    if (!view) return;
    if (trigger.recovered) this.#recover(view, source, trigger.recovered, command);
    else if (type === "change") this.#change(view, source, command);
    else if (type === "submit") this.#submit(view, source, trigger.submitter, command);
    else {
      const { event, value, target } = command;
      for (const { view: recipient, cid } of recipientsOf(
        this.#views,
        view,
        source,
        target || source.attribs["phx-target"],
      )) {
        const message = { type, event, value: eventValue(source, data, value), cid };
        const about = `the ${type ?? "mounted"} event ${quote(event)}`;
        // A debounced event leaves after the browser has acted on it.
        const done = hasAttribute(source, "phx-debounce") ? undefined : markLoading(source);
        recipient.push("event", message, about, undefined, done);
        // A button that is disabled meanwhile loses the focus for good.
        if (hasAttribute(source, "phx-disable-with")) this.#events.fixFocus();
      }
    }
  }

  #change(view: View, field: Element, { event, value, target }: PushCommand): void {
    const form = formOwner(field);
    // The official client sends nothing for a field outside a form.
    if (!form) return;
    const hasOwnBinding = Boolean(field.attribs["phx-change"]);
    const dispatcher = hasOwnBinding ? field : form;
    const narrowing = target || form.attribs["phx-target"] || null;
    for (const recipient of recipientsOf(
      this.#views,
      view,
      dispatcher,
      target || dispatcher.attribs["phx-target"],
      narrowing,
    )) {
      const payload = formPayload(form, recipient.view.dialect, {
        submitter: field.name === "button" ? field : undefined,
        only: hasOwnBinding ? (field.attribs.name ?? "") : undefined,
        meta: { _target: field.attribs.name || "undefined", ...eventValue(form, undefined, value) },
      });
      const uploads = isUploadInput(field) ? this.#uploads.announce(field, recipient.view.dialect) : {};
      const message = { type: "form", event, ...payload, uploads, cid: recipient.cid };
      recipient.view.push("event", message, `the change event ${quote(event)}`, (response) => {
        if (!response || !isUploadInput(field)) return;
        this.#uploads.sync();
        if (isAutoUpload(field)) this.#settler.track(this.#uploads.send(form, recipient));
      });
    }
  }

  #recover(view: View, form: Element, saved: SavedForm, { event, value, target }: PushCommand): void {
    const own = form.attribs["phx-target"];
    for (const { view: recipient, cid } of recipientsOf(this.#views, view, form, own, own ?? (target || null))) {
      const payload = withMeta(saved.fields, recipient.dialect, { ...saved.meta, ...value });
      const message = { type: "form", event, ...payload, uploads: {}, cid };
      recipient.push("event", message, `the recovery event ${quote(event)}`);
    }
  }

  #submit(view: View, form: Element, submitter: Element | undefined, command: PushCommand): void {
    const own = form.attribs["phx-target"];
    memoryOf(form).submitter = submitter;
    for (const control of controlsOf(form)) memoryOf(control).used = true;
    // No field has the focus until the reply is applied, which is why a form can clear itself after Enter.
    const focused = focusedElement(this.#events.document);
    this.#events.focus(undefined);
    if (hasUploadErrors(form)) return;
    for (const recipient of recipientsOf(this.#views, view, form, command.target || own, own ?? null)) {
      const send = (): void => this.#sendSubmit(recipient, form, submitter, command, focused);
      if (!this.#uploads.hasUnsent(form)) send();
      else {
        const unlock = lockFields(form);
        const uploading = this.#uploads.send(form, recipient);
        this.#settler.track(uploading.then((arrived) => arrived && send()).finally(unlock));
      }
    }
  }

  #sendSubmit(
    { view, cid }: Recipient,
    form: Element,
    submitter: Element | undefined,
    { event, value }: PushCommand,
    focused: Element | undefined,
  ): void {
    const payload = formPayload(form, view.dialect, { submitter, meta: eventValue(form, undefined, value) });
    view.push("event", { type: "form", event, ...payload, cid }, `the submit event ${quote(event)}`, (response) => {
      const isUnclaimed = !focusedElement(this.#events.document);
      if (response && focused && canFocus(focused) && isUnclaimed) this.#events.focus(focused);
    });
  }
}
