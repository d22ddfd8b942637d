import { clearTimeout, setTimeout } from "./clock.ts";

/** Lets a step sleep until something happens on its page, without polling. */
export class Signal {
  readonly #waiters = new Set<() => void>();

  /** Resolves to true at the next `wake`, or to false when the time is up. `Infinity` needs no timer. */
  wait(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (woken = true): void => {
        clearTimeout(timer);
        this.#waiters.delete(finish);
        resolve(woken);
      };
      // This timer is all that keeps the process alive while a step waits.
      const timer = milliseconds === Infinity ? undefined : setTimeout(finish, Math.ceil(milliseconds), false);
      this.#waiters.add(finish);
    });
  }

  wake(): void {
    for (const waiter of this.#waiters) waiter();
  }
}
