import type { HtmlDocument } from "../../dom/nodes.ts";
import type { TurboSettings } from "../../tab/settings.ts";
import type { Scheduler } from "../common/scheduler.ts";
import type { DriverHost } from "../driver.ts";
import type { Drive } from "./drive.ts";
import type { Frames } from "./frames.ts";
import type { Requests } from "./requests.ts";
import type { Streams } from "./streams.ts";

/** What every part of the Turbo driver works with. */
export interface Turbo extends DriverHost {
  readonly document: HtmlDocument;
  readonly settings: Required<TurboSettings>;
  readonly scheduler: Scheduler;
  readonly requests: Requests;
  readonly drive: Drive;
  readonly frames: Frames;
  readonly streams: Streams;
}
