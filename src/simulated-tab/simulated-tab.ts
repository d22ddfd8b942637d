import type { Element, ParentNode } from "domhandler";
import type { CookieJar } from "tough-cookie";
import { applyEdit, editForm } from "../default-actions/edit-fields.ts";
import { keyAction, submitFrom, typeKeys } from "../default-actions/keys.ts";
import type { PageEvents } from "../default-actions/page-events.ts";
import { pickOptions } from "../default-actions/pick-options.ts";
import { takesFocus } from "../dom/focus.ts";
import { invalidate } from "../dom/mutate.ts";
import { flatClosest } from "../dom/shadow.ts";
import { DRIVER_CHOICES } from "../drivers/choose.ts";
import type { DriverChoice } from "../drivers/driver.ts";
import { httpEscapeHatch } from "../drivers/http/raw-request.ts";
import { FormValidationError, LiveError, MissingSheet, ScriptNeeded } from "../errors/errors.ts";
import type { FieldEdit, FormEdits } from "../forms/edits.ts";
import type { HttpClient } from "../net/client/http-client.ts";
import type { AsideRequest, PageResponse, RawResponse } from "../net/messages.ts";
import type { NetworkRecorder } from "../net/network-recorder.ts";
import type { SentLog } from "../net/sent-log.ts";
import type { Download } from "../tab/download.ts";
import type { EscapeHatch } from "../tab/escape-hatch.ts";
import type { Keystroke } from "../tab/keys.ts";
import type { Page } from "../tab/page.ts";
import type { Settings, Viewport } from "../tab/settings.ts";
import type { Intent, NoEffect, Tab } from "../tab/tab.ts";
import { NO_QUESTION, needsBrowser } from "../tab/tab.ts";
import type { History } from "./history.ts";
import { type DriverSelector, Navigator } from "./navigator.ts";
import { checkPointable, focusShowsMore } from "./pointer.ts";

function needsStyles(step: string): Error {
  const error = needsBrowser(step);
  error.message += " For what CSS alone does, stylesheets: true is enough.";
  return error;
}

/** A tab without a browser: what a person does becomes events for the page's drivers, and default actions. */
export class SimulatedTab implements Tab {
  readonly settings: Settings;
  readonly browser = undefined;
  readonly #navigator: Navigator;

  constructor(settings: Settings, choices: readonly DriverChoice[] = DRIVER_CHOICES) {
    this.settings = settings;
    this.#navigator = new Navigator(settings, choices);
  }

  get client(): HttpClient {
    return this.#navigator.client;
  }

  get history(): History {
    return this.#navigator.history;
  }

  /** From the next page on, `selector` chooses the drivers. */
  selectDriversWith(selector: DriverSelector): void {
    this.#navigator.selectDrivers = selector;
  }

  /** Ends the page's sockets and streams. The client stays open, for another tab. */
  leave(): void {
    this.#navigator.open?.close();
  }

  get url(): URL | undefined {
    return this.#navigator.url;
  }

  get page(): Page | undefined {
    return this.#navigator.open?.page;
  }

  get lastResponse(): RawResponse | undefined {
    return this.#navigator.lastResponse;
  }

  get download(): Download | undefined {
    return this.#navigator.download;
  }

  set download(download: Download | undefined) {
    this.#navigator.download = download;
  }

  get skippedHandler(): string | undefined {
    return this.#navigator.skippedHandler;
  }

  set skippedHandler(handler: string | undefined) {
    this.#navigator.skippedHandler = handler;
  }

  get isLive(): boolean {
    return this.#navigator.open?.has("isLiveView") ?? false;
  }

  get holdsConnection(): boolean {
    return this.#navigator.open?.has("holdsConnection") ?? false;
  }

  get jar(): CookieJar {
    return this.#navigator.client.jar;
  }

  get closed(): boolean {
    return this.#navigator.closed;
  }

  requirePage(): Page {
    return this.#navigator.requirePage().page;
  }

  requireResponse(): PageResponse {
    return this.#navigator.requireResponse();
  }

  get sent(): SentLog {
    return this.#navigator.client.sent;
  }

  goTo(url: URL, intent: Intent): Promise<void> {
    return this.#go(() => this.#navigator.navigate({ url, method: "GET" }), intent);
  }

  async reload(intent: Intent): Promise<void> {
    await this.#arrive();
    await this.#go(() => this.#navigator.reload(), intent);
  }

  async traverse(offset: -1 | 1, intent: Intent): Promise<void> {
    await this.#arrive();
    await this.#go(() => this.#navigator.traverse(offset), intent);
  }

  async blur(intent: Intent): Promise<void> {
    await this.#act((events) => events.focus(undefined), intent);
  }

  async focus(element: Element | undefined, intent?: Intent): Promise<boolean> {
    const { events } = this.#navigator.requirePage();
    this.#navigator.intent = intent;
    try {
      const isAnswered = events.focus(element);
      if (isAnswered) await this.settle();
      return isAnswered;
    } finally {
      this.#navigator.intent = undefined;
    }
  }

  mouseDown(element: Element, intent: Intent): Promise<boolean> {
    checkPointable(element);
    return this.focus(flatClosest(element, takesFocus), intent);
  }

  async click(element: Element, intent: Intent): Promise<NoEffect> {
    const noEffect = await this.#act((events) => events.mouseClick(element), intent);
    return noEffect && focusShowsMore(element) ? undefined : noEffect;
  }

  async hover(element: Element, intent: Intent): Promise<void> {
    if (!this.settings.stylesheets && !this.settings.htmx) throw needsStyles("hover()");
    checkPointable(element);
    await this.#act((events) => events.hover(element), intent);
  }

  async resize(size: Viewport, intent?: Intent): Promise<void> {
    if (!this.settings.stylesheets) throw needsStyles("resizeWindow()");
    await this.#go(() => {
      Object.assign(this.settings.viewport, size);
      if (this.page) invalidate(this.page.document);
    }, intent);
  }

  edit(edit: FieldEdit, intent: Intent): Promise<void> {
    return this.#act((events) => {
      applyEdit(edit);
      events.changed(edit.field);
    }, intent);
  }

  async pick(select: Element, options: readonly Element[], adds: boolean, intent: Intent): Promise<void> {
    const { events } = this.#navigator.requirePage();
    // Clicks come one by one, each on the page that the last has left.
    const isClicked = [select, ...options].some((element) => events.hearsClick(element));
    for (const some of isClicked ? options.map((option) => [option]) : [options])
      await this.#act(() => pickOptions(events, select, some, adds), intent);
  }

  editForm(form: Element, edits: FormEdits, target?: string, intent?: Intent): Promise<void> {
    return this.#act((events) => editForm(events, form, edits, target), intent);
  }

  async press(element: Element, stroke: Keystroke, intent: Intent): Promise<void> {
    await this.#act((events) => events.press(element, stroke, () => keyAction(events, element, stroke)), intent);
  }

  async type(field: Element, strokes: readonly Keystroke[], intent: Intent): Promise<void> {
    await this.#act((events) => typeKeys(events, field, strokes), intent);
  }

  submitFrom(field: Element, intent: Intent): Promise<NoEffect> {
    return this.#act((events) => submitFrom(events, field), intent);
  }

  submit(form: Element, intent: Intent): Promise<NoEffect> {
    return this.#act((events) => events.submit(form, undefined), intent);
  }

  settle(): Promise<void> {
    return this.#navigator.settle();
  }

  catchUp(): void {
    for (const driver of this.#navigator.open?.drivers ?? []) driver.catchUp?.();
  }

  async nextChange(milliseconds: number, maxDelay: number): Promise<boolean> {
    return this.#navigator.open?.nextChange(milliseconds, maxDelay) ?? false;
  }

  fastForward(milliseconds: number): number {
    return this.#navigator.fastForward(milliseconds);
  }

  recordWith(recorder: NetworkRecorder): void {
    this.#navigator.client.transport.recorder = recorder;
  }

  fetchAside(request: AsideRequest): Promise<PageResponse> {
    return this.#navigator.client.fetchAside(request);
  }

  escapeHatch(scope: ParentNode | undefined): EscapeHatch {
    const owner = this.#navigator.open?.drivers.find((driver) => driver.escapeHatch);
    return (scope && owner?.escapeHatch?.(scope)) ?? httpEscapeHatch(this.#navigator, this.page);
  }

  close(): void {
    this.#navigator.close();
  }

  /** Raises the events of one action, and waits for what they begin. `intent` holds until that is over. */
  async #act<Result>(action: (events: PageEvents) => Result, intent?: Intent): Promise<Result> {
    const { events } = this.#navigator.requirePage();
    this.#navigator.intent = intent;
    this.#navigator.isDecisive = true;
    try {
      const result = action(events);
      await this.settle();
      this.#navigator.checkMaySend();
      return result;
    } catch (error) {
      // The focus has moved to the invalid field, which the page may answer.
      this.#navigator.isDecisive = false;
      if (error instanceof FormValidationError) await this.settle();
      throw error;
    } finally {
      this.#navigator.isDecisive = false;
      this.#navigator.intent = undefined;
    }
  }

  /** As `#act`, for what is done to the window. Any question comes only afterwards, from the page. */
  async #go(action: () => unknown, intent: Intent | undefined): Promise<void> {
    this.#navigator.intent = intent;
    try {
      await action();
      await this.settle();
    } finally {
      this.#navigator.intent = undefined;
    }
    if (intent?.awaitsQuestion) throw new ScriptNeeded(`${NO_QUESTION}. Only a script could ask one, and none is run`);
  }

  /** Follows a redirect that a live page has pushed since the last step. A crash or a missing sheet is no obstacle to leaving the page. */
  async #arrive(): Promise<void> {
    try {
      await this.settle();
    } catch (error) {
      if (!(error instanceof LiveError || error instanceof MissingSheet)) throw error;
    }
  }
}
