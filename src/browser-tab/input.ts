// What a person does, as the browser's own mouse and keyboard.

import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { ElementError, messageOf } from "../errors/errors.ts";
import { fieldType } from "../forms/controls.ts";
import { now } from "../support/clock.ts";
import type { Keystroke } from "../tab/keys.ts";
import type { Context } from "./context.ts";
import { type FrameLink, linkOf } from "./frame-link.ts";
import type { Aim, Point } from "./in-page/protocol.ts";

/** A transition is waited out even by a step that was given no time. */
const TRANSITION_MS = 1000;
const COVERED_PAUSE_MS = 50;
const DRAG_STEPS = 5;

const isPoint = (aim: Aim): aim is Point => typeof aim === "object" && "x" in aim;

/** One look, out through the frames that the element is in. The link is that of the frame that gave the answer. */
async function aimOnce(element: Element, validate: boolean | undefined): Promise<[Aim, FrameLink]> {
  let link = linkOf(element);
  let aim = await link.call("aim", link.idOf(element), validate);
  while (link.owner && aim && isPoint(aim)) {
    const { owner } = link;
    link = linkOf(owner);
    aim = await link.call("through", link.idOf(owner), aim);
  }
  return [aim ?? "moving", link];
}

/** Where the pointer meets an element, once it stands still and nothing covers it. Undefined if it has no place at all. */
async function pointOn(
  context: Context,
  element: Element,
  timeout: number,
  validate?: boolean,
): Promise<Point | undefined> {
  for (const start = now(); ; ) {
    const [aim, link] = await context.guard(aimOnce(element, validate));
    if (isPoint(aim)) return aim;
    if (aim === "unreachable") return undefined;
    const left = start + (aim === "moving" ? Math.max(timeout, TRANSITION_MS) : timeout) - now();
    if (aim === "moving" && left <= 0)
      throw new ElementError(`${tagOf(element)} does not stand still: an animation moves it.`);
    if (aim === "moving") continue;
    if (left > 0) await context.guard(link.call("nextChange", Math.min(left, COVERED_PAUSE_MS)));
    else {
      // The cover may be newer than the mirror.
      if (!link.mirror?.elementOf(aim.coveredBy)) await context.guard(link.report(0, false));
      const cover = link.mirror?.elementOf(aim.coveredBy);
      throw new ElementError(
        `${tagOf(element)} is covered by ${cover ? tagOf(cover) : "another element"}, which the pointer would meet instead.`,
      );
    }
  }
}

export async function click(context: Context, element: Element, timeout: number, validate: boolean): Promise<void> {
  const point = await pointOn(context, element, timeout, validate);
  const link = linkOf(element);
  // An image button sends where it was clicked. Without a browser that is 0, 0.
  if (point && fieldType(element) !== "image") await context.guard(context.page.mouse.click(point.x, point.y));
  else await context.guard(link.call("click", link.idOf(element)));
}

export async function hover(context: Context, element: Element, timeout: number, steps = 1): Promise<void> {
  const point = await pointOn(context, element, timeout);
  if (!point)
    throw new ElementError(`${tagOf(element)} takes up no room on the screen, so the pointer cannot reach it.`);
  await context.guard(context.page.mouse.move(point.x, point.y, { steps }));
}

export async function drag(context: Context, from: Element, to: Element, timeout: number): Promise<void> {
  const { mouse } = context.page;
  // Before anything is picked up, so that a target which cannot be reached changes nothing.
  await pointOn(context, to, timeout);
  await hover(context, from, timeout);
  await context.guard(mouse.down());
  try {
    await hover(context, to, timeout, DRAG_STEPS);
    // Sortable lists decide where an item goes at the move after the one that entered it, and may have moved it by then.
    await context.guard(linkOf(to).call("nextChange", 0));
  } finally {
    await context.guard(mouse.up());
  }
}

/** Replaces a field's text, in one input event. */
export async function type(context: Context, field: Element, text: string): Promise<void> {
  const link = linkOf(field);
  if (!(await context.guard(link.call("startTyping", link.idOf(field), text)))) return;
  await context.guard(context.page.keyboard.insertText(text));
  await context.guard(link.tell("endTyping", link.idOf(field), [...text].at(-1) as string));
}

export async function press(context: Context, link: FrameLink, { key, modifiers }: Keystroke): Promise<void> {
  const { keyboard } = context.page;
  for (const modifier of modifiers) await context.guard(keyboard.down(modifier));
  try {
    await context.guard(keyboard.press(key));
  } catch (error) {
    // Playwright knows the keys of a US keyboard alone.
    if (!/Unknown key/.test(messageOf(error))) throw error;
    if (await context.guard(link.call("key", "keydown", key))) await context.guard(keyboard.insertText(key));
    await context.guard(link.tell("key", "keyup", key));
  } finally {
    for (const modifier of modifiers.toReversed()) await context.guard(keyboard.up(modifier));
  }
}
