// The agent is sent to the page as the text of these functions, so each may use nothing from outside itself.

import { createDepartures } from "./departures.ts";
import { createFields } from "./fields.ts";
import { createPointer } from "./pointer.ts";
import type { Aim, FieldChange, Gone, Point, Report, ScriptedSheet } from "./protocol.ts";
import { createReader } from "./reader.ts";
import { readScriptedStyles } from "./scripted-styles.ts";
import { createSockets, type Sockets } from "./sockets.ts";
import { createWork, type Work } from "./work.ts";

/** What the tab asks of a page. */
export interface Agent {
  /** Differs for each document, in which the ids begin anew. */
  readonly token: string;
  /** Waits for the page to come to rest, for up to `patience` ms, and gives a `Report` as JSON. */
  report(patience: number, catchesUp: boolean): Promise<string>;
  /** Resolves when the page may have changed, and after this time at the latest. */
  nextChange(milliseconds: number): Promise<void>;
  giveUp(): void;
  /** Resolves once the page has drawn. */
  frame(): Promise<void>;
  /** An action begins. */
  begin(validate: boolean): void;
  /** With `validate`, a click begins, which goes through only if it lands on the element. */
  aim(id: number, validate?: boolean): Promise<Aim | Gone>;
  through(frame: number, inner: Point): Promise<Aim | Gone>;
  /** Clicks what no pointer can reach. */
  click(id: number): Gone | undefined;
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

/** `missed` is whether the last click was kept from an element that it was not meant for. */
export type FullReport = Report & { readonly missed: boolean };

const PARTS = {
  createDepartures,
  createFields,
  createPointer,
  createReader,
  createSockets,
  createWork,
  readScriptedStyles,
};

function install(parts: typeof PARTS, key: string, kept?: { work: Work; sockets: Sockets }): Agent {
  const MAX_ROUND_TRIPS = 5;
  /** Whatever may restyle a page, or set off a script, without a change to its tree. */
  const STIRRING =
    "animationend transitionend focusin focusout input change pointerover pointerdown pointerup resize hashchange toggle load invalid";
  const { stringify } = JSON;
  const token = String(Math.random());
  const loadedFrom = location.href;
  const ownDocument = document;
  const work = kept?.work ?? parts.createWork();
  const reader = parts.createReader(work.stir);
  const sockets = kept?.sockets ?? parts.createSockets(work);
  const pointer = parts.createPointer(reader, work);
  const fields = parts.createFields(reader.elementOf);
  const departures = parts.createDepartures(reader);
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
      if (document !== ownDocument) return install(parts, key, { work, sockets }).report(patience, catchesUp);
      const missed = pointer.missed();
      let busy = await work.rest(patience);
      const reacted = work.reacted() || departures.isHandled();
      for (let trips = 0; !busy && trips < MAX_ROUND_TRIPS && sockets.catchUp(catchesUp && trips === 0); trips++)
        busy = await work.rest(patience);
      if (!busy) departures.end();
      const isQuirks = document.compatMode === "BackCompat";
      const state = { token, url: location.href, loadedFrom, isQuirks, busy, reacted, missed, live: sockets.report() };
      return stringify({ ...state, ...departures.take(), changes: reader.read() } satisfies FullReport);
    },
    async nextChange(milliseconds) {
      await work.pause(milliseconds);
      reader.invalidate();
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
    click: (id) =>
      on(id, (element) => {
        pointer.missed();
        fields.focus(element);
        if (element instanceof HTMLElement) element.click();
        else element.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, composed: true }));
        return undefined;
      }),
    focus(id) {
      begin(true);
      return id ? on(id, fields.focus) : fields.focus(undefined);
    },
    startTyping: (id, text) =>
      on(id, (field) => {
        begin(true);
        if (!fields.selectText(field)) fields.set(field, { id, value: text }, true);
        else if (text !== "") return true;
        else {
          if ((field as HTMLInputElement).value === "")
            field.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
          else document.execCommand("delete");
          agent.endTyping(id, "Backspace");
        }
        return false;
      }),
    endTyping: (id, key) => void on(id, (field) => fields.endTyping(field, sockets.isLive() ? undefined : key)),
    set(changes, reported, clicked) {
      begin(true);
      if (changes.some(({ id }) => !reader.elementOf(id))) return "gone";
      const isEachHeard = !sockets.isLive();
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
      (document.activeElement ?? document).dispatchEvent(
        new KeyboardEvent(type, { key, bubbles: true, cancelable: true, composed: true }),
      ),
    async pushEvent(viewId, payload) {
      const reply = await (sockets.push(viewId, payload) ?? "gone");
      begin(true);
      return reply;
    },
    element: reader.elementOf,
    scriptedStyles: () => parts.readScriptedStyles(reader),
  };
  Object.defineProperty(window, key, { value: agent, configurable: true });
  return agent;
}

/** The global under which a page has its agent. */
export const AGENT = "__passerby";

const partsAsText = Object.entries(PARTS).map(([name, part]) => `${name}: ${part}`);

/** The script that each document runs before its own. */
export const AGENT_SCRIPT = `(${install})({ ${partsAsText.join()} }, "${AGENT}");`;
