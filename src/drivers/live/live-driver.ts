import type { Element, ParentNode } from "domhandler";
import { submitForm } from "../../default-actions/submit-form.ts";
import { focusedElement } from "../../dom/focus.ts";
import { setAttribute } from "../../dom/mutate.ts";
import { documentOf } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import { LiveError, messageOf, PasserbyError } from "../../errors/errors.ts";
import { buttonType, fieldType, isButton, isControl, isDisabled } from "../../forms/controls.ts";
import { controlsOf, formOwner } from "../../forms/owner.ts";
import type { EscapeHatch, ServerEvent } from "../../tab/escape-hatch.ts";
import type { Page } from "../../tab/page.ts";
import type { Browser, DriverFactory, Intent, NoEffect } from "../driver.ts";
import { asksToConfirm } from "../http/data-method.ts";
import { type Handling, HttpDriver } from "../http/http-driver.ts";
import { connectSocket } from "./channel/connect.ts";
import { Settler } from "./channel/settler.ts";
import type { LiveSocket } from "./channel/socket.ts";
import { liveEscapeHatch } from "./escape-hatch.ts";
import { Bindings } from "./events/bindings.ts";
import { Commands } from "./events/commands.ts";
import { Lifecycle } from "./events/lifecycle.ts";
import { Pushes } from "./events/pushes.ts";
import { Uploads } from "./events/uploads.ts";
import { standInFor } from "./events/values.ts";
import { Navigation } from "./navigation.ts";
import type { Patched } from "./patch/apply.ts";
import { memoryOf, recall } from "./patch/memory.ts";
import type { View, ViewHost } from "./view.ts";
import { Views } from "./views.ts";

/** Runs bindings. What the official client would throw at in the browser's console fails the step. */
function guarded<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof PasserbyError
      ? error
      : new LiveError(`A binding could not be run: ${messageOf(error)}`, { cause: error });
  }
}

/** Does what the official LiveView client does, and leaves the rest to the browser's default actions. */
class LiveDriver extends HttpDriver {
  override readonly isLive = true;
  readonly #serverEvents: ServerEvent[] = [];
  readonly #socket: LiveSocket;
  readonly #settler: Settler;
  readonly #views: Views;
  readonly #navigation: Navigation;
  readonly #uploads: Uploads;
  readonly #bindings: Bindings;
  readonly #lifecycle: Lifecycle;

  constructor(browser: Browser, page: Page) {
    super(browser, page);
    const socket = connectSocket(browser, page);
    const settler = new Settler(socket, browser.settings, () => this.#views);
    const host: ViewHost = {
      document: page.document,
      socket,
      settler,
      maxDepth: browser.settings.limits.depth,
      serverEvents: this.#serverEvents,
      patched: (...args) => this.#patched(...args),
      follow: (message) => this.#navigation.follow(message),
    };
    const views = new Views(host, browser, page, (...args) => this.#navigation.refused(...args));
    const navigation = new Navigation(browser, page, views, (view) => this.#lifecycle.leaving(view));
    this.#uploads = new Uploads(socket, settler);
    const pushes = new Pushes(this, views, this.#uploads, settler);
    const commands = new Commands({
      driver: this,
      views,
      pushes,
      navigation,
      dispatch: (...args) => this.#dispatch(...args),
    });
    this.#socket = socket;
    this.#settler = settler;
    this.#views = views;
    this.#navigation = navigation;
    this.#bindings = new Bindings(page.document, views, commands, navigation);
    this.#lifecycle = new Lifecycle(this, views, commands);

    views.joinRoots();
    navigation.start();
    try {
      this.#lifecycle.loaded();
    } catch (error) {
      socket.complain(`A binding could not be run: ${messageOf(error)}`);
    }
  }

  override focus(element: Element | undefined): boolean {
    const before = focusedElement(this.page.document);
    if (before === element) return false;
    super.focus(element);
    return guarded(() => this.#bindings.focusMoved(before, element));
  }

  override click(element: Element, intent: Intent): NoEffect {
    const noEffect = super.click(element, intent);
    const button = closest(element, isButton);
    const isReset = button && buttonType(button) === "reset" && (intent.confirm || !asksToConfirm(element));
    const form = isReset ? formOwner(button) : undefined;
    if (button && form) guarded(() => this.#bindings.reset(form, button));
    return noEffect;
  }

  override changed(field: Element, together: readonly Element[] = []): void {
    super.changed(field, together);
    guarded(() => {
      for (const other of together.filter((each) => each !== field)) {
        memoryOf(other).used = true;
        if (other.attribs["phx-change"]) this.#bindings.change(other);
      }
      this.#bindings.change(field);
    });
  }

  override press(element: Element, key: string, act: () => NoEffect): NoEffect {
    guarded(() => this.#bindings.key("keydown", element, key));
    const noEffect = act();
    guarded(() => this.#bindings.key("keyup", focusedElement(this.page.document) ?? element, key));
    return noEffect;
  }

  override traversed(previousState: unknown): void {
    guarded(() => this.#navigation.traversed(previousState));
  }

  catchUp(): void {
    this.#settler.expectMore();
  }

  override settle(): Promise<void> {
    return this.#settler.settle();
  }

  override nextChange(milliseconds: number): Promise<boolean> {
    return this.#socket.wait(milliseconds);
  }

  override escapeHatch(scope: ParentNode): EscapeHatch {
    return liveEscapeHatch(this.#views, scope, this.#serverEvents, () => this.settle());
  }

  override close(): void {
    this.#socket.close();
  }

  protected override onClick(element: Element): Handling {
    return guarded(() => this.#bindings.click(element));
  }

  protected override onSubmit(form: Element, submitter: Element | undefined): Handling {
    if (guarded(() => this.#bindings.submit(form, submitter))) return "cancelled";
    if (!form.attribs["phx-change"]) return undefined;
    // The client disables such a form's buttons and file inputs, then submits it by script.
    for (const control of controlsOf(form)) if (fieldType(control) === "file") setAttribute(control, "disabled", "");
    submitForm(this.browser, this.page, form, undefined);
    return "cancelled";
  }

  #patched(view: View, patched: Patched, isJoin: boolean): void {
    this.#lifecycle.patched(view, patched, isJoin);
    this.#uploads.sync();
    const form = patched.triggered;
    if (!form || !documentOf(form)) return;
    this.#views.leave(() => true);
    const submitter = recall(form)?.submitter;
    if (submitter && documentOf(submitter)) standInFor(submitter);
    submitForm(this.browser, this.page, form, undefined);
  }

  /** `JS.dispatch`. Only the events that the client or the browser itself listens to have an effect. */
  #dispatch(element: Element, event: string): void {
    if (event === "click" && !isDisabled(element))
      this.click(element, { validate: this.browser.settings.validate, confirm: true });
    else if ((event === "change" || event === "input") && isControl(element)) this.#bindings.change(element);
    else if (event === "submit" && element.name === "form") this.onSubmit(element, undefined);
  }
}

export const liveDriver: DriverFactory = (browser, page) => new LiveDriver(browser, page);
