import type { Element } from "domhandler";
import type { PageEvents } from "../../../default-actions/page-events.ts";
import { tagOf } from "../../../dom/describe.ts";
import { closest } from "../../../dom/walk.ts";
import { quote } from "../../../errors/wording.ts";
import { cssTest, selectAll } from "../../../locate/css.ts";
import { isPlainObject } from "../../../support/objects.ts";
import { asArray, asObject, asString, type JsonObject, malformed } from "../json.ts";
import type { Navigation } from "../navigation.ts";
import type { Views } from "../views.ts";
import { APPEARANCE_COMMANDS } from "./appearance.ts";
import { canFocus, firstFocusable } from "./focus.ts";
import type { Pushes, Trigger } from "./pushes.ts";

export interface CommandsHost {
  readonly events: PageEvents;
  readonly views: Views;
  readonly pushes: Pushes;
  readonly navigation: Navigation;
  /** Raises a DOM event, for the bindings that listen to it. */
  dispatch(element: Element, event: string, bubbles: boolean): void;
}

function parseCommands(binding: string): [kind: string, args: JsonObject][] {
  if (!binding.startsWith("[")) return [["push", { event: binding }]];
  return asArray("a list of JS commands", JSON.parse(binding)).map((command) => {
    const [kind, args = {}] = asArray("a JS command", command);
    return [asString("a JS command's name", kind), asObject("a JS command's arguments", args)];
  });
}

/** Runs bindings: `Phoenix.LiveView.JS` commands, or the name of an event to push. */
export class Commands {
  readonly #host: CommandsHost;
  readonly #focusStack: Element[] = [];
  /** What the official client leaves to the next animation frame, and the focus that it moves after that. */
  #frames: [effects: (() => void)[], focusing: (() => void)[]] | undefined;

  constructor(host: CommandsHost) {
    this.#host = host;
  }

  run(binding: string, trigger: Trigger): void {
    this.inOneFrame(() => {
      for (const [kind, args] of parseCommands(binding)) {
        for (const element of this.#elementsFor(trigger.source, args.to)) this.#runOne(kind, args, element, trigger);
      }
    });
  }

  /** Lets all the commands that `work` runs see the page as it was, as they do within one event in a browser. */
  inOneFrame(work: () => void): void {
    if (this.#frames) {
      work();
      return;
    }
    const frames: [(() => void)[], (() => void)[]] = [[], []];
    this.#frames = frames;
    try {
      work();
    } finally {
      this.#frames = undefined;
    }
    for (const effect of frames.flat()) effect();
  }

  #elementsFor(source: Element, to: unknown): Element[] {
    if (!to) return [source];
    if (typeof to === "string") return selectAll(this.#host.events.document, to);
    const { closest: around, inner } = asObject("a command's `to`", to);
    if (typeof inner === "string") return selectAll(source, inner);
    const found = closest(source, cssTest(asString("a command's `to`", around)));
    return found ? [found] : [];
  }

  #runOne(kind: string, args: JsonObject, element: Element, trigger: Trigger): void {
    const { navigation, pushes, views } = this.#host;
    const appearance = APPEARANCE_COMMANDS.get(kind);
    if (appearance) {
      const effect = appearance(element, args);
      if (effect) this.#frames?.[0].push(effect);
      return;
    }
    switch (kind) {
      case "push": {
        const value = isPlainObject(args.value) ? args.value : undefined;
        pushes.push(trigger, { event: asString("the event of a push", args.event), target: args.target, value });
        break;
      }
      case "exec": {
        const name = asString("the attribute of an exec", args.attr);
        const binding = element.attribs[name];
        if (!binding) throw new Error(`JS.exec found no commands in the attribute ${quote(name)} of ${tagOf(element)}`);
        this.run(binding, { type: trigger.type, source: element, view: views.ownerOf(element) ?? trigger.view });
        break;
      }
      case "dispatch":
        this.#host.dispatch(element, asString("the event of a dispatch", args.event), args.bubbles !== false);
        break;
      case "patch":
      case "navigate":
        navigation[kind](asString("a command's address", args.href), args.replace === true);
        break;
      case "focus":
        this.#focusLater(() => element);
        break;
      case "focus_first":
        this.#focusLater(() => firstFocusable(element));
        break;
      case "push_focus":
        this.#focusStack.push(element);
        break;
      case "pop_focus": {
        const previous = this.#focusStack.pop();
        this.#focusLater(() => previous);
        break;
      }
      default:
        malformed("the name of a JS command", kind);
    }
  }

  #focusLater(choose: () => Element | undefined): void {
    this.#frames?.[1].push(() => {
      const element = choose();
      if (element && canFocus(element)) this.#host.events.focus(element);
    });
  }
}
