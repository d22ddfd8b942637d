import type { Unshadowed } from "../../support/unshadowed.ts";
import type { TracedStep, View } from "../format.ts";
import type { Elements } from "./elements.ts";
import type { Rebuild } from "./rebuild.ts";

export type Moment = "before" | "after";

export interface PageView {
  readonly element: HTMLElement;
  /** Shows a step's page at the moment that says most. */
  show(step: TracedStep): void;
  turnTo(moment: Moment): void;
}

/** Runs in the viewer. Shows a page in a frame that runs no script, scaled to the room that there is. */
export function createPageView(
  { make }: Elements,
  rebuild: Rebuild,
  plain: Unshadowed,
  onKey: (event: KeyboardEvent) => void,
): PageView {
  const buttons = { before: make("button", "Before"), after: make("button", "After") };
  const address = make("span.address");
  const stage = make("div.stage", make("p.nothing", "The session took no step."));
  const lacks = make("details.lacks");
  const element = make("section.page", make("div.bar", buttons.before, buttons.after, address), stage, lacks);
  lacks.hidden = true;
  let shown: TracedStep | undefined;

  function fit(): void {
    const frame = stage.querySelector("iframe");
    if (!frame) return;
    const scale = Math.min(1, stage.clientWidth / Number(frame.width));
    frame.style.transform = `scale(${scale})`;
    frame.height = String(Math.floor(stage.clientHeight / scale));
    frame.style.left = `${(stage.clientWidth - Number(frame.width) * scale) / 2}px`;
  }

  function outline(targets: readonly Element[]): void {
    for (const { style } of targets as HTMLElement[]) {
      style.setProperty("outline", "3px solid #e6007e", "important");
      style.setProperty("outline-offset", "2px", "important");
      style.setProperty("transition", "none", "important");
    }
    const { top = 0, bottom = 0 } = targets[0]?.getBoundingClientRect() ?? {};
    const isInSight =
      top >= 0 && bottom <= ((targets[0] && plain(targets[0].ownerDocument).defaultView?.innerHeight) ?? 0);
    targets[0]?.scrollIntoView({ block: isInSight ? "nearest" : "center", behavior: "instant" });
  }

  function whyBlank(inner: Document, isCut: boolean): string | undefined {
    const walker = inner.createTreeWalker(inner.documentElement ?? inner.createElement("p"), NodeFilter.SHOW_ELEMENT);
    let isHidden = false;
    for (let node: Node | null = walker.currentNode; node; node = walker.nextNode()) {
      const each = plain(node as Element);
      if (each.closest("head, style")) continue;
      const hasText = [...each.childNodes].some(
        (child) => plain(child).nodeType === Node.TEXT_NODE && child.nodeValue?.trim(),
      );
      if (
        !hasText &&
        !each.shadowRoot &&
        !each.matches("img, svg, iframe, button, select, textarea, input:not([type=hidden])")
      )
        continue;
      if (each.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return undefined;
      isHidden = true;
    }
    if (isHidden)
      return "The page's own styles or attributes hide all that it holds. A script may have been meant to reveal it.";
    if (isCut) return "The page is too large, and the part that is kept shows nothing.";
    return "The page has no text, image or field at this moment. A script may have been meant to fill it.";
  }

  function showView(view: View): void {
    const frame = document.createElement("iframe");
    // Without allow-scripts. The same origin lets the viewer fill it.
    frame.sandbox.add("allow-same-origin");
    frame.title = "The page";
    frame.width = String(view.viewport.width);
    stage.replaceChildren(frame);
    fit();
    const { targets, missing, isCut } = rebuild(frame, view);
    const inner = plain(frame.contentDocument as Document);
    for (const animation of inner.getAnimations())
      if (animation.effect?.getComputedTiming().endTime !== Infinity) animation.finish();
    outline(targets);
    inner.addEventListener("click", (event) => event.preventDefault(), true);
    inner.addEventListener("keydown", onKey);
    const blank = whyBlank(inner, isCut);
    if (blank) stage.append(make("p.nothing.over", blank));
    const undrawn = inner.querySelector("canvas, video, object")
      ? ["What a canvas, a video or an object showed is not kept."]
      : [];
    const gaps = [...missing, ...undrawn];
    const summary =
      gaps.length === 1 ? gaps[0] : `The page may look different here, since ${gaps.length} parts of it are left out.`;
    lacks.hidden = gaps.length === 0;
    lacks.replaceChildren(make("summary", summary), make("ul", ...gaps.map((each) => make("li", each))));
  }

  function turnTo(moment: Moment): void {
    const view = shown?.[moment];
    if (moment === "before" && !view) return;
    for (const [each, button] of Object.entries(buttons)) button.ariaPressed = String(each === moment);
    address.textContent = typeof view === "object" ? view.url : "";
    lacks.hidden = true;
    const say = (why: string): void => stage.replaceChildren(make("p.nothing", why));
    try {
      if (typeof view === "object") showView(view);
      else say(view ?? "The step had not ended when the trace was written.");
    } catch (error) {
      say(`This browser could not rebuild the page: ${error}`);
    }
  }

  buttons.before.onclick = () => turnTo("before");
  buttons.after.onclick = () => turnTo("after");
  new ResizeObserver(fit).observe(stage);

  return {
    element,
    turnTo,
    show(step) {
      shown = step;
      const { before, after, error } = step;
      buttons.before.toggleAttribute("disabled", !before);
      const isStillThere = typeof after === "object" && after.targets.length > 0;
      turnTo(before && !isStillThere && error === undefined ? "before" : "after");
    },
  };
}
