import type { Element } from "domhandler";
import { setAttribute } from "../../dom/mutate.ts";
import { documentOf } from "../../dom/nodes.ts";
import { descendants } from "../../dom/walk.ts";
import { type Page, resolveUrl } from "../../tab/page.ts";
import type { DriverHost } from "../driver.ts";
import { connectParams } from "./channel/connect.ts";
import { replaceContainer } from "./container.ts";
import { isViewElement } from "./detect.ts";
import { type JsonObject, shownJson } from "./json.ts";
import { logicalClosest, logicalParent } from "./patch/memory.ts";
import { View, type ViewHost } from "./view.ts";

export const isSticky = ({ attribs }: Element): boolean => attribs["data-phx-sticky"] !== undefined;

const isChild = ({ attribs }: Element): boolean => attribs["data-phx-parent-id"] !== undefined;

export interface JoinOptions {
  /** `url` or `redirect`, and `flash`. */
  readonly address?: JsonObject;
  readonly params?: JsonObject;
  /** Runs when the server has accepted the join, before its render is applied. */
  readonly accepted?: (view: View, response: JsonObject) => void;
}

/** Decides what comes of a refused join. Gives false if the refusal asks for nothing. */
export type Refused = (response: JsonObject, address: JsonObject | undefined) => boolean;

/** The views of a page. */
export class Views implements Iterable<View> {
  /** Each with the options of its first join. */
  readonly #views = new Map<View, JoinOptions>();
  readonly #host: ViewHost;
  readonly #page: Page;
  readonly #params: JsonObject;
  readonly #refused: Refused;

  constructor(host: ViewHost, driverHost: DriverHost, refused: Refused) {
    const { page } = driverHost;
    this.#host = host;
    this.#page = page;
    this.#refused = refused;
    const tracked = descendants(page.document).filter(({ attribs }) => attribs["phx-track-static"] !== undefined);
    const assets = tracked.flatMap(({ attribs }) => resolveUrl(page, attribs.src ?? attribs.href ?? "")?.href ?? []);
    this.#params = {
      ...connectParams(driverHost),
      ...(assets.length > 0 && { _track_static: assets }),
      _mount_attempts: 0,
    };
  }

  [Symbol.iterator](): Iterator<View> {
    return this.#views.keys();
  }

  /** The view that the router mounted. A page that only embeds views has none. */
  get main(): View | undefined {
    return [...this].find((view) => view.isMain);
  }

  /** The view that hears an element's events: the nearest around it, else the main one. */
  ownerOf(element: Element): View | undefined {
    const root = logicalClosest(element, isViewElement);
    return root ? this.#at(root) : documentOf(element) && this.main;
  }

  /** Joins the views of the HTTP render that have no parent. */
  joinRoots(): void {
    for (const element of descendants(this.#page.document).filter((each) => isViewElement(each) && !isChild(each))) {
      this.join(element, isSticky(element) ? {} : { address: { url: this.#page.url.href } });
    }
  }

  /** Joins the views among `elements` that `parent` has rendered and that are new. */
  joinWithin(parent: View, elements: readonly Element[]): void {
    for (const element of elements) {
      if (!isViewElement(element) || this.#at(element)) continue;
      if (logicalClosest(logicalParent(element), isViewElement) === parent.element)
        this.join(element, {}, isSticky(element) ? 0 : parent.mounts - 1);
    }
  }

  join(element: Element, options: JoinOptions, mounts = 0): void {
    const view = new View(this.#host, element);
    view.mounts = mounts;
    this.#views.set(view, options);
    this.#join(view, options);
  }

  /** Joins the roots over a new socket. They bring new children. */
  rejoin(): void {
    for (const [view, options] of this.#views) {
      if (view.isLeft) continue;
      if (isChild(view.element)) this.forget(view);
      else if (view.mounts === 0) this.#join(view, options);
      else {
        const [kind] = Object.keys(options.address ?? {});
        const url = view.isMain ? this.#page.url.href : options.address?.url;
        this.#join(view, { params: { ...options.params }, address: kind ? { [kind]: url } : {} });
      }
    }
  }

  /** Leaves all views, for a page that comes over HTTP. */
  unload(): void {
    this.leave(() => true);
    this.#host.socket.unload();
  }

  #join(view: View, { address, params, accepted }: JoinOptions): void {
    const { socket, settler } = this.#host;
    const { element } = view;
    // The official client finds the static tokens of the HTTP render for a root's children, and for none deeper.
    for (const inner of isChild(element) ? descendants(element).filter(isViewElement) : [])
      setAttribute(inner, "data-phx-static", "");
    const { "data-phx-session": session, "data-phx-static": statics } = element.attribs;
    const payload = {
      ...address,
      params: { ...this.#params, _mounts: view.mounts, ...params },
      session,
      static: statics || null,
      sticky: isSticky(element),
    };
    socket.join(view, payload, (reply) => {
      if (!reply) return;
      const { ok, response } = reply;
      if (!ok) {
        // Its parent is navigating away, and the message that says so may come after this one.
        if (response.reason === "parent_redirect") {
          view.leave();
          settler.expectMore();
        } else if (!this.#refused(response, address))
          socket.fail(`${view.name} refused to join: ${shownJson(response)}`);
        return;
      }
      if (accepted) accepted(view, response);
      else if (response.container) view.element = replaceContainer(element, response.container, element.children);
      view.mount(response);
    });
  }

  /** Leaves the views that pass the test, and those that they hold. A sticky view belongs to no other. */
  leave(test: (view: View) => boolean): void {
    const goes = (view: View | undefined): boolean => {
      if (!view) return false;
      const around = isSticky(view.element) ? undefined : logicalClosest(logicalParent(view.element), isViewElement);
      return test(view) || goes(around && this.#at(around));
    };
    for (const view of [...this].filter(goes)) view.leave();
  }

  /** Leaves and forgets the views whose elements are no longer on the page. */
  sweep(): void {
    for (const view of this) if (!documentOf(view.element)) this.forget(view);
  }

  forget(view: View): void {
    view.leave();
    view.closePortals();
    this.#views.delete(view);
  }

  #at(element: Element): View | undefined {
    for (const view of this) if (view.element === element) return view;
    return undefined;
  }
}
