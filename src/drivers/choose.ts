import type { DriverFactory, Settings } from "./driver.ts";
import { HttpDriver } from "./http/http-driver.ts";
import type { Page } from "./page.ts";

export const staticDriver: DriverFactory = (browser, page) => new HttpDriver(browser, page);

/** The driver for a page. */
export async function chooseDriver(_page: Page, _settings: Settings): Promise<DriverFactory> {
  return staticDriver;
}
