import type { Page } from "../tab/page.ts";
import type { DriverFactory, Settings } from "./driver.ts";
import { HttpDriver } from "./http/http-driver.ts";
import { hasLiveView } from "./live/detect.ts";

export const staticDriver: DriverFactory = (browser, page) => new HttpDriver(browser, page);

/** The driver for a page. Each but the HTTP driver is loaded when a page first needs it. */
export async function chooseDriver(page: Page, settings: Settings): Promise<DriverFactory> {
  if (settings.live && hasLiveView(page.document)) return (await import("./live/live-driver.ts")).liveDriver;
  return staticDriver;
}
