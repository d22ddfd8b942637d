import { AsyncResource } from "node:async_hooks";

/** Says whose request a connection carries now. Connections are shared, so the one who opened it may be long gone. */
export interface ContextHolder {
  readonly context: AsyncResource;
}

/** What every `AsyncLocalStorage` holds at this call, to run an app in later. */
export const callersContext = (): AsyncResource => new AsyncResource("passerby");
