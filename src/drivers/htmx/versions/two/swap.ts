import type { ChildNode, Element, ParentNode } from "domhandler";
import { cloneContent, cloneElement } from "../../../../dom/clone.ts";
import { titleOf } from "../../../../dom/metadata.ts";
import { remove, setAttribute } from "../../../../dom/mutate.ts";
import { contentOf, isElement, isText } from "../../../../dom/nodes.ts";
import { parseHtmlUnsafe } from "../../../../dom/parse.ts";
import { childText } from "../../../../dom/text.ts";
import { childElements, descendants, parentElement } from "../../../../dom/walk.ts";
import { autofocused } from "../../../../forms/focusable.ts";
import { remembering } from "../../../../support/objects.ts";
import { focusIfAble, keepingFocus } from "../../../common/focus.ts";
import { Idiomorph } from "../../../common/idiomorph.ts";
import { partOf, queryAll, withId } from "../../../common/lookup.ts";
import { fragmentOf, isPosition, place, setText } from "../../../common/placing.ts";
import { setTitle } from "../../../common/title.ts";
import { refuseScript } from "../../inline-script.ts";
import { findElements } from "../../selectors.ts";
import { having } from "../../spelling.ts";
import {
  HEAD,
  noteUnplaced,
  pageTagOf,
  parseInTemplate,
  partialsIn,
  preserving,
  withPartialsAsTemplates,
} from "../../swaps.ts";
import { millisecondsOf } from "../../triggers.ts";
import { own } from "./attributes.ts";
import type { Two } from "./version.ts";

export interface SwapSpec {
  readonly style: string;
  readonly delay: number;
  readonly settle: number;
  readonly ignoreTitle?: boolean | undefined;
}

export interface SwapOptions {
  /** The element that relative selectors and extensions are looked for from. */
  readonly source: Element;
  readonly detail?: Record<string, unknown>;
  readonly select?: string | undefined;
  readonly selectOob?: string | undefined;
  readonly title?: string;
  /** Takes only what is in the answer's own `hx-history-elt`. */
  readonly isRestoring?: boolean;
  beforeSwap?(): void;
  afterSwap?(): void;
  afterSettle?(): void;
}

const MODIFIER = /^(swap|settle|transition|ignoreTitle|scroll|show|focus-scroll):/;

/** What a value of `hx-swap` says itself. */
const parseSwap = remembering((text) => {
  const words = text ? text.trim().split(/\s+/) : [];
  const modifier = (name: string): string | undefined =>
    words.findLast((word) => word.startsWith(`${name}:`))?.slice(name.length + 1);
  return {
    style: MODIFIER.test(words[0] ?? "") ? undefined : words[0],
    delay: modifier("swap"),
    settle: modifier("settle"),
    ignoreTitle: modifier("ignoreTitle") ? modifier("ignoreTitle") === "true" : undefined,
  };
});

export function swapSpecOf(two: Two, element: Element, override?: string): SwapSpec {
  const { config } = two.attributes;
  const written = parseSwap(override || two.attributes.inherited(element, "hx-swap") || "");
  return {
    style: written.style ?? (two.isBoosted(element) ? "innerHTML" : config.defaultSwapStyle),
    delay: millisecondsOf(written.delay ?? config.defaultSwapDelay),
    settle: millisecondsOf(written.settle ?? config.defaultSettleDelay),
    ignoreTitle: written.ignoreTitle,
  };
}

/** What goes into the page, and the title that comes with it. */
export function parseAnswer({ runtime }: Two, markup: string): { content: ParentNode; title: string } {
  const { depth } = runtime.context.settings.limits;
  const whole = withPartialsAsTemplates(markup);
  const headless = whole.replace(HEAD, "");
  const pageTag = pageTagOf(headless);
  if (pageTag) {
    const document = parseHtmlUnsafe(pageTag === "html" ? whole : headless, depth);
    return { title: titleOf(document), content: fragmentOf(partOf(document, "body").children) };
  }
  const content = parseInTemplate(headless, depth);
  const title = descendants(content).find(({ name }) => name === "title");
  if (title?.parent !== content) return { content, title: "" };
  remove(title);
  return { content, title: childText(title) };
}

/** One answer's way into the page. What it brings is wired up only when it settles. */
export class Swap {
  /** The elements that hear `htmx:afterSwap`. */
  reached: Element[];
  readonly #two: Two;
  readonly #arrived: ChildNode[] = [];

  constructor(two: Two, target: Element) {
    this.#two = two;
    this.reached = [target];
  }

  /** `source` is the element whose extensions count. */
  put(style: string, target: Element, content: ParentNode, source: Element): void {
    const two = this.#two;
    const isMorph = /^morph(:|$)/.test(style) && two.attributes.extensions(source).has("morph");
    if (isMorph) this.#morph(style, target, content, source);
    else if (style === "delete") {
      two.unwire(target);
      remove(target);
    } else if (isPosition(style)) {
      const position = style === "outerHTML" && target.name === "body" ? "innerHTML" : style;
      if (position === "outerHTML" && !target.parent) return;
      for (const leaving of position === "outerHTML" ? [target] : position === "innerHTML" ? childElements(target) : [])
        two.unwire(leaving);
      const nodes = place(target, position, content);
      this.#arrived.push(...nodes);
      if (position === "outerHTML")
        this.reached = [...this.reached.filter((each) => each !== target), ...nodes.filter(isElement)];
    } else if (style !== "none") {
      const { defaultSwapStyle } = two.attributes.config;
      this.put(style === defaultSwapStyle ? "innerHTML" : defaultSwapStyle, target, content, source);
    }
  }

  /** Takes an element out of the answer, and swaps it in where `value` says. */
  outOfBand(value: string, element: Element): void {
    const { runtime, attributes } = this.#two;
    const [, style = "", selector] = /^([^:]+):(.*)$/s.exec(value) ?? [value, value === "true" ? "outerHTML" : value];
    for (const name of ["hx-swap-oob", "data-hx-swap-oob"]) setAttribute(element, name, undefined);
    const { id = "" } = element.attribs;
    const targets =
      selector === undefined
        ? [withId(runtime.document, id) ?? []].flat()
        : findElements(runtime, runtime.document, selector);
    if (targets.length === 0) noteUnplaced(runtime, element, selector ?? `#${id}`);
    remove(element);
    for (const target of selector === undefined && /^[a-z_][\w-]*$/i.test(id)
      ? queryAll(runtime.document, `#${id}`)
      : targets) {
      // With the morph extension on, any style but its own for the inside takes the element whole.
      const isWhole =
        style === "outerHTML" || (attributes.extensions(target).has("morph") && style !== "morph:innerHTML");
      const copy = cloneElement(element);
      const content = isWhole ? fragmentOf([copy]) : copy;
      preserving(runtime, content, () => this.put(style, target, content, target));
    }
  }

  settle(): void {
    const two = this.#two;
    for (const element of this.#arrived.splice(0).filter(isElement)) {
      two.process(element);
      focusIfAble(two.runtime.events, autofocused(element)[0]);
      two.raise(element, "htmx:load");
    }
  }

  #morph(style: string, target: Element, content: ParentNode, source: Element): void {
    const options = style.slice("morph:".length);
    const isOn = (name: string): boolean => new RegExp(`${name}\\s*:\\s*true`).test(options);
    if (/callbacks|head/.test(options)) refuseScript(this.#two.runtime, source, `hx-swap="${style}"`);
    const morph = new Idiomorph(target, fragmentOf(childElements(content)), {
      ignoreActive: isOn("ignoreActive"),
      ignoreActiveValue: isOn("ignoreActiveValue"),
    });
    this.#arrived.push(...(options.includes("innerHTML") ? morph.inner() : morph.outer()));
  }
}

/** Gives whether there were any. */
function swapOutOfBand(two: Two, swapping: Swap, content: ParentNode): boolean {
  const elements = having(content, "hx-swap-oob");
  for (const element of elements) {
    const value = own(element, "hx-swap-oob") ?? element.attribs["data-hx-swap-oob"];
    if (parentElement(element) && !two.attributes.config.allowNestedOobSwaps)
      setAttribute(element, "hx-swap-oob", undefined);
    else if (value !== undefined) swapping.outOfBand(value, element);
  }
  return elements.length > 0;
}

function swapPartial(two: Two, template: Element, source: Element): void {
  const { id } = template.attribs;
  const selector = own(template, "hx-target") ?? (id && `[id="${id}"]`);
  remove(template);
  if (template.attribs.type !== "partial" || !selector) return;
  const targets = findElements(two.runtime, source, selector);
  if (targets.length === 0) noteUnplaced(two.runtime, template, selector);
  const spec = swapSpecOf(two, template);
  // htmx 2 does not read the text of a partial, and shows this instead.
  const content = (): ParentNode | string =>
    spec.style === "textContent" ? "[object DocumentFragment]" : cloneContent(template);
  for (const target of targets) swap(two, target, content(), spec, { source: target });
}

function swapContent(
  two: Two,
  swapping: Swap,
  target: Element,
  given: ParentNode,
  style: string,
  options: SwapOptions,
): void {
  const { source, select, selectOob, isRestoring } = options;
  let content = (isRestoring ? having(given, "hx-history-elt")[0] : undefined) ?? given;
  for (const part of selectOob?.split(",") ?? []) {
    const [id = "", value] = part.split(":");
    const [element] = queryAll(content, `#${id.trim().replace(/^#/, "")}`);
    if (element) swapping.outOfBand(value || "true", element);
  }
  swapOutOfBand(two, swapping, content);
  const templates = descendants(content).filter(({ name }) => name === "template");
  for (const template of templates) if (swapOutOfBand(two, swapping, contentOf(template))) remove(template);
  const partials = templates.length > 0 ? partialsIn(content) : [];
  for (const template of partials) swapPartial(two, template, source);
  if (select) content = fragmentOf(queryAll(content, select));
  const isOnlyPartials =
    partials.length > 0 && content.children.every((node) => !isElement(node) && !(isText(node) && node.data.trim()));
  if (isOnlyPartials) swapping.reached = [target];
  else preserving(two.runtime, content, () => swapping.put(style, target, content, source));
}

export function swap(
  two: Two,
  target: Element,
  answer: string | ParentNode,
  spec: SwapSpec,
  options: SwapOptions,
): void {
  const { scheduler, events, document } = two.runtime;
  scheduler.afterAny(spec.delay, () => {
    options.beforeSwap?.();
    const swapping = new Swap(two, target);
    const isText = spec.style === "textContent";
    const { content, title } =
      typeof answer === "string" && !isText ? parseAnswer(two, answer) : { content: answer, title: "" };
    keepingFocus(events, () => {
      if (typeof content === "string") setText(target, content);
      else swapContent(two, swapping, target, content, spec.style, options);
    });
    for (const element of swapping.reached) two.raise(element, "htmx:afterSwap", options.detail);
    options.afterSwap?.();
    if (!spec.ignoreTitle && (options.title || title)) setTitle(document, options.title || title);
    scheduler.afterAny(spec.settle, () => {
      swapping.settle();
      for (const element of swapping.reached) two.raise(element, "htmx:afterSettle", options.detail);
      options.afterSettle?.();
    });
  });
}
