import type { Realm } from "../protocol.ts";
import type { Library } from "./library.ts";

/** Runs in the page. */
export const htmxLibrary = ({ plain }: Realm): Library => ({
  seemsBusy: () => plain(document).querySelector(".htmx-swapping, .htmx-settling") !== null,
  delayAt(element) {
    const source = plain(element).closest("[hx-trigger], [data-hx-trigger]");
    const triggers = source
      ? ["hx-trigger", "data-hx-trigger"].map((name) => plain(source).getAttribute(name)).join()
      : "";
    const delays = [...triggers.matchAll(/\b(?:delay|throttle):([\d.]+)(ms|s|m)?/g)];
    return Math.max(
      0,
      ...delays.map(([, amount, unit]) => Number(amount) * (unit === "s" ? 1000 : unit === "m" ? 60_000 : 1)),
    );
  },
});
