import type { Realm } from "../protocol.ts";
import type { Library } from "./library.ts";

/** Runs in the page. Other libraries set `aria-busy` too, and for longer. */
export const turboLibrary = ({ plain }: Realm): Library => ({
  seemsBusy: () =>
    Object.hasOwn(window, "Turbo") &&
    plain(document).querySelector("html[aria-busy], form[aria-busy], turbo-frame[busy]") !== null,
});
