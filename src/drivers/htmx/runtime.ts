import type { Element } from "domhandler";
import type { HtmlDocument } from "../../dom/nodes.ts";
import type { HtmxSettings } from "../../tab/settings.ts";
import type { Scheduler } from "../common/scheduler.ts";
import type { DriverHost } from "../driver.ts";
import type { Bus } from "./bus.ts";
import type { Library } from "./detect.ts";

/** What every part of the htmx driver works with. */
export interface Runtime extends DriverHost {
  readonly document: HtmlDocument;
  readonly settings: HtmxSettings;
  readonly library: Library;
  readonly bus: Bus;
  readonly scheduler: Scheduler;
}

/** One major version of htmx. All that the two do differently is behind this, in `versions/`. */
export interface Version {
  /** Wires up the attributes in and below `root`. */
  process(root: Element): void;
  /** History has moved to another entry of this page load. */
  traversed(previousUrl: URL): void;
}
