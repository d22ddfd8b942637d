/**
 * When a step in a browser is over. It is once all that the step began has ended:
 *
 * 1. its navigations, and the scripts and sheets that they load (`traffic.ts`);
 * 2. the requests that scripts made for it, and the sockets that they opened (`in-page/requests.ts`);
 * 3. its short timers, debounces, frames and finite animations (`in-page/work.ts`);
 * 4. whatever a known library is still doing (`in-page/libraries/`).
 *
 * `settle.ts` asks each of those until none has anything left. Nothing is awaited that need not end: a stream, an
 * interval, a worker, a closed window, or an address in the option `background`. `requestTimeout` bounds the rest.
 *
 * Times are in milliseconds. The page gets this object as JSON.
 */
export const STEP_END = {
  /** A timer this short only defers work, as htmx does to settle a swap. */
  shortTimer: 25,
  /** A timer that typing sets is a debounce up to this length. A longer one is more likely an autosave. */
  debounce: 1000,
  /** Up to this length, a delay that an element declares for a library is waited out, as it is without a browser. */
  declaredDelay: 5000,
  /** A longer animation is something to watch, such as the countdown of a notice, and no change of state. */
  animation: 2000,
  /** A longer chain of timers, frames or animations is a loop. */
  maxLinks: 4,
  /** A page that asks for more frames or timers than this in one step does so without end. */
  maxRounds: 12,
  /** How long images may keep a page from its load event, and a library may say that it is busy while it sends nothing. */
  grace: 2000,
  /** A hidden frame draws nothing and a busy page is never idle, so neither is awaited for longer. */
  turn: 200,
  /** A body that is still coming after this long is an open stream. */
  openStream: 1000,
  /** A client that has lost its connection tries again, or by another transport, within this time. */
  retry: 120,
  /** A live view that stays busy for longer is left to it, as a person would go on. */
  roundTrip: 1000,
  /** A view that messages itself without end must not hold a step. */
  maxRoundTrips: 5,
  /** The browser never reports the end of some scripts. One that the proxy is not serving is over after this long. */
  unreportedScript: 1000,
  /** How long the browser may take to begin what the page has asked for. It may also decline. */
  beginning: 2000,
  /** How long the browser may take to begin a refresh that has no delay. */
  refresh: 1000,
  /** How long one question to the page may wait. Between two, the step learns of failures. */
  slice: 250,
  /** A request's own time-out has the better message, so it gets this head start. */
  margin: 100,
};

export type StepEnd = typeof STEP_END;
