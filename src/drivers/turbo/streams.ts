import type { Element, ParentNode } from "domhandler";
import { cloneContent, cloneElement } from "../../dom/clone.ts";
import { focusedElement } from "../../dom/focus.ts";
import { remove } from "../../dom/mutate.ts";
import { contentOf, isElement } from "../../dom/nodes.ts";
import { parseInertFragment } from "../../dom/parse.ts";
import { childElements, descendants, descendantsWhere, type Test } from "../../dom/walk.ts";
import { ElementError } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";
import { autofocused } from "../../forms/focusable.ts";
import { scriptRefusal } from "../../scripts/wording.ts";
import { focusIfAble, keepingFocus } from "../common/focus.ts";
import { queryAll, withId } from "../common/lookup.ts";
import type { Position } from "../common/placing.ts";
import { place, replaceWith } from "../common/placing.ts";
import { morph, permanentPairs } from "./render.ts";
import type { Turbo } from "./runtime.ts";

const POSITIONS = new Map<string | undefined, Position>([
  ["after", "afterend"],
  ["append", "beforeend"],
  ["before", "beforebegin"],
  ["prepend", "afterbegin"],
  ["replace", "outerHTML"],
  ["update", "innerHTML"],
]);

const isStream: Test = ({ name }) => name === "turbo-stream";

function describe({ attribs }: Element): string {
  const shown = ["action", "target", "targets"].filter((name) => attribs[name] !== undefined);
  return `<turbo-stream${shown.map((name) => ` ${name}=${quote(attribs[name] as string)}`).join("")}>`;
}

/** An insertion first takes out what has the id of something that it brings. */
function removeNamesakes(parent: ParentNode | null, template: ParentNode): void {
  const ids = childElements(template).flatMap(({ attribs }) => attribs.id || []);
  for (const child of parent && ids.length > 0 ? childElements(parent) : [])
    if (ids.includes(child.attribs.id as string)) remove(child);
}

/** Turbo Streams: the actions, from a response, a connection, or any markup that enters the page. */
export class Streams {
  readonly #turbo: Turbo;

  constructor(turbo: Turbo) {
    this.#turbo = turbo;
  }

  receive(markup: string): void {
    const { context, document, events, scheduler } = this.#turbo;
    const streams = descendants(parseInertFragment(markup, context.settings.limits.depth)).filter(isStream);
    const templates = streams.flatMap((stream) => childElements(stream).slice(0, 1).map(contentOf));
    for (const [current, namesake] of templates.flatMap((template) => permanentPairs(document, template)))
      replaceWith(namesake, cloneElement(current));
    const arrived: Element[] = [];
    keepingFocus(events, () => {
      // A stream that one brings joins the end, even if a later one takes it off the page again.
      for (const stream of streams) {
        scheduler.attempt(() => arrived.push(...this.#perform(stream)));
        remove(stream);
        streams.push(...descendantsWhere(document, isStream).filter((each) => !streams.includes(each)));
      }
    });
    if (!focusedElement(document)) focusIfAble(events, arrived.flatMap(autofocused)[0]);
  }

  /** Performs the streams that are on the page, and takes them off it. */
  scan(): void {
    const { document, scheduler } = this.#turbo;
    for (let [stream] = descendantsWhere(document, isStream); stream; [stream] = descendantsWhere(document, isStream)) {
      const found = stream;
      scheduler.attempt(() => this.#perform(found));
      remove(found);
    }
  }

  /** Gives the elements that it has put in. */
  #perform(stream: Element): Element[] {
    const turbo = this.#turbo;
    const { action, target, targets: selector, method } = stream.attribs;
    const position = POSITIONS.get(action);
    if (action === "refresh") turbo.drive.refresh(stream.attribs["request-id"], method);
    else if (!position && action !== "remove" && !turbo.settings.ignoreScripts)
      throw scriptRefusal(`${describe(stream)} has none of Turbo's own actions, so it`, "turbo");
    if (!position && action !== "remove") return [];
    const [first] = childElements(stream);
    if (!target && !selector)
      throw new ElementError(`${describe(stream)} has neither target nor targets, so Turbo drops it.`);
    if (position && first && first.name !== "template")
      throw new ElementError(`${describe(stream)} must have its content in a <template>, or Turbo drops it.`);
    const template = first ? contentOf(first) : parseInertFragment("");
    const find = (): Element[] =>
      target ? [withId(turbo.document, target) ?? []].flat() : queryAll(turbo.document, selector as string);
    const found = find();
    // A broadcast goes to every page, whether that shows its target or not.
    if (found.length === 0) turbo.page.caveats.add(`${describe(stream)} found nothing on the page to act on.`);
    if (action === "append" || action === "prepend") for (const element of found) removeNamesakes(element, template);
    if (action === "before" || action === "after")
      for (const parent of found.map((element) => element.parent)) removeNamesakes(parent, template);
    return find().flatMap((element) => {
      const isMorph = method === "morph" && (action === "replace" || action === "update");
      if (!position) remove(element);
      else if (isMorph) morph(turbo, action === "replace" ? "outer" : "inner", element, cloneContent(template));
      else return place(element, position, cloneContent(template)).filter(isElement);
      return [];
    });
  }
}
