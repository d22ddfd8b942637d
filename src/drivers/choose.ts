import { onDemand } from "../support/lazy.ts";
import type { DriverChoice } from "./driver.ts";
import { hasLiveView } from "./live/detect.ts";

const liveDriver = onDemand(async () => (await import("./live/live-driver.ts")).liveDriver);

/** The drivers that join the HTTP driver, in the order in which they hear events. Each is loaded when first needed. */
export const DRIVER_CHOICES: readonly DriverChoice[] = [
  ({ document }, { live }) => (live && hasLiveView(document) ? liveDriver() : undefined),
];
