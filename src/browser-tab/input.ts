// What a person does, as the browser's own mouse and keyboard.

import type { Element } from "domhandler";
import { messageOf } from "../errors/errors.ts";
import { fieldType } from "../forms/controls.ts";
import type { Keystroke } from "../tab/keys.ts";
import type { Gesture, Intent } from "../tab/tab.ts";
import type { Context } from "./context.ts";
import { type FrameLink, linkOf } from "./frame-link.ts";
import type { Point } from "./in-page/protocol.ts";
import { pointOn } from "./reach.ts";

/** Past the distance at which browsers and libraries take a press for a drag. */
const PICK_UP_PIXELS = 6;
/** Libraries that drag by pointer events look at the place on a timer, as SortableJS does every 50 ms. */
const LINGER_MS = 70;

const BUTTONS = { dblclick: { clickCount: 2 }, contextmenu: { button: "right" } } as const;

export async function click(context: Context, element: Element, intent: Intent, gesture?: Gesture): Promise<void> {
  // These have no box of their own, though a person can click them.
  const isForced = intent.isForced || element.name === "area" || element.name === "option";
  const point = await pointOn(context, element, { ...intent, isForced }, intent.validate);
  const link = linkOf(element);
  // An image button sends where it was clicked. Without a browser that is 0, 0.
  if (point && (gesture || fieldType(element) !== "image"))
    await context.guard(context.page.mouse.click(point.x, point.y, gesture && BUTTONS[gesture]));
  else await context.guard(link.call("click", link.idOf(element), gesture));
}

const placeOf = async (context: Context, element: Element, timeout: number): Promise<Point> =>
  (await pointOn(context, element, { timeout, isForced: false })) as Point;

export async function hover(context: Context, element: Element, timeout: number): Promise<void> {
  const { x, y } = await placeOf(context, element, timeout);
  await context.guard(context.page.mouse.move(x, y));
}

export async function drag(context: Context, from: Element, to: Element, timeout: number): Promise<void> {
  const { mouse } = context.page;
  const link = linkOf(to);
  /** A list takes no further move while it animates the last. */
  const moveTo = async (x: number, y: number): Promise<void> => {
    await context.guard(mouse.move(x, y));
    await context.guard(link.call("linger", LINGER_MS));
  };
  // Before anything is picked up, so that a target which cannot be reached changes nothing.
  await placeOf(context, to, timeout);
  const start = await placeOf(context, from, timeout);
  await context.guard(mouse.move(start.x, start.y));
  await context.guard(mouse.down());
  try {
    await context.guard(mouse.move(start.x + PICK_UP_PIXELS, start.y, { steps: 2 }));
    await moveTo(start.x, start.y);
    // Straight there, since whatever the pointer passed would shift the target. Lists act on the move after the one that enters.
    const end = await placeOf(context, to, timeout);
    // The exact middle belongs to neither half of an item.
    await moveTo(end.x - 1, end.y - 1);
    await moveTo(end.x, end.y);
  } finally {
    await context.guard(mouse.up());
  }
}

/** Replaces a field's text, in one input event. */
export async function fill(context: Context, field: Element, text: string): Promise<void> {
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

/** A script has a frame's time after each key to move the focus, as it has between a person's keys. */
export async function type(
  context: Context,
  field: Element,
  strokes: readonly Keystroke[],
  validate: boolean,
): Promise<void> {
  const link = linkOf(field);
  await context.guard(link.call("caretToEnd", link.idOf(field), validate));
  for (const [index, stroke] of strokes.entries()) {
    if (index > 0) await context.guard(link.tell("frame"));
    await press(context, link, stroke);
  }
}
