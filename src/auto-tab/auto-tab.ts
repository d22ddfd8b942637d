import type { Element, ParentNode } from "domhandler";
import type { CookieJar } from "tough-cookie";
import type { FieldEdit, FormEdits } from "../forms/edits.ts";
import type { AsideRequest, PageResponse, RawResponse } from "../net/messages.ts";
import type { NetworkRecorder } from "../net/network-recorder.ts";
import type { SentLog } from "../net/sent-log.ts";
import type { SimulatedTab } from "../simulated-tab/simulated-tab.ts";
import type { Download } from "../tab/download.ts";
import type { EscapeHatch } from "../tab/escape-hatch.ts";
import type { Keystroke } from "../tab/keys.ts";
import type { Page } from "../tab/page.ts";
import type { AutoSettings, Settings, Viewport } from "../tab/settings.ts";
import type { BrowserActions, Intent, NoEffect, Performer, Subject, Tab } from "../tab/tab.ts";
import { Supervisor } from "./supervisor.ts";

/** A tab that is simulated until a step needs a browser. It passes all on to whichever of the two it is at the time. */
export class AutoTab implements Tab {
  readonly #supervisor: Supervisor;

  constructor(simulated: SimulatedTab, auto: AutoSettings) {
    this.#supervisor = new Supervisor(simulated, auto);
  }

  get settings(): Settings {
    return this.#tab.settings;
  }

  get browser(): BrowserActions | undefined {
    return this.#tab.browser;
  }

  get url(): URL | undefined {
    return this.#tab.url;
  }

  get page(): Page | undefined {
    return this.#tab.page;
  }

  get lastResponse(): RawResponse | undefined {
    return this.#tab.lastResponse;
  }

  get isLive(): boolean {
    return this.#tab.isLive;
  }

  get holdsConnection(): boolean {
    return this.#tab.holdsConnection;
  }

  get jar(): CookieJar {
    return this.#tab.jar;
  }

  get closed(): boolean {
    return this.#tab.closed;
  }

  get download(): Download | undefined {
    return this.#tab.download;
  }

  set download(download: Download | undefined) {
    this.#tab.download = download;
  }

  get skippedHandler(): string | undefined {
    return this.#tab.skippedHandler;
  }

  set skippedHandler(skippedHandler: string | undefined) {
    this.#tab.skippedHandler = skippedHandler;
  }

  get notes(): readonly string[] {
    return this.#supervisor.notes;
  }

  requirePage(): Page {
    return this.#tab.requirePage();
  }

  requireResponse(): PageResponse {
    return this.#tab.requireResponse();
  }

  get sent(): SentLog {
    return this.#tab.sent;
  }

  goTo(url: URL, intent: Intent): Promise<void> {
    return this.#supervisor.act({ intent }, (tab) => tab.goTo(url, intent));
  }

  reload(intent: Intent): Promise<void> {
    return this.#supervisor.act({ intent }, (tab) => tab.reload(intent));
  }

  traverse(offset: -1 | 1, intent: Intent): Promise<void> {
    return this.#supervisor.act({ intent }, (tab) => tab.traverse(offset, intent));
  }

  blur(intent: Intent): Promise<void> {
    return this.#supervisor.act({ intent }, (tab) => tab.blur(intent));
  }

  focus(element: Element | undefined, intent?: Intent): Promise<boolean> {
    return this.#supervisor.act({ element, intent, isPrelude: true }, (tab) => tab.focus(element, intent));
  }

  mouseDown(element: Element, intent: Intent): Promise<boolean> {
    return this.#supervisor.act({ element, intent, isPrelude: true }, (tab) => tab.mouseDown(element, intent));
  }

  click(element: Element, intent: Intent): Promise<NoEffect> {
    return this.#supervisor.act({ element, intent }, (tab) => tab.click(element, intent));
  }

  hover(element: Element, intent: Intent): Promise<void> {
    return this.#supervisor.act({ element, intent }, (tab) => tab.hover(element, intent));
  }

  resize(viewport: Viewport, intent?: Intent): Promise<void> {
    return this.#supervisor.act({ intent }, (tab) => tab.resize(viewport, intent));
  }

  edit(edit: FieldEdit, intent: Intent): Promise<void> {
    return this.#supervisor.act({ element: edit.field, intent }, (tab) => tab.edit(edit, intent));
  }

  pick(select: Element, options: readonly Element[], adds: boolean, intent: Intent): Promise<void> {
    return this.#supervisor.act({ element: select, intent }, (tab) => tab.pick(select, options, adds, intent));
  }

  editForm(form: Element, edits: FormEdits, target?: string, intent?: Intent): Promise<void> {
    return this.#supervisor.act({ element: form, intent, isPrelude: !intent }, (tab) =>
      tab.editForm(form, edits, target, intent),
    );
  }

  press(element: Element, stroke: Keystroke, intent: Intent): Promise<void> {
    return this.#supervisor.act({ element, intent }, (tab) => tab.press(element, stroke, intent));
  }

  type(field: Element, strokes: readonly Keystroke[], intent: Intent): Promise<void> {
    return this.#supervisor.act({ element: field, intent }, (tab) => tab.type(field, strokes, intent));
  }

  submitFrom(field: Element, intent: Intent): Promise<NoEffect> {
    return this.#supervisor.act({ element: field, intent }, (tab) => tab.submitFrom(field, intent));
  }

  submit(form: Element, intent: Intent): Promise<NoEffect> {
    return this.#supervisor.act({ element: form, intent }, (tab) => tab.submit(form, intent));
  }

  supervise<Call>(call: Call, performer: Performer<Call>): Promise<void> {
    return this.#supervisor.supervise(call, performer);
  }

  looksAt(subject: Subject): void {
    this.#supervisor.looksAt(subject);
  }

  settle(): Promise<void> {
    return this.#supervisor.settle();
  }

  catchUp(): void {
    this.#tab.catchUp();
  }

  nextChange(milliseconds: number, maxDelay: number): Promise<boolean> {
    return this.#tab.nextChange(milliseconds, maxDelay);
  }

  fastForward(milliseconds: number): number {
    return this.#tab.fastForward(milliseconds);
  }

  recordWith(recorder: NetworkRecorder): void {
    this.#supervisor.recordWith(recorder);
  }

  fetchAside(request: AsideRequest): Promise<PageResponse> {
    return this.#tab.fetchAside(request);
  }

  close(): void {
    this.#supervisor.close();
  }

  /** A step in the same block may hand over, so each call goes to the tab of its own moment. */
  escapeHatch(scope: ParentNode | undefined): EscapeHatch {
    const first = this.#tab;
    const hatch = first.escapeHatch(scope);
    const present = <Hatch extends EscapeHatch>(given: Hatch): Hatch =>
      this.#tab === first
        ? given
        : (this.#tab.escapeHatch(given.kind === "http" ? undefined : this.page?.document) as Hatch);
    return hatch.kind === "http"
      ? { ...hatch, request: (...args) => this.#supervisor.aside(() => present(hatch).request(...args)) }
      : { ...hatch, pushEvent: (...args) => present(hatch).pushEvent(...args) };
  }

  get #tab(): Tab {
    return this.#supervisor.tab;
  }
}
