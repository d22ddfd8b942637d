import type { Element, ParentNode } from "domhandler";
import { isActivatable } from "../../default-actions/activate.ts";
import type { Handling } from "../../default-actions/listener.ts";
import { CANCELLED } from "../../default-actions/listener.ts";
import type { PageEvents } from "../../default-actions/page-events.ts";
import { submitForm } from "../../default-actions/submit-form.ts";
import { setAttribute } from "../../dom/mutate.ts";
import { documentOf, hasAttribute } from "../../dom/nodes.ts";
import { closest, descendants } from "../../dom/walk.ts";
import { LiveError, messageOf, PasserbyError } from "../../errors/errors.ts";
import { fieldType, isButton, isControl, isDisabled } from "../../forms/controls.ts";
import { controlsOf, formOwner } from "../../forms/owner.ts";
import { clearTimeout, setTimeout } from "../../support/clock.ts";
import type { EscapeHatch, ServerEvent } from "../../tab/escape-hatch.ts";
import type { Driver, DriverFactory, DriverHost } from "../driver.ts";
import { connectSocket } from "./channel/connect.ts";
import { Settler } from "./channel/settler.ts";
import type { LiveSocket } from "./channel/socket.ts";
import { liveEscapeHatch } from "./escape-hatch.ts";
import { Bindings } from "./events/bindings.ts";
import { Commands } from "./events/commands.ts";
import { keepFocusInWrap } from "./events/focus.ts";
import { Lifecycle } from "./events/lifecycle.ts";
import { Pushes } from "./events/pushes.ts";
import { Recovery } from "./events/recovery.ts";
import { Uploads } from "./events/uploads.ts";
import { standInFor } from "./events/values.ts";
import { Navigation } from "./navigation.ts";
import type { Patched } from "./patch/apply.ts";
import { memoryOf, recall } from "./patch/memory.ts";
import type { View, ViewHost } from "./view.ts";
import { Views } from "./views.ts";

const NORMAL_CLOSURE = 1000;
/** The official client runs `phx-disconnected` only for an outage of this length. */
const OUTAGE_MS = 500;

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
class LiveDriver implements Driver {
  readonly isLiveView = true;
  readonly holdsConnection = true;
  readonly canCrash = true;
  readonly #events: PageEvents;
  readonly #serverEvents: ServerEvent[] = [];
  readonly #socket: LiveSocket;
  readonly #settler: Settler;
  readonly #views: Views;
  readonly #navigation: Navigation;
  readonly #uploads: Uploads;
  readonly #bindings: Bindings;
  readonly #lifecycle: Lifecycle;
  readonly #recovery: Recovery;
  #outage: NodeJS.Timeout | undefined;
  /** The target of a click that does not bubble. The official client listens at the window. */
  #unheard: Element | undefined;

  constructor(driverHost: DriverHost) {
    const { context, page, events } = driverHost;
    const socket = connectSocket(driverHost, (code) => this.#reconnected(code));
    const settler = new Settler(socket, driverHost, () => this.#views);
    const host: ViewHost = {
      document: page.document,
      socket,
      settler,
      maxDepth: context.settings.limits.depth,
      serverEvents: this.#serverEvents,
      patched: (...args) => this.#patched(...args),
      blurred: (field) => this.#bindings.focusMoved(field, undefined),
      follow: (message) => this.#navigation.follow(message),
    };
    const views = new Views(host, driverHost, (...args) => this.#navigation.refused(...args));
    const navigation = new Navigation(driverHost, views, (view) => this.#lifecycle.leaving(view));
    this.#uploads = new Uploads(socket, settler);
    const pushes = new Pushes(events, views, this.#uploads, settler);
    const commands = new Commands({
      events,
      views,
      pushes,
      navigation,
      dispatch: (...args) => this.#dispatch(...args),
    });
    this.#events = events;
    this.#socket = socket;
    this.#settler = settler;
    this.#views = views;
    this.#navigation = navigation;
    this.#bindings = new Bindings(page.document, views, commands, navigation);
    this.#lifecycle = new Lifecycle(events, views, commands);
    this.#recovery = new Recovery(page.document, views, commands);
  }

  get isBusy(): boolean {
    return this.#settler.isBusy;
  }

  start(): void {
    this.#views.joinRoots();
    this.#navigation.start();
    this.#unasked(() => this.#lifecycle.loaded());
  }

  onFocus(from: Element | undefined, to: Element | undefined): boolean {
    return guarded(() => {
      const isAnswered = this.#bindings.focusMoved(from, to);
      return (to !== undefined && keepFocusInWrap(this.#events, from, to)) || isAnswered;
    });
  }

  hearsClick(element: Element): boolean {
    return hasAttribute(element, "phx-click");
  }

  onClick(element: Element): Handling | undefined {
    this.#checkMaySend(element);
    return element === this.#unheard ? undefined : guarded(() => this.#bindings.click(element));
  }

  onInput(field: Element, together: readonly Element[]): void {
    this.#events.context.checkMaySend();
    guarded(() => {
      for (const other of together.filter((each) => each !== field)) {
        memoryOf(other).used = true;
        if (other.attribs["phx-change"]) this.#bindings.change(other);
      }
      this.#bindings.change(field);
    });
  }

  onKeyDown(element: Element, key: string): undefined {
    this.#checkMaySend(element, true);
    guarded(() => this.#bindings.key("keydown", element, key));
  }

  onKeyUp(element: Element, key: string): void {
    guarded(() => this.#bindings.key("keyup", element, key));
  }

  onSubmit(form: Element, submitter: Element | undefined): Handling | undefined {
    this.#events.context.checkMaySend();
    if (guarded(() => this.#bindings.submit(form, submitter))) return CANCELLED;
    const method = submitter?.attribs.formmethod ?? form.attribs.method;
    this.#navigation.isOvertaken = method?.toLowerCase() !== "dialog";
    if (!form.attribs["phx-change"]) return undefined;
    // The client disables such a form's buttons and file inputs, then submits it by script.
    for (const control of controlsOf(form)) if (fieldType(control) === "file") setAttribute(control, "disabled", "");
    submitForm(this.#events, form, undefined);
    return CANCELLED;
  }

  onReset(form: Element, button: Element | undefined): void {
    if (button) guarded(() => this.#bindings.reset(form, button));
  }

  traversed(previousState: unknown): void {
    guarded(() => this.#navigation.traversed(previousState));
  }

  catchUp(): void {
    this.#settler.expectMore();
  }

  async settle(): Promise<void> {
    try {
      await this.#settler.settle();
    } finally {
      this.#navigation.isOvertaken = false;
    }
    this.#recovery.end();
  }

  escapeHatch(scope: ParentNode): EscapeHatch {
    return liveEscapeHatch(this.#views, scope, this.#serverEvents, () => this.settle());
  }

  close(): void {
    clearTimeout(this.#outage);
    this.#socket.close();
  }

  /** After a normal closure the official client loads the page anew. After any other it joins again. */
  #reconnected(code: number): void {
    if (code === NORMAL_CLOSURE) this.#navigation.reload();
    else {
      this.#recovery.save();
      if ([...this.#views].some(({ dialect }) => dialect.blursOnClose)) this.#events.document.focused = undefined;
      this.#views.rejoin();
      clearTimeout(this.#outage);
      this.#outage = setTimeout(() => this.#unasked(() => this.#lifecycle.disconnected()), OUTAGE_MS).unref();
    }
  }

  /** Bindings send at once, and a `data-confirm` that the action has yet to come to may still ask the step's question. */
  #checkMaySend(element: Element, isKey = false): void {
    const { context, document, intent } = this.#events;
    if (!intent?.awaitsQuestion) return;
    const asks = (each: Element | undefined): boolean => Boolean(each?.attribs["data-confirm"]);
    const button = closest(element, isButton);
    const mayYetAsk = isKey ? descendants(document).some(asks) : asks(button && formOwner(button));
    if (!mayYetAsk && (isKey || this.#bindings.takesClick(element))) context.checkMaySend();
  }

  /** Runs bindings that no action has set off. A fault in them fails the running step, or else the next. */
  #unasked(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#socket.complain(`A binding could not be run: ${messageOf(error)}`);
    }
  }

  #patched(view: View, patched: Patched, isJoin: boolean): void {
    if (isJoin) clearTimeout(this.#outage);
    if (isJoin) this.#recovery.joined(view);
    this.#lifecycle.patched(view, patched, isJoin);
    this.#uploads.sync();
    const form = patched.triggered;
    if (!form || !documentOf(form)) return;
    this.#views.unload();
    const submitter = recall(form)?.submitter;
    if (submitter && documentOf(submitter)) standInFor(submitter);
    submitForm(this.#events, form, undefined);
  }

  /** `JS.dispatch`. Only the events that the client or the browser itself listens to have an effect. */
  #dispatch(element: Element, event: string, bubbles: boolean): void {
    if (!bubbles) {
      if (event !== "click" || !isActivatable(element) || isDisabled(element)) return;
      this.#unheard = element;
      try {
        this.#events.click(element);
      } finally {
        this.#unheard = undefined;
      }
    } else if (event === "click" && !isDisabled(element)) this.#events.click(element);
    else if ((event === "change" || event === "input") && isControl(element)) this.#bindings.change(element);
    else if (event === "submit" && element.name === "form") this.onSubmit(element, undefined);
  }
}

export const liveDriver: DriverFactory = (host) => new LiveDriver(host);
