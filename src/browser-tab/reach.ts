// Whether a person can get at an element, and where.

import type { Element } from "domhandler";
import { tagOf } from "../dom/describe.ts";
import { ElementError } from "../errors/errors.ts";
import { now } from "../support/clock.ts";
import type { Intent } from "../tab/tab.ts";
import type { Context } from "./context.ts";
import { type FrameLink, linkOf } from "./frame-link.ts";
import type { Aim, Obstacle, Point } from "./in-page/protocol.ts";

/** A transition is waited out even by a step that was given no time. */
const TRANSITION_MS = 1000;
const PAUSE_MS = 50;

export type Patience = Pick<Intent, "timeout" | "isForced">;

const isPoint = (aim: Aim): aim is Point => typeof aim === "object" && "x" in aim;

async function refusal(context: Context, element: Element, obstacle: Obstacle, link: FrameLink): Promise<Error> {
  const subject = tagOf(element);
  if (obstacle === "moving") return new ElementError(`${subject} does not stand still: an animation moves it.`);
  if (obstacle === "unreachable")
    return new ElementError(
      `${subject} is off the screen or takes up no room on it, so the pointer cannot reach it. To act on it as a script would, give the step { visible: "any" }.`,
    );
  const id = "coveredBy" in obstacle ? obstacle.coveredBy : obstacle.focusedInstead;
  // It may be newer than the mirror.
  if (id && !link.mirror?.elementOf(id)) await context.guard(link.report(0, false));
  const other = link.mirror?.elementOf(id);
  if ("coveredBy" in obstacle)
    return new ElementError(
      `${subject} is covered by ${other ? tagOf(other) : "another element"}, which the pointer would meet instead.`,
    );
  return new ElementError(
    `${subject} does not keep the focus: a script ${other ? `moves it to ${tagOf(other)}` : "takes it away"}.`,
  );
}

/** Looks until nothing is in the way. Gives undefined, and no error, where a forced step has to do without a person's means. */
async function whenClear<Found extends Point | undefined>(
  context: Context,
  element: Element,
  { timeout, isForced }: Patience,
  look: () => Promise<[Found | Obstacle, FrameLink]>,
): Promise<Found | undefined> {
  for (const start = now(); ; ) {
    const [found, link] = await context.guard(look());
    if (found === undefined || isPoint(found)) return found as Found;
    const left = start + (found === "moving" ? Math.max(timeout, TRANSITION_MS) : timeout) - now();
    if (isForced && (found === "unreachable" || left <= 0)) return undefined;
    if (left <= 0) throw await refusal(context, element, found, link);
    if (found !== "moving") await context.guard(link.call("nextChange", Math.min(left, PAUSE_MS)));
  }
}

/** Where the pointer meets an element, out through the frames that it is in. With `validate`, a click begins. */
export function pointOn(
  context: Context,
  element: Element,
  patience: Patience,
  validate?: boolean,
): Promise<Point | undefined> {
  return whenClear<Point>(context, element, patience, async () => {
    let link = linkOf(element);
    let aim = await link.call("aim", link.idOf(element), validate);
    while (link.owner && aim && isPoint(aim)) {
      const { owner } = link;
      link = linkOf(owner);
      aim = await link.call("through", link.idOf(owner), aim);
    }
    return [aim ?? "moving", link];
  });
}

/** Waits until a person could change a field. With `focuses` it gets the focus, and must keep it. */
export async function reachField(
  context: Context,
  field: Element,
  patience: Patience,
  focuses: boolean,
): Promise<void> {
  if (patience.isForced) return;
  const link = linkOf(field);
  await whenClear<undefined>(context, field, patience, async () => [
    await link.call("reach", link.idOf(field), focuses),
    link,
  ]);
  if (link.owner) await pointOn(context, link.owner, patience);
}
