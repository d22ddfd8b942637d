import type { Rolldown } from "tsdown";

/** What undici's client reaches only for HTTP/2 or for a body of FormData. Sessions use neither. */
const UNUSED = /[\\/]undici[\\/]lib[\\/](dispatcher[\\/]client-h2|web[\\/]fetch[\\/]body)\.js$/;

/** Keeps those parts, and with them node:http2 and all of fetch, out of the bundle. */
export const withoutUnusedUndici: Rolldown.Plugin = {
  name: "without-unused-undici",
  load: { filter: { id: UNUSED }, handler: () => "module.exports = {};" },
};
