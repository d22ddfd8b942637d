// The agent is sent to the page as the text of these functions, so each may use nothing from outside itself.

import { FORM_ASSOCIATED } from "../../dom/labels.ts";
import { listOf } from "../../support/objects.ts";
import { unshadowed } from "../../support/unshadowed.ts";
import type { BrowserSettings, Settings } from "../../tab/settings.ts";
import { STEP_END } from "../step-end.ts";
import { createDepartures } from "./departures.ts";
import { createFields } from "./fields.ts";
import { htmxLibrary } from "./libraries/htmx.ts";
import type { Library } from "./libraries/library.ts";
import { type Phoenix, phoenixLibrary } from "./libraries/phoenix.ts";
import { type Channels, phoenixChannels } from "./libraries/phoenix-channels.ts";
import { turboLibrary } from "./libraries/turbo.ts";
import { createPointer } from "./pointer.ts";
import type {
  Aim,
  FieldChange,
  Gone,
  Obstacle,
  PageSettings,
  Point,
  Realm,
  Report,
  ScriptedSheet,
} from "./protocol.ts";
import { createReader } from "./reader.ts";
import { followRequests } from "./requests.ts";
import { readScriptedStyles } from "./scripted-styles.ts";
import { createWork, type Work } from "./work.ts";

/** What the tab asks of a page. */
export interface Agent {
  /** Differs for each document, in which the ids begin anew. */
  readonly token: string;
  /** Waits for the page to come to rest, for up to `patience` ms, and gives a `Report` as JSON. */
  report(patience: number, catchesUp: boolean): Promise<string>;
  /** Resolves when the page may have changed, and after this time at the latest. */
  nextChange(milliseconds: number): Promise<void>;
  /** Lets this time pass, and then the animations that are running. */
  linger(milliseconds: number): Promise<void>;
  giveUp(): void;
  /** Resolves once the page has drawn. */
  frame(): Promise<void>;
  /** An action begins. */
  begin(validate: boolean): void;
  /** With `validate`, a click begins, which goes through only if it lands on the element. */
  aim(id: number, validate?: boolean): Promise<Aim | Gone>;
  through(frame: number, inner: Point): Promise<Aim | Gone>;
  /** What keeps a person from a field, if anything does. With `focuses`, it must also keep the focus. */
  reach(id: number, focuses: boolean): Promise<Obstacle | undefined | Gone>;
  /** Clicks what no pointer can reach. */
  click(id: number, type?: string): Gone | undefined;
  /** Readies a field for keys that add to its text. */
  caretToEnd(id: number, validate: boolean): Gone | undefined;
  focus(id?: number): boolean | Gone;
  /** Readies a field for `text` to be typed. Gives false if it has taken the text in another way. */
  startTyping(id: number, text: string): boolean | Gone;
  endTyping(id: number, key: string): void;
  /** Sets fields. A live view hears only of the field `reported`; other scripts need to hear of each. */
  set(changes: readonly FieldChange[], reported?: number, clicked?: number): Gone | undefined;
  setHidden(form: number, name: string, values: readonly string[]): Gone | undefined;
  /** Submits a form by its button, or without one. */
  submit(form: number, button?: number): Gone | undefined;
  /** Raises a key's down or up event, for a character that is on no keyboard that the browser knows. */
  key(type: string, key: string): boolean;
  pushEvent(viewId: string, payload: object): Promise<unknown>;
  element(id: number): Element | undefined;
  scriptedStyles(): ScriptedSheet[];
}

const PARTS = {
  createDepartures,
  createFields,
  createPointer,
  createReader,
  createWork,
  followRequests,
  htmxLibrary,
  phoenixChannels,
  phoenixLibrary,
  readScriptedStyles,
  turboLibrary,
  unshadowed,
};

/** The parts that belong to a window, and not to its document. */
interface Followers {
  readonly work: Work;
  readonly channels: Channels;
  readonly phoenix: Phoenix;
}

function install(parts: typeof PARTS, key: string, settings: PageSettings, kept?: Followers): Agent {
  /** Whatever may restyle a page, or set off a script, without a change to its tree. */
  const STIRRING =
    "animationend transitionend focusin focusout input change pointerover pointerdown pointerup resize hashchange toggle load invalid";
  const { stringify } = JSON;
  const plain = parts.unshadowed;
  const realm: Realm = { ...settings, plain };

  function follow(): Followers {
    const libraries: Library[] = [parts.htmxLibrary(realm), parts.turboLibrary(realm)];
    const work = parts.createWork(realm, libraries);
    const channels = parts.phoenixChannels(realm, work);
    const phoenix = parts.phoenixLibrary(realm, channels);
    libraries.push(phoenix);
    parts.followRequests(realm, work, libraries);
    return { work, channels, phoenix };
  }

  const token = String(Math.random());
  const loadedFrom = location.href;
  const ownDocument = document;
  const followers = kept ?? follow();
  const { work, channels, phoenix } = followers;
  const reader = parts.createReader(realm, work.stir);
  const pointer = parts.createPointer(realm, reader, work);
  const fields = parts.createFields(realm, reader);
  const departures = parts.createDepartures(realm, reader);
  for (const type of STIRRING.split(" ")) addEventListener(type, reader.invalidate, true);
  // What scrolls into view may load something.
  addEventListener("scroll", work.stir, true);

  // Playwright tells an error's place by its stack, which a syntax error lacks.
  addEventListener("error", ({ error, filename, lineno, colno }) => {
    if (error instanceof SyntaxError && !/\n\s+at /.test(error.stack ?? ""))
      error.stack += `\n    at ${filename}:${lineno}:${colno}`;
  });

  function begin(validate: boolean): void {
    work.begin();
    departures.begin(validate);
    reader.invalidate();
  }

  /** Calls `act` with the element, unless it has left the page. */
  function on<Result>(id: number, act: (element: Element) => Result): Result | Gone {
    const element = reader.elementOf(id);
    return element ? act(element) : "gone";
  }

  const agent: Agent = {
    async report(patience, catchesUp) {
      // A new window or frame keeps its global when its first document replaces the blank one, and runs no script again.
      if (document !== ownDocument) return install(parts, key, settings, followers).report(patience, catchesUp);
      const missed = pointer.missed();
      let busy = await work.rest(patience);
      const reacted = work.reacted() || departures.isHandled();
      for (
        let trips = 0;
        !busy && trips < settings.stepEnd.maxRoundTrips && channels.catchUp(catchesUp && trips === 0);
        trips++
      )
        busy = await work.rest(patience);
      if (!busy) departures.end();
      const isQuirks = plain(document).compatMode === "BackCompat";
      const state = {
        token,
        url: location.href,
        loadedFrom,
        isQuirks,
        busy,
        reacted,
        missed,
        toggled: fields.takeToggled(),
        live: phoenix.report(),
      };
      return stringify({ ...state, ...departures.take(), changes: reader.read() } satisfies Report);
    },
    async nextChange(milliseconds) {
      await work.pause(milliseconds);
      reader.invalidate();
    },
    async linger(milliseconds) {
      await new Promise((resolve) => AbortSignal.timeout(milliseconds).addEventListener("abort", resolve));
      const until = performance.now() + settings.stepEnd.animation;
      while (work.animations(settings.stepEnd.animation).length > 0 && performance.now() < until) await work.frame();
      await work.frame();
    },
    token,
    giveUp: work.giveUp,
    frame: work.frame,
    begin,
    aim: async (id, validate) =>
      on(id, async (element) => {
        begin(validate ?? true);
        const aim = await pointer.aim(element);
        if (validate !== undefined && typeof aim === "object" && "x" in aim) pointer.guard();
        return aim;
      }),
    through: async (id, inner) => on(id, (frame) => pointer.through(frame, inner)),
    reach: async (id, focuses) =>
      on(id, async (field) => {
        begin(true);
        const aim = await pointer.aim(field);
        const isPointed = typeof aim === "object" && "x" in aim;
        if (!isPointed && (aim === "moving" || !pointer.isLeftToKeyboard(field))) return aim;
        if (focuses) fields.focus(field);
        if (!focuses || fields.hasFocus(field)) return undefined;
        const instead = reader.focusedElement();
        return { focusedInstead: instead ? reader.idOf(instead) : 0 };
      }),
    click: (id, type) =>
      on(id, (element) => {
        pointer.missed();
        fields.focus(element);
        if (element instanceof HTMLElement && !type) plain(element).click();
        else
          plain(element).dispatchEvent(
            new MouseEvent(type ?? "click", { bubbles: true, cancelable: true, composed: true }),
          );
        return undefined;
      }),
    focus(id) {
      begin(true);
      return id ? on(id, fields.focus) : fields.focus(undefined);
    },
    caretToEnd: (id, validate) =>
      on(id, (field) => {
        begin(validate);
        fields.focus(field);
        getSelection()?.modify("move", "forward", "documentboundary");
        return undefined;
      }),
    startTyping: (id, text) =>
      on(id, (field) => {
        begin(true);
        if (!fields.selectText(field)) fields.set(field, { id, value: text }, true);
        else if (text !== "") return true;
        else {
          if ((field as HTMLInputElement).value === "")
            field.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
          else plain(document).execCommand("delete");
          agent.endTyping(id, "Backspace");
        }
        return false;
      }),
    endTyping: (id, key) => void on(id, (field) => fields.endTyping(field, channels.isLive() ? undefined : key)),
    set(changes, reported, clicked) {
      begin(true);
      if (changes.some(({ id }) => !reader.elementOf(id))) return "gone";
      const isEachHeard = !channels.isLive();
      for (const change of changes) on(change.id, (field) => fields.set(field, change, isEachHeard));
      if (reported && !(isEachHeard && changes.some(({ id }) => id === reported))) on(reported, fields.announce);
      if (clicked) on(clicked, (element) => (element as HTMLElement).click());
      return undefined;
    },
    setHidden: (id, name, values) => on(id, (form) => void fields.setHidden(form as HTMLFormElement, name, values)),
    submit: (form, button) =>
      on(button ?? form, (element) => {
        if (button) (element as HTMLElement).click();
        else HTMLFormElement.prototype.requestSubmit.call(element);
        return undefined;
      }),
    key: (type, key) =>
      plain(reader.focusedElement() ?? plain(document).body).dispatchEvent(
        new KeyboardEvent(type, { key, bubbles: true, cancelable: true, composed: true }),
      ),
    async pushEvent(viewId, payload) {
      const reply = await (channels.push(viewId, payload) ?? "gone");
      begin(true);
      return reply;
    },
    element: reader.elementOf,
    scriptedStyles: () => parts.readScriptedStyles(realm, reader),
  };
  Object.defineProperty(window, key, { value: agent, configurable: true });
  return agent;
}

/** The global under which a page has its agent. */
export const AGENT = "__passerby";

const partsAsText = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`);

/** The script that each document of a session runs before its own. */
export function agentScript({ browser, live }: Settings): string {
  const settings: PageSettings = {
    stepEnd: STEP_END,
    background: listOf((browser as BrowserSettings).background).map((each) =>
      typeof each === "string" ? each : [each.source, each.flags],
    ),
    expectsLive: live !== false,
    formAssociated: FORM_ASSOCIATED,
  };
  return `(${install})({ ${partsAsText.join()} }, "${AGENT}", ${JSON.stringify(settings)});`;
}
