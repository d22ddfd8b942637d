import type { Library } from "./libraries/library.ts";
import type { Realm } from "./protocol.ts";

export interface Work {
  /** An action begins: what the page starts from now on holds the step. */
  begin(): void;
  /** Holds the step until the function that it gives is called. `label` completes "waiting for …". */
  hold(label: string): () => void;
  /** Whether what the page starts at this moment is the step's. */
  isFollowing(): boolean;
  /** The running animations of up to this length that may move, show or hide something. */
  animations(milliseconds: number): Animation[];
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

/** Runs in the page. Follows what an action sets off there: short timers, debounces, frames and animations. */
export function createWork({ plain, stepEnd }: Realm, libraries: readonly Library[]): Work {
  const { setTimeout, clearTimeout, setInterval, requestAnimationFrame, cancelAnimationFrame } = window;
  const now = performance.now.bind(performance);
  /** How often the page is asked about what raises no event. */
  const POLL_MS = 20;

  const holds = new Set<{ label: string }>();
  const debounces = new Map<number, () => void>();
  const shortTimers = new Set<number>();
  const frames = new Set<number>();
  const waiters = new Set<() => void>();
  /** The animations that ran before the action, or that it has waited for. */
  const known = new WeakSet<Animation>();
  let isActive = true;
  let hasReacted = false;
  let needsFrame = false;
  let rounds = 0;
  let animationRounds = 0;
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
      setTimeout(resolve, stepEnd.turn);
      schedule(resolve);
    });

  const { scheduler } = window as unknown as { scheduler: { postTask(task: () => void, options: object): void } };
  /** After the tasks that are queued, and those that they queue: React renders in such a chain. */
  const idle = (): Promise<void> => soon((done) => scheduler.postTask(done, { priority: "background" }));
  const frame = (): Promise<void> => soon((done) => requestAnimationFrame(() => done()));

  const isFollowing = (): boolean => isActive && link < Infinity;

  function hold(label: string): () => void {
    const held = { label };
    if (isFollowing()) holds.add(held);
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

  /** The longest timer that counts as a debounce of the event that is being handled. */
  function longestDebounce(): number {
    const { type = "", target } = window.event ?? {};
    const declared = target instanceof Element ? Math.max(...libraries.map((each) => each.delayAt?.(target) ?? 0)) : 0;
    return Math.max(
      /^(input|change|keyup)$/.test(type) ? stepEnd.debounce : 0,
      Math.min(declared, stepEnd.declaredDelay),
    );
  }

  function endTimer(id: number): void {
    debounces.get(id)?.();
    debounces.delete(id);
    if (shortTimers.delete(id)) wake();
  }

  Object.assign(window, {
    setTimeout(callback: TimerHandler, delay?: number, ...args: unknown[]): number {
      if (typeof callback !== "function") return setTimeout(callback, delay);
      const isFollowed = isActive && link < stepEnd.maxLinks;
      const isShort = isFollowed && !(Number(delay) > stepEnd.shortTimer);
      const isDebounce = isFollowed && !isShort && Number(delay) <= longestDebounce();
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
      const isFollowed = isActive && link < stepEnd.maxLinks;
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
  });

  function onReadyState(): void {
    lastHeld = now();
    needsFrame = plain(document).querySelector("script, [autofocus]") !== null;
    wake();
  }
  addEventListener("readystatechange", onReadyState, true);

  function animations(milliseconds = stepEnd.animation): Animation[] {
    return plain(document)
      .getAnimations()
      .filter((animation) => {
        const property = animation instanceof CSSTransition ? animation.transitionProperty : "";
        const length = Number(animation.effect?.getComputedTiming().endTime) / Math.abs(animation.playbackRate);
        // Colours change under the pointer at every click.
        return animation.playState === "running" && length <= milliseconds && !/color|shadow|outline/.test(property);
      });
  }

  function blocker(): string | undefined {
    const [held] = holds;
    const { readyState } = plain(document);
    if (held) return held.label;
    if (readyState === "loading") return "the document to load";
    if (!isActive) return undefined;
    const awaited = libraries.map((library) => library.awaits?.()).find(Boolean);
    if (awaited || now() > lastHeld + stepEnd.grace) return awaited;
    if (readyState !== "complete") return "the load event";
    return libraries.some((library) => library.seemsBusy?.()) ? "a library's reply" : undefined;
  }

  /** Holds the step for the animations that have begun. Gives whether there were any. */
  function followAnimations(): boolean {
    const fresh = animations().filter((animation) => !known.has(animation));
    for (const animation of fresh) {
      known.add(animation);
      const release = hold("an animation");
      // Its listeners run in the next frame. One that a script pauses never finishes.
      const end = (): void => {
        needsFrame = true;
        release();
      };
      animation.finished.then(end, end);
      setTimeout(release, stepEnd.animation + stepEnd.turn);
    }
    return fresh.length > 0;
  }

  async function rest(patience: number): Promise<string | undefined> {
    const deadline = now() + patience;
    for (let isIdle = !isActive; ; ) {
      const label = blocker();
      if (label && now() >= deadline) return label;
      const mayGoOn = isActive && rounds < stepEnd.maxRounds;
      if (label) await pause(Math.min(deadline - now(), POLL_MS));
      else if (!isIdle) await idle();
      else if (mayGoOn && (needsFrame || frames.size > 0)) {
        rounds++;
        needsFrame = false;
        await frame();
      } else if (mayGoOn && shortTimers.size > 0) {
        rounds++;
        const awaited = [...shortTimers];
        const until = now() + stepEnd.grace;
        while (awaited.some((id) => shortTimers.has(id)) && now() < until) await pause(POLL_MS);
      } else if (mayGoOn && animationRounds < stepEnd.maxLinks && followAnimations()) animationRounds++;
      else break;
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
    if (rounds < 2 && plain(document).readyState !== "loading") needsFrame = true;
    wake();
  }

  function begin(): void {
    isActive = true;
    hasReacted = needsFrame = false;
    rounds = animationRounds = 0;
    lastHeld = now();
    for (const animation of animations()) known.add(animation);
  }

  return { begin, hold, isFollowing, animations, stir, rest, giveUp, pause, frame, reacted: () => hasReacted };
}
