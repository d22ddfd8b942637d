import type { HttpClient } from "../net/client/http-client.ts";
import { onDemand } from "../support/lazy.ts";
import type { Page } from "../tab/page.ts";
import type { Settings } from "../tab/settings.ts";
import type { DriverChoice, DriverFactory } from "./driver.ts";
import { handlersDriver } from "./handlers/handlers-driver.ts";
import type { Library } from "./htmx/detect.ts";
import { httpDriver } from "./http/http-driver.ts";
import { hasLiveView } from "./live/detect.ts";

const liveDriver = onDemand(async () => (await import("./live/live-driver.ts")).liveDriver);

const htmxDriver = onDemand(() => import("./htmx/htmx-driver.ts"));
const turboDriver = onDemand(() => import("./turbo/turbo-driver.ts"));
const stylesheetsDriver = onDemand(() => import("./stylesheets/stylesheets-driver.ts"));

/** What a page's scripts are known to hold: a library, or `false` for none. Where that is unknown, the driver goes by its markup. */
export interface Loaded {
  readonly htmx?: Library | false | undefined;
  readonly turbo?: { readonly rails: boolean } | false | undefined;
}

/** The drivers that join the HTTP driver, in the order in which they hear events. Each is loaded when first needed. */
export const driverChoices = ({ htmx, turbo }: Loaded = {}): readonly DriverChoice[] => [
  ({ document }, { live }) => (live && hasLiveView(document) ? liveDriver() : undefined),
  (page, settings, client) =>
    settings.htmx && htmx !== false
      ? htmxDriver().then(({ htmxDriverFor }) => htmxDriverFor(page, settings, client, htmx))
      : undefined,
  (page, settings) =>
    settings.turbo && turbo !== false
      ? turboDriver().then(({ turboDriverFor }) => turboDriverFor(page, settings, turbo))
      : undefined,
  (page, settings, client) =>
    settings.stylesheets
      ? stylesheetsDriver().then(({ stylesheetsDriverFor }) => stylesheetsDriverFor(page, settings, client))
      : undefined,
];

export const DRIVER_CHOICES = driverChoices();

/** All of a page's drivers. `first` hears each event ahead of the others. */
export async function driversFor(
  choices: readonly DriverChoice[],
  page: Page,
  settings: Settings,
  client: HttpClient,
  first = handlersDriver,
): Promise<DriverFactory[]> {
  const chosen = await Promise.all(choices.flatMap((choose) => choose(page, settings, client) ?? []));
  return [first, httpDriver, ...chosen.filter((factory) => factory !== undefined)];
}
