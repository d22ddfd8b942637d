// The attributes by which libraries tie a script to an element. Nothing else in markup tells of one.

import type { Element } from "domhandler";
import { fieldType } from "../forms/controls.ts";
import { remembering } from "../support/objects.ts";

/** An event that a script waits for. */
export interface Listening {
  /** `"*"` is any event. */
  readonly type: string;
  /** It listens at the window or the document, and so hears the events of every element. */
  readonly isPageWide?: boolean;
  /** It hears the element's own events, and none from inside it. */
  readonly isOwn?: boolean;
}

/** What a script decides about an element: whether it shows, its attributes or value, or what is in it. */
export type Say = "visibility" | "state" | "content";

export interface Mark {
  /** The names of its attributes. */
  readonly name: RegExp;
  /** Without this, any value is a mark. */
  readonly value?: RegExp;
  /** `part` is what `name` has captured. */
  readonly listens?: (element: Element, value: string, part: string) => readonly Listening[];
  readonly governs?: Say;
  /** The browser runs it, so it needs no script beside it. */
  readonly isNative?: boolean;
  /** On `<html>` or `<body>` it tells no more of any element than an unmarked script does. */
  readonly isVague?: boolean;
}

const to =
  (...types: string[]) =>
  (): Listening[] =>
    types.map((type) => ({ type }));

const EDITS = to("input", "change");

/** What an element is there for, and so what a library listens to where its mark names no event. */
function naturalEvents(element: Element): Listening[] {
  const type = fieldType(element);
  if (element.name === "form" || element.name === "details") return to(element.name === "form" ? "submit" : "toggle")();
  return /^(|submit|button|image|reset)$/.test(type) ? to("click")() : EDITS();
}

/** `click.prevent`, `keydown.escape.window` or `click__debounce`. One for clicks outside only closes what it governs. */
function named(_element: Element, _value: string, part: string): Listening[] {
  const [type = "", ...modifiers] = part.split(/\.|__/);
  if (modifiers.includes("outside") || modifiers.includes("away")) return [];
  return [
    { type: /^\[/.test(type) ? "*" : type, isPageWide: modifiers.includes("window") || modifiers.includes("document") },
  ];
}

/** Stimulus's `keydown.esc@window->menu#close` and Catalyst's `click:menu#close`. A bare word is a hook for the app's own script. */
function actions(element: Element, value: string): Listening[] {
  return value
    .trim()
    .split(/\s+/)
    .flatMap((action) => {
      const [, type, global] = /^([\w:-]+?)(?:\.[^@>]*)?(@\w+)?(?:->|:(?=[\w-]+#))(?!.*->)/.exec(action) ?? [];
      if (type) return [{ type, isPageWide: global !== undefined }];
      return action.includes("#") ? naturalEvents(element) : [...naturalEvents(element), { type: "click" }];
    });
}

/** `on click or keyup from window …`. A behaviour that is installed may listen to anything. */
function hyperscript(_element: Element, value: string): Listening[] {
  const clauses = value.matchAll(/(?:\bon|\bor)\s+(?:every\s+|first\s+)?["']?([\w:-]+)\S*(\s+from\s+(?!elsewhere))?/g);
  const listenings = [...clauses].map(([, type = "", from]) => ({ type, isPageWide: from !== undefined }));
  return /^\s*install\b/.test(value) ? [{ type: "*" }] : listenings;
}

const knockout = (_element: Element, value: string): Listening[] =>
  /^\s*[\w$.]*\s*$|\b(value|checked|textInput|selectedOptions)\s*:/.test(value)
    ? EDITS()
    : [...value.matchAll(/\b(click|submit|event)\s*:/g)].map(([, type]) => ({
        type: type === "event" ? "*" : (type as string),
      }));

/** A controller may add listeners as it connects: most often to its element, or for clicks and submissions in it. */
const controller = (): Listening[] => [{ type: "*", isOwn: true }, ...to("click", "submit")()];

const MARKS: readonly Mark[] = [
  { name: /^on([a-z]{3,})$/, value: /\S/, listens: (_, __, type) => [{ type }], isNative: true },
  { name: /^href$/, value: /^\s*javascript:/i, listens: to("click"), isNative: true },

  // Stimulus and Catalyst
  { name: /^data-action$/, value: /\S/, listens: actions },
  { name: /^data-controller$/, value: /\S/, listens: controller, governs: "content", isVague: true },
  { name: /^data-(?!(bs|hx|turbo|phx|up|slide)-)[\w-]+-target$/, value: /^[\w ]+$/, governs: "state" },

  // Alpine, Vue and Livewire
  { name: /^(?:@|[xv]-on:)(.+)$/, listens: named },
  { name: /^(x-model|x-mask|v-model|wire:model)\b/, listens: EDITS, governs: "state" },
  {
    name: /^(x-show|v-show|v-if|v-else(-if)?|(x|v|ng)-cloak|wire:(cloak|show|loading|dirty|offline))\b/,
    governs: "visibility",
  },
  { name: /^(:|[xv]-bind\b)/, governs: "state", isVague: true },
  { name: /^([xv]-(text|html|for)|x-(if|teleport)|wire:(text|stream))\b/, governs: "content" },
  { name: /^(x-(init|effect|intersect)|wire:(init|poll))\b/, governs: "content", isVague: true },
  { name: /^(x-target|wire:(navigate|confirm))\b/, listens: naturalEvents },
  { name: /^wire:(?!(?:id|key|snapshot|effects|ignore|target)\b)(.+)$/, listens: named },

  // hyperscript
  {
    name: /^(_|data-script)$/,
    value: /\b(init|install|on (load|intersection|mutation))\b/,
    governs: "content",
    isVague: true,
  },
  { name: /^(_|data-script)$/, listens: hyperscript },

  // Unpoly
  { name: /^up-(validate|autosubmit|watch|switch)/, listens: EDITS },
  { name: /^up-(show|hide)-for$/, governs: "visibility" },
  { name: /^up-(defer|poll)$/, governs: "content" },
  { name: /^up-(?!(main|keep|id|data|hungry|nav|viewport|fixed|flashes)$)/, listens: naturalEvents },

  // Datastar
  { name: /^data-(init|on[-:](load|intersect|interval))\b/, value: /[$@(]/, governs: "content", isVague: true },
  { name: /^data-on[-:](.+)$/, listens: named },
  { name: /^data-show$/, value: /\$/, governs: "visibility" },
  { name: /^data-text$/, value: /\$[a-z_]/i, governs: "content" },
  { name: /^data-(class|attr|style)\b/, value: /\$[a-z_]/i, governs: "state" },
  { name: /^data-bind[-:]/, listens: EDITS, governs: "state" },

  // Knockout and AngularJS
  { name: /^data-bind$/, listens: knockout, governs: "content" },
  { name: /^(?:data-)?ng-(click|submit|change|blur|focus|key\w+)$/, listens: named },
  { name: /^(?:data-)?ng-(app|controller)$/, governs: "content" },

  // Bootstrap, Foundation, Flowbite and UIkit
  { name: /^data-(bs-)?toggle$/, value: /^(tooltip|popover)$/, listens: to("mouseover") },
  { name: /^data-(bs-)?toggle$/, value: /^(?!tooltip$)/, listens: to("click") },
  { name: /^data-(bs-)?(dismiss|slide|slide-to)$/, listens: to("click") },
  {
    name: /^((data-)?uk-toggle|data-(open|close|(modal|dropdown|collapse|drawer)-(toggle|show|hide)))$/,
    listens: to("click"),
  },

  // Rails UJS and its kin
  { name: /^data-(remote|ajax)$/, value: /^(?!false$)/, listens: naturalEvents },

  // Phoenix's own hooks are simulated.
  { name: /^(data-)?phx-hook$/, value: /^(?!Phoenix\.)/, listens: to("*"), governs: "content" },
];

const marksNamed = remembering((name) => MARKS.filter((mark) => mark.name.test(name)));

/** A mark on an element. */
export interface Marking {
  readonly element: Element;
  readonly attribute: string;
  readonly mark: Mark;
}

const NONE: readonly never[] = [];

export function markingsOf(element: Element): readonly Marking[] {
  let markings: readonly Marking[] = NONE;
  for (const attribute in element.attribs) {
    for (const mark of marksNamed(attribute)) {
      if (mark.value?.test(element.attribs[attribute] as string) === false) continue;
      if (!mark.isVague || !/^(html|body)$/.test(element.name)) markings = [...markings, { element, attribute, mark }];
    }
  }
  return markings;
}

export const listeningsOf = ({ element, attribute, mark }: Marking): readonly Listening[] =>
  mark.listens?.(element, element.attribs[attribute] as string, mark.name.exec(attribute)?.[1] ?? "") ?? NONE;

/** A custom element is a mark by its name alone. */
export const CUSTOM_ELEMENT: Mark = { name: /^(?!turbo-|hx-)[a-z][^-]*-/, governs: "content" };
