import type { Element, ParentNode } from "domhandler";
import type { CookieJar } from "tough-cookie";
import type { ChosenFile } from "../dom/field-state.ts";
import type { Text } from "../dom/text.ts";
import { BrowserError, ElementError } from "../errors/errors.ts";
import { USE_A_BROWSER } from "../errors/wording.ts";
import type { FieldEdit, FormEdits } from "../forms/edits.ts";
import type { Search } from "../locate/search.ts";
import type { AsideRequest, PageResponse, RawResponse } from "../net/messages.ts";
import type { NetworkRecorder } from "../net/network-recorder.ts";
import type { SavedStorage } from "../net/saved-state.ts";
import type { SentLog } from "../net/sent-log.ts";
import type { Download } from "./download.ts";
import type { EscapeHatch } from "./escape-hatch.ts";
import type { Keystroke } from "./keys.ts";
import type { Page } from "./page.ts";
import type { Settings, Viewport } from "./settings.ts";

/** How the visitor answers what an action may run into. */
export interface Intent {
  /** Whether constraint validation may block a submission. */
  readonly validate: boolean;
  /** The answer to a request for confirmation. */
  readonly confirm: boolean;
  /** The answer to a request for a text. */
  readonly prompt: string | undefined;
  /** Whether the test gave one of the two answers, or checks for a dialog next. */
  readonly expectsDialog: boolean;
  /** Whether a script's `confirm()` gets its answer even if the step expects no dialog. */
  readonly takesAnyConfirm: boolean;
  /** How long to wait for an element that is covered or moving. */
  readonly timeout: number;
  /** The step acts even on what a person cannot see, and so may use a script's means. */
  readonly isForced: boolean;
  /** The step is to decline a question, and has met none yet. To go on without one would do what the test meant to refuse. */
  awaitsQuestion: boolean;
  /** What the page has asked or told the visitor so far. */
  readonly dialogs: string[];
  /** The answer to a file chooser, until one has taken it. */
  files: readonly ChosenFile[] | undefined;
}

/** The answer to a file chooser that has opened. */
export function takeFiles(intent: Intent, takesSeveral: boolean): readonly ChosenFile[] {
  const { files = [] } = intent;
  intent.files = undefined;
  if (files.length > 1 && !takesSeveral)
    throw new ElementError(`The file chooser takes one file, not ${files.length}.`);
  return files;
}

export const NO_QUESTION = "The step has confirm: false, but the page asked no question";

/** Why an action could have no effect at all, to follow "because". Undefined if it had one. */
export type NoEffect = string | undefined;

/** Why a checkbox or radio button is as it was before a click. */
export const CLICK_UNDONE = "a script cancelled or undid the click";

/** What a tab tells of itself. */
export interface TabState {
  readonly settings: Settings;
  readonly url: URL | undefined;
  /** Steps find their elements in its document, and change nothing in its tree or its fields. */
  readonly page: Page | undefined;
  /** The answer to the last request, even one that left the page in place. */
  readonly lastResponse: RawResponse | undefined;
  /** What the last navigation saved, if it saved anything. */
  download: Download | undefined;
  /** The first handler that a browser would have run since this was last cleared, in words. */
  skippedHandler?: string | undefined;
  /** What a failure should add about the tab, as sentences. */
  readonly notes?: readonly string[];
  /** Whether the page is a joined live view. */
  readonly isLive: boolean;
  /** Whether it keeps anything open that only `close` ends. */
  readonly holdsConnection: boolean;
  readonly jar: CookieJar;
  readonly sent: SentLog;
  readonly closed: boolean;
  /** The page, or else an error that says why there is none. */
  requirePage(): Page;
  /** The response that the page was made from, even if it could not be shown. */
  requireResponse(): PageResponse;
}

/** What a person does in a tab. Each resolves once the page has come to rest. */
export interface TabActions {
  /** Goes to an address, as if it were typed. */
  goTo(url: URL, intent: Intent): Promise<void>;
  reload(intent: Intent): Promise<void>;
  /** Goes back (-1) or forward (1). */
  traverse(offset: -1 | 1, intent: Intent): Promise<void>;
  /** Takes the focus from whatever has it. */
  blur(intent: Intent): Promise<void>;
  /** Moves the focus, to nothing if `element` is undefined. Gives whether the page may have changed in answer. */
  focus(element: Element | undefined, intent?: Intent): Promise<boolean>;
  /** Begins a click, which moves the focus. Gives whether the page may have changed in answer. */
  mouseDown(element: Element, intent: Intent): Promise<boolean>;
  click(element: Element, intent: Intent): Promise<NoEffect>;
  /** Moves the pointer onto an element. */
  hover(element: Element, intent: Intent): Promise<void>;
  resize(viewport: Viewport, intent?: Intent): Promise<void>;
  /** Types a text, or chooses files. */
  edit(edit: FieldEdit, intent: Intent): Promise<void>;
  /** Adds options to a select's choice, or takes them out of it. */
  pick(select: Element, options: readonly Element[], adds: boolean, intent: Intent): Promise<void>;
  /** Makes several edits at once. The page hears a change of the last field called `target`, else of the last edited. */
  editForm(form: Element, edits: FormEdits, target?: string, intent?: Intent): Promise<void>;
  press(element: Element, stroke: Keystroke, intent: Intent): Promise<void>;
  /** Presses keys in a row: the first at the end of `field`, and each later one wherever the focus then is. */
  type(field: Element, strokes: readonly Keystroke[], intent: Intent): Promise<void>;
  /** Submits the form of `field`, as Enter does. */
  submitFrom(field: Element, intent: Intent): Promise<NoEffect>;
  /** Submits a form without a submitter. */
  submit(form: Element, intent: Intent): Promise<NoEffect>;
}

/** A click that only a script can hear, by the name of its event. */
export type Gesture = "dblclick" | "contextmenu";

/** What only a real browser can do. */
export interface BrowserActions {
  drag(from: Element, to: Element, intent: Intent): Promise<void>;
  gesture(kind: Gesture, element: Element, intent: Intent): Promise<void>;
  /** What each origin has stored. */
  storage(): Promise<SavedStorage[]>;
  /** From the next `settle` on, each `<iframe>` has its document. */
  enterFrames(): void;
  screenshot(path: string, fullPage: boolean): Promise<void>;
  /** Runs a script in the frame that `scope` is in, and gives its result. */
  evaluate(scope: ParentNode, script: string | (() => unknown)): Promise<unknown>;
  /** The rules that scripts have put in the page without markup, by their `<style>`, shadow root or document. */
  scriptedStyles(): Promise<Map<ParentNode, string>>;
  /** Hands Playwright's page to `use`. */
  withPage(use: (page: unknown) => Promise<unknown>): Promise<void>;
}

export const needsBrowser = (what: string): Error => new BrowserError(`${what} needs a browser. ${USE_A_BROWSER}`);

/** What an assertion looks at: a text, the matches of a search, or both. */
export interface Subject {
  readonly root: ParentNode;
  readonly search?: Search | undefined;
  readonly text?: Text | undefined;
  /** What is not there counts too, as in a refutation, a count or an assertion that has failed. */
  readonly isOpen: boolean;
}

/** Does a session's steps. A tab may keep a `Call`, which is plain data, but not this, which holds the session. */
export interface Performer<Call> {
  /** Does a step from its start. A replay is that of an earlier step. */
  perform(call: Call, isReplay: boolean): Promise<void>;
  describe(call: Call): string;
  /** False once the running step has called a function of the test's. */
  readonly isRepeatable: boolean;
  /** Hears that a browser takes over in the running step. */
  handedOver(reason: string): void;
}

/** One visitor's tab: all that a step may ask of it, whether a browser is simulated or not. */
export interface Tab extends TabState, TabActions {
  /** Undefined while the tab is simulated. */
  readonly browser: BrowserActions | undefined;
  /** Runs a step, in a tab that may need to run it again. */
  supervise?<Call>(call: Call, performer: Performer<Call>): Promise<void>;
  /** Hears what an assertion is about to judge. */
  looksAt?(subject: Subject): void;
  /** Waits until the page is at rest, and its document shows it. */
  settle(): Promise<void>;
  /** Makes the next `settle` also wait for what the server has already set out to send. */
  catchUp(): void;
  /**
   * Resolves to true when the page may have changed, or to false if it has not within the time, or cannot. Where delays
   * take no time, none that is longer than `maxDelay` runs out.
   */
  nextChange(milliseconds: number, maxDelay: number): Promise<boolean>;
  /** Lets the page's next timer run out at once, if it is due within the time. Gives the time skipped, or 0. */
  fastForward(milliseconds: number): number;
  /** Lets `recorder` hear all traffic. It must be given before the first request. */
  recordWith(recorder: NetworkRecorder): void;
  /** Fetches a file that a page refers to. The visitor's cookies stay as they are, and no recorder hears of it. */
  fetchAside(request: AsideRequest): Promise<PageResponse>;
  /** What `unwrap` hands to the test. A tab without a page has no scope. */
  escapeHatch(scope: ParentNode | undefined): EscapeHatch;
  close(): void;
}
