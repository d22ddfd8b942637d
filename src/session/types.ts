import type { Page } from "playwright-core";
import type { CookieJar } from "tough-cookie";
import type { Text } from "../dom/text.ts";
import type { UploadFile } from "../forms/files.ts";
import type { ResponseHeaders } from "../net/messages.ts";
import type { SavedState } from "../net/saved-state.ts";
import type { Download } from "../tab/download.ts";
import type { EscapeHatch } from "../tab/escape-hatch.ts";
import type {
  ClickOptions,
  DialogOptions,
  FieldOptions,
  FindOptions,
  FormOptions,
  FormValues,
  HasOptions,
  Locator,
  OpenBrowserOptions,
  PathOptions,
  PressOptions,
  ScreenshotOptions,
  SelectOptions,
  Selector,
  TextOptions,
  TimeoutOptions,
  ValidateOptions,
} from "./step-options.ts";

/** What a visitor can do and check. Each step starts at once, runs after those called before it, and returns a chain. */
export interface Steps {
  /** Goes to a path of the target, or to a URL of an allowed origin, as if it were typed. */
  visit(path: string | URL, options?: DialogOptions): Chain;
  /** Asks for the page again. If a POST gave it, the POST is repeated. */
  reloadPage(options?: DialogOptions): Chain;
  /** Goes one entry back in the history. */
  goBack(options?: DialogOptions): Chain;
  /** Goes one entry forward in the history. */
  goForward(options?: DialogOptions): Chain;

  /** Clicks the link whose text or accessible name contains `text`. A lone exact match wins. */
  clickLink(text: Locator, options?: ClickOptions): Chain;
  /** Clicks the button whose text or accessible name contains `text`. One that can have no effect is an `ElementError`. */
  clickButton(text: Locator, options?: ClickOptions): Chain;
  /** Clicks any element. It is no error if nothing comes of it. */
  click(selector: Selector, options?: ClickOptions & { text?: Text | number }): Chain;
  /** Clicks the element that matches `selector` and contains `text`. */
  click(selector: Selector, text: Text | number | undefined, options?: ClickOptions): Chain;

  /** Clicks twice in quick succession. Needs the option `browser`. */
  doubleClick(selector: Selector, options?: ClickOptions & { text?: Text | number }): Chain;
  /** As above, on the element that matches `selector` and contains `text`. */
  doubleClick(selector: Selector, text: Text | number | undefined, options?: ClickOptions): Chain;
  /** Clicks with the button that opens a context menu. Needs the option `browser`. */
  rightClick(selector: Selector, options?: ClickOptions & { text?: Text | number }): Chain;
  /** As above, on the element that matches `selector` and contains `text`. */
  rightClick(selector: Selector, text: Text | number | undefined, options?: ClickOptions): Chain;

  /** Moves the pointer onto an element. Needs the option `browser`, `stylesheets` or `htmx`. */
  hover(selector: Selector, options?: FieldOptions & { text?: Text | number }): Chain;
  /** Moves the pointer onto the element that matches `selector` and contains `text`. */
  hover(selector: Selector, text: Text | number | undefined, options?: FieldOptions): Chain;
  /** Drags one element onto another with the mouse. Needs the option `browser`. */
  drag(from: Selector, to: Selector, options?: TimeoutOptions & DialogOptions): Chain;
  /** Changes the viewport, in CSS pixels. Needs the option `browser` or `stylesheets`. */
  resizeWindow(width: number, height: number, options?: DialogOptions): Chain;

  /** Replaces the value of the field with this label. */
  fillIn(label: Locator, value: string | number, options?: FieldOptions): Chain;
  /** Replaces the value of the field with this label by `with`. */
  fillIn(label: Locator, options: FieldOptions & { with: string | number }): Chain;
  /** Presses a key for each character, after what the field with this label holds. Later keys follow the focus. */
  type(label: Locator, text: string | number, options?: FindOptions & ValidateOptions): Chain;
  /** Empties the field with this label. */
  clear(label: Locator, options?: FieldOptions): Chain;
  /** Chooses an option by its text. In a `multiple` select it adds to the selection, and takes an array too. */
  select(label: Locator, option: Locator | readonly Locator[], options?: SelectOptions): Chain;
  /** Chooses `option` by its text. */
  select(label: Locator, options: SelectOptions & { option: Locator | readonly Locator[] }): Chain;
  /** Takes options out of the selection of a `multiple` select. */
  unselect(label: Locator, option: Locator | readonly Locator[], options?: SelectOptions): Chain;
  /** Takes `option` out of the selection of a `multiple` select. */
  unselect(label: Locator, options: SelectOptions & { option: Locator | readonly Locator[] }): Chain;
  /** Checks the checkbox with this label, unless it is checked. */
  check(label: Locator, options?: FieldOptions): Chain;
  /** Unchecks the checkbox with this label, if it is checked. */
  uncheck(label: Locator, options?: FieldOptions): Chain;
  /** Chooses the radio button with this label. */
  choose(label: Locator, options?: FieldOptions): Chain;
  /** Chooses files in the file input with this label. `accept` is not enforced. */
  upload(label: Locator, file: UploadFile | readonly UploadFile[], options?: FieldOptions): Chain;

  /** Submits the form that was last changed, as Enter does. */
  submit(options?: ValidateOptions): Chain;
  /** Presses a key: one character, or a name such as `"Enter"`, after any modifiers: `"Shift+Tab"`. */
  press(key: string, options?: PressOptions): Chain;
  /** Takes the focus away from whatever has it, without a click. */
  blur(options?: DialogOptions): Chain;
  /** Sets a form's fields by name. It refuses a name that the form lacks and a value that a person could not give. */
  updateForm(selector: Selector, values: FormValues, options?: FormOptions): Chain;
  /** Sets a form's fields as `updateForm` does, then submits it without a submitter. */
  submitForm(selector: Selector, values?: FormValues, options?: FormOptions): Chain;

  /** Passes if an element matches. */
  assertHas(selector: Selector, options?: HasOptions): Chain;
  /** Passes if an element matches and contains `text`. */
  assertHas(selector: Selector, text: Text | number | undefined, options?: HasOptions): Chain;
  /** Passes if no element matches or, given a count, if that count is not met. */
  refuteHas(selector: Selector, options?: HasOptions): Chain;
  /** Passes if no element matches and contains `text`. */
  refuteHas(selector: Selector, text: Text | number | undefined, options?: HasOptions): Chain;
  /** Passes if the visible text of the scope contains `text`. */
  assertText(text: Text | number, options?: TextOptions): Chain;
  /** Passes if the visible text of the scope does not contain `text`. */
  refuteText(text: Text | number, options?: TextOptions): Chain;
  /** Passes if the current path is `path`, where `*` stands for one segment. */
  assertPath(path: string | RegExp, options?: PathOptions): Chain;
  /** Passes if `assertPath` would not. */
  refutePath(path: string | RegExp, options?: PathOptions): Chain;
  /** Passes if the last response had this status. */
  assertStatus(code: number): Chain;
  /** Passes if the last action brought up a dialog whose text contains `text`: a confirmation, a prompt or an alert. */
  assertDialog(text: Text | number, options?: TextOptions): Chain;
  /** Passes if the last click, submission or visit gave a download of this name, or one that `check` accepts. */
  assertDownload(check: Text | ((download: Download) => unknown)): Chain;

  /** Calls `fn` with a session that is scoped to the one matching element, and waits for every step that it starts. */
  within(selector: Selector, fn: (scoped: Session) => unknown): Chain;
  /** As above, for the one matching element that contains `text`. */
  within(selector: Selector, text: Text | number | undefined, fn: (scoped: Session) => unknown): Chain;
  /** Calls `fn(session, ...args)`, and waits for it and for every step that it starts. */
  pipe<Args extends unknown[]>(fn: (session: Session, ...args: Args) => unknown, ...args: Args): Chain;
  /** Calls `fn` with the driver's own interface. Redirects that result are followed. */
  unwrap(fn: (driver: EscapeHatch) => unknown): Chain;
  /** Saves a picture of the window, as PNG or JPEG by the path's ending. Needs the option `browser`. */
  screenshot(path: string, options?: ScreenshotOptions): Chain;
  /** Runs an expression or a function in the page, and calls `callback` with its result. Needs the option `browser`. */
  evaluate<Result = unknown>(script: string | (() => Result), callback?: (result: Awaited<Result>) => unknown): Chain;
  /** Calls `fn` with Playwright's page, and waits for it and for what it begins. Needs the option `browser`. */
  withPage(fn: (page: Page) => unknown): Chain;
  /** Writes the page, with its current field values, to a file and opens it. Under `CI` it fails instead. */
  openBrowser(options?: OpenBrowserOptions): Chain;
}

/** Steps that have been started. It has every step again, and awaiting it gives the session. A failure skips the rest. */
export interface Chain extends Steps, Pick<Session, "saveState">, Promise<Session> {}

/** The test's own data. Add to this interface, by module augmentation, to give its keys types. */
export interface SessionContext {
  [key: string]: unknown;
}

/** One visitor, with their own cookies and history. */
export interface Session extends Steps, AsyncDisposable {
  /** The current URL, with its fragment; `"about:blank"` before the first visit. */
  readonly url: string;
  /** The path of the current URL, without its query. */
  readonly path: string;
  /** The page's title. Throws if there is no page. */
  readonly title: string;
  /** The status of the last response. Throws if there has been none. */
  readonly status: number;
  /** The headers of the last response, by lower-case name. Throws if there has been none. */
  readonly headers: ResponseHeaders;
  /** The markup of the current document. Throws if there is no page. */
  readonly html: string;
  /** What the visitor can perceive in the scope, in the format of Playwright's ARIA snapshots, with secrets masked. Throws if there is no page. */
  readonly outline: string;
  /** Whether the page is a joined live view. */
  readonly isLive: boolean;
  /** Whether the session runs in a real browser. With `browser: "auto"`, whether it has been handed over. */
  readonly inBrowser: boolean;
  /** The visitor's cookies. */
  readonly jar: CookieJar;
  /** An object for the test's own data, shared with the session's scopes. */
  readonly context: SessionContext;
  /** The visitor's cookies and `localStorage` once the steps so far are done, as plain JSON for the option `state`. */
  saveState(): Promise<SavedState>;
  /** Ends a running step and releases the session's connections. The last page can still be read. */
  close(): Promise<void>;
  /** Gives `html`. */
  toString(): string;
}
