import { onDemand } from "../support/lazy.ts";
import type { DriverChoice } from "./driver.ts";
import { hasLiveView } from "./live/detect.ts";

const liveDriver = onDemand(async () => (await import("./live/live-driver.ts")).liveDriver);

const htmxDriver = onDemand(() => import("./htmx/htmx-driver.ts"));
const turboDriver = onDemand(() => import("./turbo/turbo-driver.ts"));
const stylesheetsDriver = onDemand(() => import("./stylesheets/stylesheets-driver.ts"));

/** The drivers that join the HTTP driver, in the order in which they hear events. Each is loaded when first needed. */
export const DRIVER_CHOICES: readonly DriverChoice[] = [
  ({ document }, { live }) => (live && hasLiveView(document) ? liveDriver() : undefined),
  (page, settings, client) =>
    settings.htmx ? htmxDriver().then(({ htmxDriverFor }) => htmxDriverFor(page, settings, client)) : undefined,
  (page, settings) =>
    settings.turbo ? turboDriver().then(({ turboDriverFor }) => turboDriverFor(page, settings)) : undefined,
  (page, settings, client) =>
    settings.stylesheets
      ? stylesheetsDriver().then(({ stylesheetsDriverFor }) => stylesheetsDriverFor(page, settings, client))
      : undefined,
];
