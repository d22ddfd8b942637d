import timers from "node:timers";
import { promisify } from "node:util";

// Taken once, at load, so that a test's fake timers do not stop the time-outs.
export const { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate } = timers;

/** Milliseconds on a clock that fake timers leave alone. */
export const now = (): number => process.uptime() * 1000;

/** Node's own timers can be promisified. The fakes of `node:test` cannot, and those of Jest and Vitest have a clock. */
const isReal = (timer: unknown): boolean =>
  typeof timer === "function" && promisify.custom in timer && !("clock" in timer);

/** Whether a test runner has replaced the global timers, which undici needs in order to reuse a connection. */
export const timersAreFaked = (): boolean => !isReal(globalThis.setImmediate) || !isReal(globalThis.setTimeout);

/** Resolves once the event loop has had a turn. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
