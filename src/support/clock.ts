import timers from "node:timers";

// Taken once, at load, so that a test's fake timers do not stop the time-outs.
export const { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate } = timers;

/** Milliseconds on a clock that fake timers leave alone. */
export const now = (): number => process.uptime() * 1000;

/** Whether a test runner has replaced the global timers, which undici needs in order to reuse a connection. */
export const timersAreFaked = (): boolean =>
  typeof globalThis.setImmediate !== "function" || "clock" in globalThis.setImmediate;

/** Resolves once the event loop has had a turn. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
