import type { ConnectionListener, Library } from "./libraries/library.ts";
import type { Realm } from "./protocol.ts";
import type { Work } from "./work.ts";

/** Runs in the page. Holds a step while a request that it began is out, or a WebSocket connects. */
export function followRequests({ plain, stepEnd, background }: Realm, work: Work, libraries: readonly Library[]): void {
  /** Socket.IO's and Phoenix's long polls need no option. */
  const patterns = [
    /[?&]transport=polling|\/longpoll\b/,
    ...background.map((each) => (typeof each === "string" ? each : new RegExp(...each))),
  ];
  const ENDLESS = /^(text\/event-stream|multipart\/x-mixed-replace|application\/(x-)?ndjson|audio\/|video\/)/;
  const { fetch } = window;
  const labels = new WeakMap<Response, string>();
  const opened = new WeakMap<XMLHttpRequest, [method: string, address: string]>();
  const listeners = new WeakMap<WebSocket, ConnectionListener[]>();

  function absolute(address: unknown): string {
    try {
      return new URL(String(address), plain(document).baseURI).href;
    } catch {
      return String(address);
    }
  }

  const isBackground = (url: string): boolean =>
    patterns.some((pattern) => (typeof pattern === "string" ? url.includes(pattern) : url.search(pattern) >= 0));

  /** The script may read the body piece by piece, or not at all. A copy shows when it has come. */
  function followBody(response: Response, label: string): void {
    const reader = !ENDLESS.test(response.headers.get("content-type") ?? "") && response.clone().body?.getReader();
    if (!reader) return;
    AbortSignal.timeout(stepEnd.openStream).addEventListener("abort", () => void reader.cancel().catch(() => {}));
    const drain = async (): Promise<void> => {
      while (!(await reader.read()).done);
    };
    const release = work.hold(label);
    drain().then(release, release);
  }

  window.fetch = (...args) => {
    const [input, init] = args;
    const request = input instanceof Request ? input : undefined;
    const address = request?.url ?? input;
    const label = `${init?.method ?? request?.method ?? "GET"} ${address}`;
    const answer = fetch.apply(window, args);
    if (!work.isFollowing() || isBackground(absolute(address))) return answer;
    const follow = (response: Response): Response => {
      labels.set(response, label);
      followBody(response, label);
      return response;
    };
    return answer.then(follow).finally(work.hold(label));
  };

  for (const name of ["arrayBuffer", "blob", "formData", "json", "text"] as const) {
    const readBody: () => Promise<unknown> = Response.prototype[name];
    Object.assign(Response.prototype, {
      [name](this: Response): Promise<unknown> {
        const label = labels.get(this);
        return label === undefined ? readBody.call(this) : readBody.call(this).finally(work.hold(label));
      },
    });
  }

  const { open, send } = XMLHttpRequest.prototype;
  Object.assign(XMLHttpRequest.prototype, {
    open(this: XMLHttpRequest, ...args: Parameters<typeof open>): void {
      opened.set(this, [args[0], String(args[1])]);
      open.apply(this, args);
    },
    send(this: XMLHttpRequest, ...args: Parameters<typeof send>): void {
      const [method, address] = opened.get(this) ?? [];
      const url = absolute(address);
      // One that throws, or is synchronous, is over.
      send.apply(this, args);
      if (this.readyState === XMLHttpRequest.DONE) return;
      if (!libraries.some((library) => library.claimsRequest?.(url, this, args[0])) && !isBackground(url))
        this.addEventListener("loadend", work.hold(`${method} ${address}`), { once: true });
    },
  });

  const { send: sendMessage } = WebSocket.prototype;
  WebSocket.prototype.send = function (data) {
    sendMessage.call(this, data);
    for (const listener of listeners.get(this) ?? []) listener.sent(data);
  };

  window.WebSocket = new Proxy(WebSocket, {
    construct(target, args, newTarget) {
      const socket: WebSocket = Reflect.construct(target, args, newTarget);
      const connection = {
        send: (data: string) => sendMessage.call(socket, data),
        deliver: (data: string) => void socket.dispatchEvent(new MessageEvent("message", { data })),
      };
      const own = libraries.flatMap((library) => library.watchSocket?.(socket.url, connection) ?? []);
      listeners.set(socket, own);
      for (const listener of own) {
        socket.addEventListener("open", listener.opened);
        socket.addEventListener("message", ({ data, isTrusted }) => isTrusted && listener.received(data));
        socket.addEventListener("close", listener.closed);
      }
      if (isBackground(socket.url)) return socket;
      const connected = work.hold(`the WebSocket ${socket.url.split("?")[0]} to connect`);
      for (const type of ["open", "close"]) socket.addEventListener(type, connected);
      return socket;
    },
  });
}
