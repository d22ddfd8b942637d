import type { Element } from "domhandler";
import { CANCELLED, HANDLED, type Handling } from "../../default-actions/listener.ts";
import { withAncestors } from "../../dom/walk.ts";
import { fieldType, isFillable } from "../../forms/controls.ts";
import { currentValue } from "../../forms/state.ts";
import type { HttpClient } from "../../net/client/http-client.ts";
import { isCharacter, type Modifier } from "../../tab/keys.ts";
import type { Page } from "../../tab/page.ts";
import type { HtmxSettings, Settings } from "../../tab/settings.ts";
import { partOf } from "../common/lookup.ts";
import { SchedulingDriver } from "../common/scheduling-driver.ts";
import type { Driver, DriverFactory, DriverHost } from "../driver.ts";
import { Bus, type DomEvent } from "./bus.ts";
import { detectHtmx, type Library } from "./detect.ts";
import type { Runtime, Version } from "./runtime.ts";
import { HtmxFour } from "./versions/four/version.ts";
import { HtmxTwo } from "./versions/two/version.ts";

const STILL = { bubbles: false };

const DEVICES = ["pointer", "mouse"];
const MOVES = DEVICES.flatMap((device) => ["out", "leave", "over", "enter", "move"].map((move) => device + move));

const handlingOf = (event: DomEvent | undefined): Handling | undefined =>
  event && (event.isPrevented ? CANCELLED : HANDLED);

/** Turns what a person does into the DOM events that htmx listens to. */
class HtmxDriver extends SchedulingDriver implements Driver {
  readonly #bus = new Bus();
  readonly #runtime: Runtime;
  #version: Version | undefined;
  /** The modifiers of the key that is down, if one is. */
  #held: readonly Modifier[] | undefined;

  constructor(host: DriverHost, library: Library) {
    super(host);
    const settings = host.context.settings.htmx as HtmxSettings;
    const own = { document: host.page.document, settings, library, bus: this.#bus, scheduler: this.scheduler };
    // A spread that adds keys would give each page's runtime a shape of its own, and slow every read of it.
    this.#runtime = Object.assign(own, host);
  }

  start(): void {
    const runtime = this.#runtime;
    this.scheduler.pushed(() => {
      this.#version = runtime.library.major === 2 ? new HtmxTwo(runtime) : new HtmxFour(runtime);
      this.#version.process(partOf(runtime.document, "body"));
    });
  }

  traversed(_state: unknown, previousUrl: URL): void {
    this.#version?.traversed(previousUrl);
  }

  /** No answer can come between the move of the focus and the click or keystroke that caused it. */
  onFocus(from: Element | undefined, to: Element | undefined): boolean {
    if (from) this.#bus.emit(from, "blur", STILL);
    if (from) this.#bus.emit(from, "focusout");
    if (to) this.#bus.emit(to, "focus", STILL);
    if (to) this.#bus.emit(to, "focusin");
    return false;
  }

  onPointer(from: Element | undefined, to: Element): boolean {
    if (!MOVES.some((type) => this.#bus.knows(type))) return false;
    const [left, entered] = [from ? withAncestors(from) : [], withAncestors(to)];
    const heard = DEVICES.flatMap((device) => [
      from && this.#bus.emit(from, `${device}out`),
      ...left.filter((each) => !entered.includes(each)).map((each) => this.#bus.emit(each, `${device}leave`, STILL)),
      this.#bus.emit(to, `${device}over`),
      ...entered
        .filter((each) => !left.includes(each))
        .reverse()
        .map((each) => this.#bus.emit(each, `${device}enter`, STILL)),
      this.#bus.emit(to, `${device}move`),
    ]);
    return heard.some(Boolean);
  }

  onPress(element: Element): boolean {
    return ["pointerdown", "mousedown", "pointerup", "mouseup"]
      .map((type) => this.#bus.emit(element, type))
      .some(Boolean);
  }

  hearsClick(element: Element): boolean {
    return this.#bus.has(element, "click");
  }

  onClick(element: Element): Handling | undefined {
    return handlingOf(this.#bus.emit(element, "click", { modifiers: this.#held }));
  }

  onInput(field: Element, together: readonly Element[]): void {
    for (const other of together.filter((each) => each !== field)) {
      this.onInput(other, []);
      this.onChange(other);
    }
    this.#bus.emit(field, "input");
    // A person who fills in a field types, and `keyup changed` is how htmx's own examples listen to that.
    if (!this.#held && isFillable(field))
      this.#bus.emit(field, "keyup", { key: [...currentValue(field)].at(-1) ?? "Backspace" });
  }

  onChange(field: Element): void {
    this.#bus.emit(field, "change");
  }

  onKeyDown(element: Element, key: string, modifiers: readonly Modifier[]): Handling | undefined {
    this.#held = modifiers;
    const down = this.#bus.emit(element, "keydown", { key, modifiers });
    const types = (isCharacter(key) || key === "Enter") && modifiers.every((held) => held === "Shift");
    const pressed = types && !down?.isPrevented ? this.#bus.emit(element, "keypress", { key, modifiers }) : undefined;
    // It comes in a task of its own, after the key has gone up.
    if (fieldType(element) === "search" && (key === "Enter" || (key === "Escape" && currentValue(element) !== "")))
      this.scheduler.soon(() => this.#bus.emit(element, "search"));
    return handlingOf(pressed ?? down);
  }

  onKeyUp(element: Element, key: string): void {
    const modifiers = this.#held?.filter((held) => held !== key) ?? [];
    this.#held = modifiers.length > 0 ? modifiers : undefined;
    this.#bus.emit(element, "keyup", { key, modifiers });
  }

  onSubmit(form: Element, submitter: Element | undefined): Handling | undefined {
    const event = this.#bus.emit(form, "submit", { submitter });
    return event?.isPrevented ? CANCELLED : undefined;
  }

  onReset(form: Element): void {
    this.#bus.emit(form, "reset");
  }

  onToggle(element: Element, type: "toggle" | "close"): void {
    this.scheduler.soon(() => this.#bus.emit(element, type, STILL));
  }
}

/** The driver for a page, if it has htmx. One whose version cannot be told fails the step that loaded it. */
export async function htmxDriverFor(
  page: Page,
  settings: Settings,
  client: HttpClient,
  known: Library | undefined,
): Promise<DriverFactory | undefined> {
  const library = known ?? (await detectHtmx(page, settings, client));
  if (!(library instanceof Error)) return library && ((host) => new HtmxDriver(host, library));
  const refuse = (): never => {
    throw library;
  };
  let isReported = false;
  return () => ({
    onClick: refuse,
    onInput: refuse,
    onSubmit: refuse,
    async settle() {
      if (isReported) return;
      isReported = true;
      refuse();
    },
  });
}
