import type { ChildNode, Element, ParentNode } from "domhandler";
import { textContent } from "domutils";
import { cloneContent, cloneElement } from "../../../../dom/clone.ts";
import { tagOf } from "../../../../dom/describe.ts";
import { titleOf } from "../../../../dom/metadata.ts";
import { remove, setAttribute } from "../../../../dom/mutate.ts";
import { contentOf, isElement, isHtml } from "../../../../dom/nodes.ts";
import { parseHtmlUnsafe } from "../../../../dom/parse.ts";
import { childElements, descendants, parentElement } from "../../../../dom/walk.ts";
import { ElementError } from "../../../../errors/errors.ts";
import { quote } from "../../../../errors/wording.ts";
import { autofocused } from "../../../../forms/focusable.ts";
import { focusIfAble, keepingFocus } from "../../../common/focus.ts";
import { isOnPage, partOf, queryAll, withId } from "../../../common/lookup.ts";
import { fragmentOf, isPosition, place, setText } from "../../../common/placing.ts";
import { setTitle } from "../../../common/title.ts";
import { missingTarget } from "../../requests.ts";
import { attribute, having, spelling } from "../../spelling.ts";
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
import { type Options, parseOptions } from "./attributes.ts";
import { FourMorph, syncAttributes } from "./morph.ts";
import { type Plan, resolveTarget } from "./request-options.ts";
import { findElements } from "./selectors.ts";
import type { Four } from "./version.ts";

type Spec = Options & { readonly style: string };

/** One piece of an answer, and where it goes. */
interface Piece {
  target: Element | undefined;
  readonly content: ParentNode;
  readonly spec: Spec;
}

export interface SwapHooks {
  /** Names the answer in an error. */
  readonly about: string;
  before?(): void;
  /** Gets the element that events go to from now on: the source or, if that has gone, what took its place. */
  after?(heir: Element): void;
}

const SHORT_NAMES: Record<string, string> = {
  before: "beforebegin",
  after: "afterend",
  prepend: "afterbegin",
  append: "beforeend",
};

function specOf({ attributes }: Four, text: string): Spec {
  const [, style = attributes.config.defaultSwap, rest] = /^\s*(?:([^\s:]+)(?=\s|$))?\s*(.*)$/s.exec(
    text,
  ) as RegExpExecArray;
  return { style: Object.hasOwn(SHORT_NAMES, style) ? (SHORT_NAMES[style] as string) : style, ...parseOptions(rest) };
}

/** What goes into the page, and the title that comes with it. Of a whole page, that is its `<body>`. */
function parseAnswer({ runtime }: Four, markup: string): { content: ParentNode; title: string } {
  const { depth } = runtime.context.settings.limits;
  const whole = withPartialsAsTemplates(markup);
  const [head] = HEAD.exec(whole) ?? [];
  const rest = head ? whole.replace(head, "") : whole;
  const content = pageTagOf(rest)
    ? fragmentOf([partOf(parseHtmlUnsafe(rest, depth), "body")])
    : parseInTemplate(rest, depth);
  const inHead = head ? titleOf(parseHtmlUnsafe(head, depth)) : "";
  const inContent = inHead ? undefined : descendants(content).find((element) => isHtml(element, "title"));
  if (inContent) remove(inContent);
  return { content, title: inContent ? textContent(inContent) : inHead };
}

function outOfBand(four: Four, source: Element, element: Element, value: string): Piece[] {
  const [, style = value, given] = /^(\S+):(.+)/.exec(value) ?? [];
  const spec = specOf(four, style === "true" || !style ? "outerHTML" : style);
  const { id } = element.attribs;
  const selector =
    (spec.target as string | undefined) ??
    given ??
    (id && (/^[a-z_][\w-]*$/i.test(id) ? `#${id}` : `[id=${JSON.stringify(id)}]`));
  if (!selector) return [];
  const targets = findElements(four.runtime, source, selector, [source]);
  if (targets.length === 0) noteUnplaced(four.runtime, element, selector);
  const strip = spec.strip ?? !spec.style.startsWith("outer");
  const pieces = targets.map((target) => ({
    target,
    content: fragmentOf([cloneElement(element)]),
    spec: { ...spec, strip },
  }));
  remove(element);
  return pieces;
}

function takeOutOfBand(four: Four, { source, selectOOB }: Plan, content: ParentNode): Piece[] {
  const selected = (selectOOB?.split(",") ?? []).flatMap((part) => {
    const [selector = "", value = "true"] = part.split(/:(.*)/s);
    return queryAll(content, selector.trim()).flatMap((element) => outOfBand(four, source, element, value));
  });
  const marked = having(content, "hx-swap-oob").flatMap((element) => {
    const value = attribute(element, "hx-swap-oob") as string;
    setAttribute(element, spelling(element, "hx-swap-oob") as string, undefined);
    return outOfBand(four, source, element, value);
  });
  return [...selected, ...marked];
}

function takePartials(four: Four, source: Element, content: ParentNode): Piece[] {
  return partialsIn(content).flatMap((template) => {
    const { id, type } = template.attribs;
    const selector = attribute(template, "hx-target") || (id && `[id=${JSON.stringify(id)}]`);
    remove(template);
    if (type !== "partial" || !selector) return [];
    const targets = findElements(four.runtime, source, selector, [source]);
    if (targets.length === 0) noteUnplaced(four.runtime, template, selector);
    const spec = specOf(four, attribute(template, "hx-swap") ?? "");
    return (targets.length > 0 ? targets : [undefined]).map((target) => ({
      target,
      content: cloneContent(template),
      spec,
    }));
  });
}

/** Changes the page. Gives the nodes to wire up. */
function put(four: Four, style: string, target: Element, content: ParentNode): ChildNode[] {
  const isWhole = style === "delete" || style === "outerHTML";
  if (isWhole || /^(innerHTML|textContent|outerSync)$/.test(style))
    for (const leaving of isWhole ? [target] : childElements(target)) four.unwire(leaving);
  if (isPosition(style)) return place(target, style, content);
  if (style === "innerMorph") return new FourMorph(four, target, content).inner();
  if (style === "outerMorph") return new FourMorph(four, target, content).outer();
  const [first] = childElements(content);
  if (style === "delete") remove(target);
  else if (style === "textContent") setText(target, textContent(content.children));
  else if (style === "outerSync" && first) {
    syncAttributes(four, target, first);
    place(target, "innerHTML", first);
  } else
    throw new ElementError(
      `htmx 4 has no swap style ${quote(style)}, which ${tagOf(target)} is to get. Correct the hx-swap.`,
    );
  return style === "outerSync" ? [target] : [];
}

function swapPiece(four: Four, piece: Piece, done: () => void): void {
  const { scheduler, events, document } = four.runtime;
  const { target, spec } = piece;
  if (!target || spec.style === "none") return void done();
  const [first] = childElements(piece.content);
  const keepsBody = first?.name === "body" && target === partOf(document, "body") && spec.style.startsWith("outer");
  const style = keepsBody && spec.style === "outerHTML" ? "outerSync" : spec.style;
  const content =
    first && (spec.strip ?? (first.name === "body" && !keepsBody))
      ? fragmentOf(contentOf(first).children)
      : piece.content;
  scheduler.afterAny(millisecondsOf(spec.swap), () => {
    const replaces = style === "innerHTML" || style === "outerHTML";
    // It settles only where a CSS transition could run: on an element that has a namesake in the target.
    const settles =
      replaces && descendants(content).some(({ name, attribs }) => withId(target, attribs.id)?.name === name);
    const around = parentElement(target);
    let nodes: ChildNode[] = [];
    const change = (): void =>
      preserving(four.runtime, content, () => {
        nodes = put(four, style, target, content);
      });
    if (replaces) keepingFocus(events, change);
    else if (style === "delete") put(four, style, target, content);
    else change();
    const arrived = nodes.filter(isElement);
    if (style === "outerHTML") piece.target = arrived[0] ?? around;
    scheduler.afterAny(settles ? millisecondsOf(spec.settle ?? four.attributes.config.defaultSettleDelay) : 0, () => {
      if (style !== "delete") four.raise(piece.target, "after:settle");
      for (const element of arrived) {
        four.process(element);
        focusIfAble(events, autofocused(element)[0]);
      }
      done();
    });
  });
}

/** The main content first, then what is out of band, then the partials. */
export function swap(four: Four, plan: Plan, markup: string, { about, before, after }: SwapHooks): void {
  const { document, scheduler } = four.runtime;
  const { source, select } = plan;
  const { content, title } = parseAnswer(four, markup);
  const [others, partials] = [takeOutOfBand(four, plan, content), takePartials(four, source, content)];
  const spec = specOf(four, plan.swap);
  const [first] = childElements(content);
  const isEmpty =
    childElements(first?.name === "body" ? first : content).length === 0 && textContent(content.children).trim() === "";
  const swapsEmpty =
    spec.swapEmpty ?? (partials.length === 0 && (others.length === 0 || four.attributes.config.allowEmptySwapAfterOOB));
  const wanted = (spec.target as string | undefined) || plan.target;
  const main: Piece | undefined =
    spec.style === "delete" || !isEmpty || swapsEmpty
      ? {
          target: resolveTarget(four, source, wanted),
          content: select ? fragmentOf(queryAll(content, select)) : content,
          spec,
        }
      : undefined;
  if (main && !main.target) scheduler.fail(missingTarget(source, "the target", String(wanted), about));
  if (!four.raise(source, "before:swap")) return void after?.(source);
  before?.();
  const pieces = [...(main ? [main] : []), ...others, ...partials];
  let left = pieces.length + 1;
  const done = (): void => {
    if (--left > 0) return;
    const heir = !isOnPage(source, document) && main?.target && isOnPage(main.target, document) ? main.target : source;
    four.raise(heir, "after:swap");
    if (title && plan.swap !== "none" && ![spec, ...partials.map((each) => each.spec)].some((each) => each.ignoreTitle))
      setTitle(document, title);
    four.raise(heir, "finally:swap");
    after?.(heir);
  };
  for (const piece of pieces) if (!scheduler.attempt(() => swapPiece(four, piece, done))) done();
  done();
}
