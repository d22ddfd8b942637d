export interface Work {
  /** An action begins: what the page starts from now on holds the step. */
  begin(): void;
  /** Holds the step until the function that it gives is called. `label` completes "waiting for …". */
  hold(label: string): () => void;
  /** Something has happened that the page may answer in its next frame. */
  stir(): void;
  /** Waits until the page is at rest, or for about `patience` ms. Gives what it is still waiting for. */
  rest(patience: number): Promise<string | undefined>;
  /** Stops waiting for what has not ended. */
  giveUp(): void;
  /** Resolves when something has happened, or after this time. */
  pause(milliseconds: number): Promise<void>;
  frame(): Promise<void>;
  /** Whether the page has changed or sent anything since `begin`. */
  reacted(): boolean;
}

/** Runs in the page. Follows what an action sets off there: requests, short timers, debounces and frames. */
export function createWork(): Work {
  const { setTimeout, clearTimeout, setInterval, requestAnimationFrame, cancelAnimationFrame, fetch } = window;
  const now = performance.now.bind(performance);
  /** A timer this short only defers work, as htmx does to settle a swap. */
  const SHORT_MS = 25;
  const DEBOUNCE_MS = 1000;
  /** A longer chain of timers or frames is a loop, and an unending one must not hold a step. */
  const MAX_LINKS = 4;
  const MAX_ROUNDS = 12;
  /** How long images may keep a page from its load event, and a library may say that it is busy while it sends nothing. */
  const GRACE_MS = 2000;
  const LONG_POLL = /[?&]transport=polling|\/longpoll\b/;
  const DEBOUNCED = "[phx-debounce], [hx-trigger*='delay:'], [data-hx-trigger*='delay:']";
  const BUSY = "[data-phx-ref-loading], [data-phx-ref], .htmx-swapping, .htmx-settling";
  const BUSY_TURBO = "html[aria-busy], form[aria-busy], turbo-frame[busy]";

  const holds = new Set<{ label: string }>();
  const debounces = new Map<number, () => void>();
  const shortTimers = new Set<number>();
  const frames = new Set<number>();
  const waiters = new Set<() => void>();
  let isActive = true;
  let hasReacted = false;
  let needsFrame = false;
  let rounds = 0;
  let lastHeld = now();
  /** The place of the running callback in its chain. Infinite in one that no step waits for, such as a poll's. */
  let link = 0;

  function wake(): void {
    for (const waiter of waiters) waiter();
  }

  const pause = (milliseconds: number): Promise<void> =>
    new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        waiters.delete(finish);
        resolve();
      };
      const timer = setTimeout(finish, milliseconds);
      waiters.add(finish);
    });

  /** Resolves when `schedule` calls back, or soon in any case: a hidden frame draws nothing, and a busy page is never idle. */
  const soon = (schedule: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      setTimeout(resolve, 200);
      schedule(resolve);
    });

  const { scheduler } = window as { scheduler?: { postTask(task: () => void, options: object): void } };
  /** After the tasks that are queued, and those that they queue: React renders in such a chain. */
  const idle = (): Promise<void> =>
    soon((done) => (scheduler ? scheduler.postTask(done, { priority: "background" }) : setTimeout(done)));
  const frame = (): Promise<void> => soon((done) => requestAnimationFrame(() => done()));

  function hold(label: string): () => void {
    const held = { label };
    if (isActive && link < Infinity) holds.add(held);
    hasReacted = true;
    return () => {
      if (holds.delete(held)) lastHeld = now();
      wake();
    };
  }

  /** `callback`, run at this place in a chain. */
  const linked = (callback: CallableFunction, place: number, onRun?: () => void) =>
    function (this: unknown, ...args: unknown[]): unknown {
      link = place;
      try {
        return Reflect.apply(callback, this, args);
      } finally {
        link = 0;
        onRun?.();
      }
    };

  function isDebouncing(): boolean {
    const { type = "", target } = window.event ?? {};
    return /^(input|change|keyup)$/.test(type) || (target instanceof Element && target.closest(DEBOUNCED) !== null);
  }

  function endTimer(id: number): void {
    debounces.get(id)?.();
    debounces.delete(id);
    if (shortTimers.delete(id)) wake();
  }

  Object.assign(window, {
    setTimeout(callback: TimerHandler, delay?: number, ...args: unknown[]): number {
      if (typeof callback !== "function") return setTimeout(callback, delay);
      const isFollowed = isActive && link < MAX_LINKS;
      const isShort = isFollowed && !(Number(delay) > SHORT_MS);
      const isDebounce = isFollowed && !isShort && Number(delay) <= DEBOUNCE_MS && isDebouncing();
      const id: number = setTimeout(
        linked(callback, isShort || isDebounce ? link + 1 : Infinity, () => endTimer(id)),
        delay,
        ...args,
      );
      if (isShort) shortTimers.add(id);
      if (isDebounce) debounces.set(id, hold("a debounce"));
      return id;
    },
    clearTimeout(id: number): void {
      clearTimeout(id);
      endTimer(id);
    },
    setInterval: (callback: TimerHandler, ...rest: [number]): number =>
      setInterval(typeof callback === "function" ? linked(callback, Infinity) : callback, ...rest),
    requestAnimationFrame(callback: FrameRequestCallback): number {
      if (typeof callback !== "function") return requestAnimationFrame(callback);
      const isFollowed = isActive && link < MAX_LINKS;
      const id: number = requestAnimationFrame(
        linked(callback, isFollowed ? link + 1 : Infinity, () => frames.delete(id)),
      );
      if (isFollowed) frames.add(id);
      return id;
    },
    cancelAnimationFrame(id: number): void {
      cancelAnimationFrame(id);
      frames.delete(id);
    },
    fetch(this: unknown, ...args: Parameters<typeof fetch>): Promise<Response> {
      const [input, init] = args;
      const request = input instanceof Request ? input : undefined;
      const label = `${init?.method ?? request?.method ?? "GET"} ${request?.url ?? input}`;
      const answer = fetch.apply(window, args);
      if (LONG_POLL.test(label) || link === Infinity) return answer;
      return answer.finally(hold(label)).then((response) => {
        labels.set(response, label);
        return response;
      });
    },
  });

  const labels = new WeakMap<Response | XMLHttpRequest, string>();
  for (const name of ["arrayBuffer", "blob", "formData", "json", "text"] as const) {
    const readBody: () => Promise<unknown> = Response.prototype[name];
    Object.assign(Response.prototype, {
      [name](this: Response): Promise<unknown> {
        const label = labels.get(this);
        return label === undefined ? readBody.call(this) : readBody.call(this).finally(hold(label));
      },
    });
  }

  const { open, send } = XMLHttpRequest.prototype;
  Object.assign(XMLHttpRequest.prototype, {
    open(this: XMLHttpRequest, ...args: Parameters<typeof open>): void {
      labels.set(this, `${args[0]} ${args[1]}`);
      open.apply(this, args);
    },
    send(this: XMLHttpRequest, ...args: Parameters<typeof send>): void {
      const label = labels.get(this) ?? "";
      // One that throws, or is synchronous, is over.
      send.apply(this, args);
      if (this.readyState !== XMLHttpRequest.DONE && !LONG_POLL.test(label))
        this.addEventListener("loadend", hold(label), { once: true });
    },
  });

  function onReadyState(): void {
    lastHeld = now();
    needsFrame = document.scripts.length > 0 || document.querySelector("[autofocus]") !== null;
    wake();
  }
  addEventListener("readystatechange", onReadyState, true);

  function blocker(): string | undefined {
    const [held] = holds;
    if (held) return held.label;
    if (document.readyState === "loading") return "the document to load";
    if (!isActive || now() > lastHeld + GRACE_MS) return undefined;
    if (document.readyState !== "complete") return "the load event";
    return document.querySelector("Turbo" in window ? `${BUSY}, ${BUSY_TURBO}` : BUSY)
      ? "a library's reply"
      : undefined;
  }

  async function rest(patience: number): Promise<string | undefined> {
    const deadline = now() + patience;
    for (let isIdle = !isActive; ; ) {
      const label = blocker();
      if (label && now() >= deadline) return label;
      const mayGoOn = isActive && rounds < MAX_ROUNDS;
      if (label) await pause(Math.min(deadline - now(), 100));
      else if (!isIdle) await idle();
      else if (mayGoOn && (needsFrame || frames.size > 0)) {
        rounds++;
        needsFrame = false;
        await frame();
      } else if (mayGoOn && shortTimers.size > 0) {
        rounds++;
        const awaited = [...shortTimers];
        const until = now() + GRACE_MS;
        while (awaited.some((id) => shortTimers.has(id)) && now() < until) await pause(100);
      } else break;
      isIdle = !label && !isIdle;
    }
    giveUp();
    return undefined;
  }

  function giveUp(): void {
    isActive = false;
    for (const pending of [holds, shortTimers, frames]) pending.clear();
  }

  function stir(): void {
    hasReacted = true;
    // A page that changes in every frame would otherwise hold each step for all its rounds.
    if (rounds < 2 && document.readyState !== "loading") needsFrame = true;
    wake();
  }

  function begin(): void {
    isActive = true;
    hasReacted = needsFrame = false;
    rounds = 0;
    lastHeld = now();
  }

  return { begin, hold, stir, rest, giveUp, pause, frame, reacted: () => hasReacted };
}
