import type { Aim, Point, Realm } from "./protocol.ts";
import type { Reader } from "./reader.ts";
import type { Work } from "./work.ts";

export interface Pointer {
  /** Brings an element into view, waits until it stands still, and finds a point at which the pointer meets it. */
  aim(element: Element): Promise<Aim>;
  /** Whether Tab leads to a field that the pointer cannot meet, in a part of the page that a person is looking at. */
  isLeftToKeyboard(field: Element): boolean;
  /** Where a point inside a frame is on this page. */
  through(frame: Element, inner: Point): Promise<Aim>;
  /** Lets the next press of the mouse through only if it lands on what was last aimed at. */
  guard(): void;
  /** Ends the guard. Gives whether the press missed, and so did nothing. */
  missed(): boolean;
}

/** Runs in the page. Finds where to click. */
export function createPointer({ plain }: Realm, reader: Reader, work: Work): Pointer {
  const INTERACTIVE = "a[href], button, input, select, textarea, label, summary";
  const SPOTS = [0.5, 0.1, 0.9, 0.01, 0.99];
  /** What moves for longer is clicked as it goes. */
  const MOVING_MS = 5000;
  let aimedAt: Element | undefined;
  let guarded: Element | undefined;
  let hasMissed = false;

  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click", "dblclick", "contextmenu"]) {
    addEventListener(
      type,
      (event) => {
        if (!event.isTrusted || !guarded) return;
        if (type === "pointerdown") hasMissed = !event.composedPath().includes(guarded);
        if (!hasMissed) guarded = undefined;
        else {
          event.preventDefault();
          event.stopImmediatePropagation();
        }
      },
      true,
    );
  }

  /** `element` and all that it is drawn in. */
  function pathOf(element: Element | null): Element[] {
    const path: Element[] = [];
    for (let at = element; at; ) {
      path.push(at);
      const { assignedSlot, parentElement, parentNode } = plain(at);
      at = assignedSlot ?? parentElement ?? (parentNode instanceof ShadowRoot ? parentNode.host : null);
    }
    return path;
  }

  function hitAt({ x, y }: Point): Element | null {
    let hit = plain(document).elementFromPoint(x, y);
    for (let inner = hit; inner; ) {
      hit = inner;
      inner = plain(hit).shadowRoot?.elementFromPoint(x, y) ?? null;
      if (inner === hit) break;
    }
    return hit;
  }

  /** Points in the parts of its boxes that are in the viewport, the middle first. */
  function pointsOn(element: Element): Point[] {
    const range = plain(document).createRange();
    range.selectNodeContents(element);
    // An element without a size of its own can be clicked on its content.
    return [...plain(element).getClientRects(), ...[...range.getClientRects()].slice(0, 4)].flatMap((box) => {
      const [left, top] = [Math.max(box.left, 0), Math.max(box.top, 0)];
      const [width, height] = [Math.min(box.right, innerWidth) - left, Math.min(box.bottom, innerHeight) - top];
      if (width < 1 || height < 1) return [];
      return SPOTS.flatMap((down) => SPOTS.map((along) => ({ x: left + width * along, y: top + height * down })));
    });
  }

  function look(element: Element): Aim {
    let onInnerControl: Point | undefined;
    let cover: Element | undefined;
    for (const point of pointsOn(element)) {
      const path = pathOf(hitAt(point));
      const depth = path.indexOf(element);
      if (depth < 0) cover ??= path[0];
      else if (path.slice(0, depth).some((inner) => plain(inner).matches(INTERACTIVE))) onInnerControl ??= point;
      else return point;
    }
    return onInnerControl ?? (cover ? { coveredBy: reader.idOf(cover) } : "unreachable");
  }

  const isPoint = (aim: Aim): aim is Point => typeof aim === "object" && "x" in aim;

  function scrollAndLook(element: Element): Aim {
    let aim = look(element);
    // A bar that stays in place may cover it in one position and not in another.
    for (const block of ["center", "start", "end"] as const) {
      if (isPoint(aim)) break;
      plain(element).scrollIntoView({ block, inline: "center", behavior: "instant" });
      aim = look(element);
    }
    return aim;
  }

  /** Whether an animation that will end moves or fades it. Its own colours may change under the pointer meanwhile. */
  function isMoving(element: Element): boolean {
    const path = pathOf(element);
    return work.animations(MOVING_MS).some((animation) => {
      const { target, pseudoElement } = animation.effect as KeyframeEffect;
      return !pseudoElement && path.includes(target as Element);
    });
  }

  /** A link to skip to the content comes into view with the focus. */
  function lookWithFocus(link: HTMLAnchorElement): Aim {
    const before = reader.focusedElement();
    link.focus();
    const aim = look(link);
    if (isPoint(aim)) return aim;
    link.blur();
    if (before) plain(before as HTMLElement).focus();
    return "unreachable";
  }

  function isLeftToKeyboard(field: Element): boolean {
    // A file input is often put out of sight, beside the button that stands for it.
    const places = (field as HTMLInputElement).type === "file" ? pathOf(field).slice(0, 2) : [field];
    const hits = places.map((place) => {
      const { left, top, width, height } = plain(place).getBoundingClientRect();
      return hitAt({ x: left + width / 2, y: top + height / 2 });
    });
    const own = pathOf(field);
    const isBackdrop = (each: Element): boolean => !own.includes(each) && getComputedStyle(each).position === "fixed";
    const hit = hits.find(Boolean);
    return (field as HTMLElement).tabIndex >= 0 && Boolean(hit) && !pathOf(hit ?? null).some(isBackdrop);
  }

  async function aim(element: Element): Promise<Aim> {
    if (isMoving(element)) {
      await work.frame();
      // A script that waits for the end of the transition gets its turn first.
      if (!isMoving(element)) await work.frame();
      return "moving";
    }
    const labels = [...(plain(element as HTMLInputElement).labels ?? [])];
    let first: Aim | undefined;
    for (const target of [element, ...labels]) {
      const found = scrollAndLook(target);
      first ??= found;
      aimedAt = target;
      if (isPoint(found)) return found;
    }
    // What is clipped away for screen readers alone is not covered: it was never meant for the pointer.
    const { width, height } = plain(element).getBoundingClientRect();
    if (width * height > 1 && first !== "unreachable") return first as Aim;
    return element instanceof HTMLAnchorElement && element.hash ? lookWithFocus(element) : "unreachable";
  }

  async function through(frame: Element, inner: Point): Promise<Aim> {
    const place = (): Point => {
      const { left, top } = frame.getBoundingClientRect();
      const { paddingLeft, paddingTop } = getComputedStyle(frame);
      return {
        x: left + frame.clientLeft + Number.parseFloat(paddingLeft) + inner.x,
        y: top + frame.clientTop + Number.parseFloat(paddingTop) + inner.y,
      };
    };
    if (hitAt(place()) !== frame) {
      frame.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
      if (!hitAt(place())) scrollBy({ top: place().y - innerHeight / 2, behavior: "instant" });
      // The browser routes the pointer to a frame by what it last drew.
      await work.frame();
      await work.frame();
    }
    const hit = hitAt(place());
    return hit === frame ? place() : hit ? { coveredBy: reader.idOf(hit) } : "unreachable";
  }

  return {
    aim,
    isLeftToKeyboard,
    through,
    guard() {
      guarded = aimedAt;
      hasMissed = true;
    },
    missed() {
      const result = guarded !== undefined && hasMissed;
      guarded = undefined;
      return result;
    },
  };
}
