import type { Element, ParentNode } from "domhandler";
import type { Page as BrowserPage } from "playwright-core";
import type { CookieJar } from "tough-cookie";
import { lacksForm } from "../default-actions/activate.ts";
import { tagOf } from "../dom/describe.ts";
import { documentOf, shadowRootOf } from "../dom/nodes.ts";
import { isVisible } from "../dom/visibility.ts";
import { httpEscapeHatch } from "../drivers/http/raw-request.ts";
import { BrowserError, ElementError, ElementGone, messageOf, NavigationError } from "../errors/errors.ts";
import { fieldType, isCheckable, isControl, isField, TYPED_TYPES } from "../forms/controls.ts";
import type { FieldEdit, FormEdits } from "../forms/edits.ts";
import { fieldForEnter, implicitSubmission } from "../forms/implicit-submission.ts";
import { formOwner } from "../forms/owner.ts";
import { typedValue } from "../forms/sanitize.ts";
import type { HttpClient } from "../net/client/http-client.ts";
import type { StandIn } from "../net/connections/stream.ts";
import type { AsideRequest, PageRequest, PageResponse, RawResponse } from "../net/messages.ts";
import type { NetworkRecorder } from "../net/network-recorder.ts";
import type { SavedStorage } from "../net/saved-state.ts";
import type { SentLog } from "../net/sent-log.ts";
import { now } from "../support/clock.ts";
import type { Download } from "../tab/download.ts";
import type { EscapeHatch } from "../tab/escape-hatch.ts";
import { ENTER, type Keystroke } from "../tab/keys.ts";
import type { Page } from "../tab/page.ts";
import type { Settings, Viewport } from "../tab/settings.ts";
import {
  type BrowserActions,
  CLICK_UNDONE,
  type Gesture,
  type Intent,
  NO_QUESTION,
  type NoEffect,
  type Tab,
} from "../tab/tab.ts";
import type { Context } from "./context.ts";
import { editForm, hearsClick, pickOptions, setField } from "./edits.ts";
import { choosingFiles } from "./file-chooser.ts";
import { type FrameLink, linkOf } from "./frame-link.ts";
import { click, drag, fill, hover, press, type } from "./input.ts";
import { liveHatch } from "./live-hatch.ts";
import { BrowserNavigator } from "./navigator.ts";
import { reachField } from "./reach.ts";
import type { Outcome } from "./settle.ts";

/** A tab in a real browser. Steps find their elements in a mirror of its page, and act on them with real input. */
export class BrowserTab implements Tab, BrowserActions {
  readonly settings: Settings;
  readonly browser: BrowserActions = this;
  readonly holdsConnection = true;
  readonly #navigator: BrowserNavigator;

  constructor(settings: Settings, client: HttpClient) {
    this.settings = settings;
    this.#navigator = new BrowserNavigator(settings, client);
  }

  get url(): URL | undefined {
    return this.#navigator.shown.url;
  }

  get page(): Page | undefined {
    return this.#navigator.shown.page;
  }

  get lastResponse(): RawResponse | undefined {
    return this.#navigator.shown.lastResponse;
  }

  get download(): Download | undefined {
    return this.#navigator.shown.download;
  }

  set download(download: Download | undefined) {
    this.#navigator.shown.download = download;
  }

  get isLive(): boolean {
    return this.#navigator.isLive;
  }

  get jar(): CookieJar {
    return this.#navigator.client.jar;
  }

  get closed(): boolean {
    return this.#navigator.closed;
  }

  requirePage(): Page {
    const { content } = this.#navigator.shown;
    if ("document" in content) return content;
    throw new NavigationError(`There is no page: ${content.absence}.`);
  }

  requireResponse(): PageResponse {
    return this.#navigator.shown.content.response ?? this.requirePage().response;
  }

  get sent(): SentLog {
    return this.#navigator.client.sent;
  }

  /** Starts the browser, or throws why it cannot be. */
  open(): Promise<void> {
    return this.#navigator.ensureContext();
  }

  /** Has the proxy ask `standIn` ahead of the app. Gives what ends that. */
  answerWith(standIn: StandIn): () => void {
    const { relay } = this.#navigator.context;
    relay.standIn = standIn;
    return () => {
      relay.standIn = undefined;
    };
  }

  resume(earlier: readonly PageRequest[], response: PageResponse, intent: Intent | undefined): Promise<void> {
    return this.#answering(intent, this.#navigator.resume(earlier, response, intent));
  }

  goTo(url: URL, intent: Intent): Promise<void> {
    return this.#answering(intent, this.#navigator.goTo(url, intent));
  }

  reload(intent: Intent): Promise<void> {
    return this.#answering(intent, this.#navigator.reload(intent));
  }

  traverse(offset: -1 | 1, intent: Intent): Promise<void> {
    return this.#answering(intent, this.#navigator.traverse(offset, intent));
  }

  async blur(intent: Intent): Promise<void> {
    await this.#act(intent, (context) => context.guard(context.top.call("focus", undefined)));
  }

  async focus(element: Element | undefined, intent?: Intent): Promise<boolean> {
    if (element && documentOf(element)?.focused === element) return false;
    let hasMoved = false;
    await this.#navigator.act(async (context) => {
      const link = element ? linkOf(element) : context.top;
      hasMoved = await context.guard(link.call("focus", element && link.idOf(element)));
    }, intent);
    return hasMoved;
  }

  /** A real mouse moves the focus by itself, unless a script objects. */
  async mouseDown(): Promise<boolean> {
    return false;
  }

  async click(element: Element, intent: Intent): Promise<NoEffect> {
    const { toggled } = await this.#click(element, intent);
    // A script may have answered any other click in ways that nobody can see.
    return isCheckable(element) && !toggled ? CLICK_UNDONE : undefined;
  }

  async gesture(kind: Gesture, element: Element, intent: Intent): Promise<void> {
    await this.#click(element, intent, kind);
  }

  async hover(element: Element, intent: Intent): Promise<void> {
    await this.#act(intent, (context) => hover(context, element, intent.timeout));
  }

  async drag(from: Element, to: Element, intent: Intent): Promise<void> {
    await this.#act(intent, (context) => drag(context, from, to, intent.timeout));
  }

  async edit(edit: FieldEdit, intent: Intent): Promise<void> {
    const { field } = edit;
    await this.#act(intent, async (context) => {
      await reachField(context, field, intent, "typed" in edit);
      this.#changed(field);
      if ("typed" in edit) await fill(context, field, isControl(field) ? typedValue(field, edit.typed) : edit.typed);
      else await context.guard(setField(edit));
    });
  }

  async type(field: Element, strokes: readonly Keystroke[], intent: Intent): Promise<void> {
    await this.#act(intent, async (context) => {
      await reachField(context, field, intent, true);
      this.#changed(field);
      await type(context, field, strokes, intent.validate);
    });
  }

  async pick(select: Element, options: readonly Element[], adds: boolean, intent: Intent): Promise<void> {
    await reachField(this.#navigator.context, select, intent, true);
    // Clicks come one by one, each on the page that the last has left.
    for (const some of [select, ...options].some(hearsClick) ? options.map((option) => [option]) : [options])
      await this.#navigator.act((context) => context.guard(pickOptions(select, some, adds)), intent);
    await this.#awaitQuestion(intent);
  }

  async editForm(form: Element, edits: FormEdits, target?: string, intent?: Intent): Promise<void> {
    await this.#act(intent, async (context) => {
      const patience = { timeout: intent?.timeout ?? this.settings.timeout, isForced: false };
      for (const { field } of edits.byPerson) await reachField(context, field, patience, false);
      await context.guard(editForm(form, edits, target));
    });
  }

  async press(element: Element, stroke: Keystroke, intent: Intent): Promise<void> {
    const link = this.#linkFor(element);
    if (isField(element) && documentOf(element)?.focused !== element)
      await reachField(this.#navigator.context, element, intent, true);
    await this.#begin(link, intent, () => press(this.#navigator.context, link, stroke));
    if (TYPED_TYPES.has(fieldType(element)) || element.name === "textarea") this.#changed(element);
  }

  async submitFrom(field: Element, intent: Intent): Promise<NoEffect> {
    const link = linkOf(field);
    const form = formOwner(field);
    const way = form && implicitSubmission(form, fieldForEnter(field));
    const obstacle = !way
      ? lacksForm(field)
      : "blocked" in way
        ? `Enter does not submit ${tagOf(form)}: ${way.blocked}`
        : undefined;
    await this.focus(field);
    if (isVisible(field)) await reachField(this.#navigator.context, field, intent, false);
    // Only where a person would really press Enter does the page hear the key, and a script may act on it.
    if (TYPED_TYPES.has(fieldType(field)) && documentOf(field)?.focused === field)
      return (await this.#begin(link, intent, () => press(this.#navigator.context, link, ENTER)))
        ? undefined
        : obstacle;
    if (!way || "blocked" in way) return obstacle;
    await this.#submit(form, way.button, intent);
    return undefined;
  }

  async submit(form: Element, intent: Intent): Promise<NoEffect> {
    await this.#submit(form, undefined, intent);
    return undefined;
  }

  storage(): Promise<SavedStorage[]> {
    return this.#navigator.storage();
  }

  resize(viewport: Viewport, intent?: Intent): Promise<void> {
    return this.#answering(intent, this.#navigator.resize(viewport, intent));
  }

  async settle(): Promise<void> {
    await this.#navigator.settle();
  }

  catchUp(): void {
    this.#navigator.catchUp();
  }

  nextChange(milliseconds: number): Promise<boolean> {
    return this.#navigator.nextChange(milliseconds);
  }

  fastForward(): number {
    return 0;
  }

  recordWith(recorder: NetworkRecorder): void {
    this.#navigator.client.transport.recorder = recorder;
  }

  fetchAside(request: AsideRequest): Promise<PageResponse> {
    return this.#navigator.client.fetchAside(request);
  }

  escapeHatch(scope: ParentNode | undefined): EscapeHatch {
    const navigator = this.#navigator;
    if (!scope || !this.isLive) return httpEscapeHatch(navigator, this.page);
    return liveHatch(scope, navigator.serverEvents, async (view, payload) => {
      const reply = await navigator.context.guard(linkOf(view).call("pushEvent", view.attribs.id ?? "", payload));
      await this.settle();
      return reply;
    });
  }

  enterFrames(): void {
    this.#navigator.enterFrames();
  }

  async screenshot(path: string, fullPage: boolean): Promise<void> {
    const { context } = this.#navigator;
    await context.guard(context.page.screenshot({ path, fullPage })).catch((cause: unknown) => {
      throw context.ending ? cause : new BrowserError(`The screenshot failed: ${withoutCall(cause)}`, { cause });
    });
  }

  async evaluate(scope: ParentNode, script: string | (() => unknown)): Promise<unknown> {
    const { context } = this.#navigator;
    const link = this.#linkFor(documentOf(scope)?.children.find((node) => "attribs" in node) as Element);
    let result: unknown;
    await this.#begin(link, undefined, async () => {
      result = await context.guard(link.frame.evaluate(script as string)).catch((cause: unknown) => {
        if (/context was destroyed/.test(messageOf(cause))) return undefined;
        throw context.ending
          ? cause
          : new BrowserError(`The script of evaluate() threw ${withoutCall(cause)}`, { cause });
      });
    });
    return result;
  }

  async scriptedStyles(): Promise<Map<ParentNode, string>> {
    const { context } = this.#navigator;
    const { top } = context;
    const styles = new Map<ParentNode, string>();
    for (const [id, isAdopted, css] of (await context.guard(top.call("scriptedStyles"))) ?? []) {
      const element = top.mirror?.elementOf(id);
      const owner = id === 0 ? top.mirror?.document : element && (isAdopted ? shadowRootOf(element) : element);
      if (owner) styles.set(owner, css);
    }
    return styles;
  }

  async withPage(use: (page: BrowserPage) => Promise<unknown>): Promise<void> {
    await this.#navigator.lend(use);
  }

  close(): void {
    this.#navigator.close();
  }

  /** A page of text is no mirror, and its keys go to the window. */
  #linkFor(element: Element): FrameLink {
    const { top } = this.#navigator.context;
    return documentOf(element) === this.page?.document ? top : linkOf(element);
  }

  #changed(field: Element): void {
    const document = documentOf(field);
    if (document) document.lastChanged = field;
  }

  /** Tells the page that an action begins, does it, and waits for the rest. Gives whether anything answered it. */
  async #begin(link: FrameLink, intent: Intent | undefined, action: () => Promise<unknown>): Promise<boolean> {
    const { reacted } = await this.#act(intent, async (context) => {
      await context.guard(link.call("begin", intent?.validate ?? true));
      await action();
    });
    return reacted;
  }

  #click(element: Element, intent: Intent, gesture?: Gesture): Promise<Outcome> {
    const navigator = this.#navigator;
    const clicking = async (): Promise<Outcome> => {
      const outcome = await navigator.act((context) => click(context, element, intent, gesture), intent);
      if (outcome.missed) throw new ElementGone();
      return outcome;
    };
    return this.#answering(intent, intent.files ? choosingFiles(navigator, intent, clicking) : clicking());
  }

  #act(intent: Intent | undefined, action: (context: Context) => Promise<unknown>): Promise<Outcome> {
    return this.#answering(intent, this.#navigator.act(action, intent));
  }

  async #answering<Result>(intent: Intent | undefined, action: Promise<Result>): Promise<Result> {
    const result = await action;
    await this.#awaitQuestion(intent);
    return result;
  }

  /** A step that is to decline must meet a question, which a script may put off. */
  async #awaitQuestion(intent: Intent | undefined): Promise<void> {
    for (const deadline = now() + (intent?.timeout ?? 0); intent?.awaitsQuestion && !intent.confirm; ) {
      if (now() >= deadline) throw new ElementError(`${NO_QUESTION}, so the action has gone through.`);
      await this.nextChange(deadline - now());
      await this.settle();
    }
  }

  #submit(form: Element, button: Element | undefined, intent: Intent): Promise<boolean> {
    const link = linkOf(form);
    return this.#begin(link, intent, () =>
      this.#navigator.context.guard(link.call("submit", link.idOf(form), button && link.idOf(button))),
    );
  }
}

/** The first line of one of Playwright's errors, less the name of its call. */
const withoutCall = (error: unknown): string => messageOf(error).replace(/^\w+\.\w+: |\n.*/gs, "");
