import type { Element } from "domhandler";
import { remove } from "../../dom/mutate.ts";
import type { HtmlDocument } from "../../dom/nodes.ts";
import type { ServerEvent } from "../../tab/escape-hatch.ts";
import type { Channel } from "./channel/channel.ts";
import type { Settler } from "./channel/settler.ts";
import type { LiveSocket } from "./channel/socket.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { asArray, asObject, asString, type JsonObject, shownJson } from "./json.ts";
import { applyDiff, type Patched } from "./patch/apply.ts";
import { componentElement, type ViewState } from "./patch/view-state.ts";
import { Rendering } from "./render/rendering.ts";
import { putTitle } from "./title.ts";

/** What a view needs of the page that it is on. */
export interface ViewHost {
  readonly document: HtmlDocument;
  readonly socket: LiveSocket;
  readonly settler: Settler;
  readonly maxDepth: number;
  readonly serverEvents: ServerEvent[];
  patched(view: View, patched: Patched, isJoin: boolean): void;
  /** A patch takes the focus from a field for a moment. */
  blurred(field: Element): void;
  /** Follows the `redirect`, `live_redirect` or `live_patch` of a message, if it has one. */
  follow(message: JsonObject): void;
}

export const NAVIGATIONS: readonly string[] = ["redirect", "live_redirect", "live_patch"];

/** One LiveView process: its channel, its render, and the element that it fills. */
export class View implements Channel {
  readonly topic: string;
  readonly name: string;
  element: Element;
  dialect: Dialect = dialectOf(undefined);
  /** How often it has joined. A child counts the joins of those that it stands in for. */
  mounts = 0;

  readonly #host: ViewHost;
  #viewState: ViewState;
  /** How often the page had come to rest when this side left it. */
  #leftAfter: number | undefined;

  constructor(host: ViewHost, element: Element) {
    this.#host = host;
    this.element = element;
    this.topic = `lv:${element.attribs.id}`;
    this.name = `the live view #${element.attribs.id}`;
    this.#viewState = this.#newViewState(new Map());
  }

  get isLeft(): boolean {
    return this.#leftAfter !== undefined;
  }

  get isMain(): boolean {
    return this.element.attribs["data-phx-main"] !== undefined;
  }

  hasComponent(cid: number): boolean {
    return componentElement(this.#viewState, cid) !== undefined;
  }

  /** Applies the reply to its join. */
  mount(response: JsonObject): void {
    if (this.mounts++ > 0) this.#viewState = this.#newViewState(this.#viewState.portals);
    this.dialect = dialectOf(response.liveview_version);
    this.#host.settler.expectMore();
    this.#update(asObject("a join's render", response.rendered), true);
    this.#host.follow(response);
  }

  onMessage = (event: string, payload: JsonObject): void => {
    if (event === "diff") this.#update(payload, false);
    else if (NAVIGATIONS.includes(event)) this.#host.follow({ [event]: payload });
  };

  /** Sends a message and applies its reply. `then` gets the response, or nothing if the view has gone or refused. */
  push(
    event: string,
    payload: JsonObject,
    about: string,
    then?: (response: JsonObject | undefined) => void,
    beforePatch?: () => void,
  ): void {
    const { socket, settler } = this.#host;
    // What the action that left it still sends is dropped, as in a browser. A later action is told why nothing happens.
    if (!socket.isJoined(this) && this.#leftAfter !== settler.rests) {
      const why = this.isLeft ? "was left for a navigation that gave no new page" : "was closed by the server";
      socket.fail(`${this.name} ${why}, and cannot take ${about}`);
    }
    socket.push(this, {
      event,
      payload,
      about,
      onReply: (reply) => {
        beforePatch?.();
        if (reply?.ok) {
          settler.expectMore();
          if (reply.response.diff) this.#update(asObject("a diff", reply.response.diff), false);
          this.#host.follow(reply.response);
        } else if (reply) {
          socket.complain(`The server refused ${about} of ${this.name}: ${shownJson(reply.response)}.`);
        }
        then?.(reply?.ok ? reply.response : undefined);
      },
    });
  }

  /** As `push`, for work that goes on after the reply. */
  request(event: string, payload: JsonObject, about: string): Promise<JsonObject | undefined> {
    return new Promise((resolve) => this.push(event, payload, about, resolve));
  }

  leave(): void {
    this.#leftAfter ??= this.#host.settler.rests;
    this.#host.socket.leave(this);
  }

  /** Takes what it has teleported off the page. */
  closePortals(): void {
    for (const content of this.#viewState.portals.values()) remove(content);
  }

  #newViewState(portals: ViewState["portals"]): ViewState {
    const { document, maxDepth, blurred } = this.#host;
    return {
      document,
      blurred,
      rendering: new Rendering(maxDepth),
      components: new Map(),
      streamContainers: new Map(),
      portals,
    };
  }

  #update(diff: JsonObject, isJoin: boolean): void {
    const host = this.#host;
    const patched = applyDiff(this.#viewState, this.element, diff, isJoin);
    const title = typeof diff.t === "string" ? diff.t : undefined;
    if (title !== undefined || (isJoin && this.isMain)) putTitle(host.document, title);
    for (const entry of asArray("a diff's events", diff.e ?? [])) {
      const [event, payload] = asArray("an event", entry);
      host.serverEvents.push({ event: asString("an event's name", event), payload });
    }
    if (!patched) return;
    host.patched(this, patched, isJoin);
    if (patched.goneCids.length > 0 && this.dialect.acknowledgesCids) this.#giveUp(patched.goneCids);
  }

  /** Without this the server keeps the components' state, and one that comes back is not fresh. */
  #giveUp(cids: readonly number[]): void {
    const { socket } = this.#host;
    const about = "the removal of components";
    const confirm = (): void => {
      const stillGone = cids.filter((cid) => !this.hasComponent(cid));
      if (stillGone.length === 0) return;
      socket.push(this, {
        event: "cids_destroyed",
        payload: { cids: stillGone },
        about,
        onReply: (reply) => {
          for (const cid of asArray("the destroyed components", reply?.response.cids ?? []))
            this.#viewState.rendering.forget(Number(cid));
        },
      });
    };
    socket.push(this, { event: "cids_will_destroy", payload: { cids }, about, onReply: confirm });
  }
}
