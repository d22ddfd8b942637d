import type { Element } from "domhandler";
import type { PageEvents } from "../../../default-actions/page-events.ts";
import { hasAttribute } from "../../../dom/nodes.ts";
import { closest, descendants, withDescendants } from "../../../dom/walk.ts";
import { isViewElement } from "../detect.ts";
import type { Patched } from "../patch/apply.ts";
import { logicalClosest, memoryOf } from "../patch/memory.ts";
import { setStickyClasses } from "../patch/sticky.ts";
import type { View } from "../view.ts";
import { isSticky, type Views } from "../views.ts";
import type { Commands } from "./commands.ts";
import { enterWrap, isFocusWrap } from "./focus.ts";

/** The bindings that run as elements come and go: `phx-mounted`, `phx-connected`, `phx-disconnected` and `phx-remove`. */
export class Lifecycle {
  readonly #events: PageEvents;
  readonly #views: Views;
  readonly #commands: Commands;

  constructor(events: PageEvents, views: Views, commands: Commands) {
    this.#events = events;
    this.#views = views;
    this.#commands = commands;
  }

  /** The page has loaded. What lies outside every view is mounted now. */
  loaded(): void {
    const bound = descendants(this.#events.document).filter((element) => hasAttribute(element, "phx-mounted"));
    this.#commands.inOneFrame(() => {
      for (const element of bound) if (!closest(element, isViewElement)) this.#mount(element, undefined);
    });
  }

  patched(view: View, { added, removed }: Patched, isJoin: boolean): void {
    const isOwn = (element: Element): boolean => logicalClosest(element, isViewElement) === view.element;
    // On a join, what the HTTP render had is as new as the rest.
    const arrived = isJoin ? descendants(this.#events.document) : added;
    if (isJoin || removed.length > 0) this.#views.sweep();
    this.#views.joinWithin(view, arrived);
    if (isJoin) setStickyClasses(view.element, ["phx-connected"], true);
    this.#commands.inOneFrame(() => {
      for (const element of arrived) {
        if ((hasAttribute(element, "phx-mounted") || isFocusWrap(element)) && isOwn(element))
          this.#mount(element, view);
      }
      for (const element of removed) this.#run(element, "phx-remove", "remove", view);
      if (isJoin) this.#runAll(view, "phx-connected");
    });
  }

  /** The socket has been lost for a while. */
  disconnected(): void {
    this.#commands.inOneFrame(() => {
      for (const view of this.#views) if (!view.isLeft) this.#runAll(view, "phx-disconnected");
    });
  }

  /** A view is being navigated away from. */
  leaving(view: View): void {
    const bound = withDescendants(view.element).filter((element) => hasAttribute(element, "phx-remove"));
    this.#commands.inOneFrame(() => {
      for (const element of bound) if (!closest(element, isSticky)) this.#run(element, "phx-remove", "remove", view);
    });
  }

  #mount(element: Element, view: View | undefined): void {
    const memory = memoryOf(element);
    if (memory.mounted) return;
    memory.mounted = true;
    if (isFocusWrap(element)) enterWrap(this.#events, element);
    this.#run(element, "phx-mounted", null, view);
  }

  #runAll(view: View, name: string): void {
    const bound = descendants(view.element).filter((element) => hasAttribute(element, name));
    for (const element of bound) this.#run(element, name, null, this.#views.ownerOf(element));
  }

  #run(source: Element, name: string, type: string | null, view: View | undefined): void {
    const binding = source.attribs[name];
    if (binding) this.#commands.run(binding, { type, source, view });
  }
}
