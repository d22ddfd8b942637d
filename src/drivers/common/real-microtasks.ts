let holders = 0;
let restore: (() => void) | undefined;

const real = (task: () => void): void => void Promise.resolve().then(task);

/**
 * Jest's fake timers stop `queueMicrotask`, which undici needs for a WebSocket's handshake.
 * This lets microtasks run until the function that it gives is called.
 */
export function keepMicrotasksReal(): () => void {
  const current = globalThis.queueMicrotask;
  if ("clock" in current) {
    globalThis.queueMicrotask = real;
    restore = () => {
      if (globalThis.queueMicrotask === real) globalThis.queueMicrotask = current;
    };
  }
  holders++;
  let isHeld = true;
  return () => {
    if (isHeld && --holders === 0) restore?.();
    isHeld = false;
  };
}
