import type { Element } from "domhandler";
import { messageOf } from "../errors/errors.ts";
import type { Secrets } from "../secrets/secrets.ts";
import { now } from "../support/clock.ts";
import type { Download } from "../tab/download.ts";
import type { Tab } from "../tab/tab.ts";
import { Assets } from "./assets.ts";
import { traceFile } from "./file.ts";
import type { TracedStep, Traffic } from "./format.ts";
import { Journal } from "./journal.ts";
import { type Snapshot, Snapshotter } from "./snapshotter.ts";
import { Sources } from "./source.ts";
import { readSecrets, TrafficLog } from "./traffic-log.ts";

/** How a step was called. */
export interface Call {
  /** Asked at the step's end, when it is known what to mask. */
  title(): string;
  readonly stack: string;
}

interface Running {
  readonly nth: number;
  readonly call: Call;
  readonly start: number;
  readonly traffic: Traffic[];
  trafficLeftOut: number;
  targets: readonly Element[];
  before?: Snapshot;
}

/** Of all that a block's function sends by itself. */
const MAX_TRAFFIC = 400;

/** Follows the steps of one tab, and makes a trace of them. */
export class Recorder {
  /** Where the test called the first step. */
  firstPlace: string | undefined;
  readonly #tab: Tab;
  readonly #secrets: Secrets;
  readonly #assets: Assets;
  readonly #snapshotter: Snapshotter;
  readonly #journal: Journal;
  readonly #log = new TrafficLog();
  readonly #sources = new Sources();
  readonly #start = now();
  /** The blocks that are open, and the step in them. */
  readonly #running: Running[] = [];
  #count = 0;
  #download: Download | undefined;

  constructor(tab: Tab, secrets: Secrets) {
    this.#tab = tab;
    this.#secrets = secrets;
    this.#assets = new Assets(tab);
    this.#snapshotter = new Snapshotter(tab.settings, this.#assets);
    this.#journal = new Journal(secrets);
    tab.recordWith(this.#log);
  }

  get isInStep(): boolean {
    return this.#running.length > 0;
  }

  async begin(call: Call): Promise<void> {
    await this.#takeTraffic();
    this.#running.push({ nth: this.#count++, call, start: now(), traffic: [], trafficLeftOut: 0, targets: [] });
  }

  /** The running step has found what it acts on. */
  actsOn(element: Element): void {
    const step = this.#running.at(-1);
    const { page } = this.#tab;
    if (!step || !page || step.targets.includes(element)) return;
    step.targets = [...step.targets, element];
    this.#secrets.readPage();
    step.before = this.#snapshotter.snapshot(page, step.targets);
  }

  /** The running step has found what it checks, or what it has failed on. */
  checks(elements: readonly Element[]): void {
    const step = this.#running.at(-1);
    if (step) step.targets = elements;
  }

  /** Ends the running step. `error` is its message, if it failed. */
  async end(error?: string): Promise<void> {
    const step = this.#running.at(-1) as Running;
    const milliseconds = now() - step.start;
    const after = await this.#snapshot(step.targets);
    await this.#takeTraffic();
    this.#running.pop();
    const { download } = this.#tab;
    const saved =
      download && download !== this.#download
        ? `${download.name} (${download.mimeType}, ${download.content.length} bytes)`
        : undefined;
    this.#download = download;
    this.#journal.keep(step.nth, {
      ...this.#describe(step, this.#running.length),
      milliseconds,
      error,
      before: step.before,
      after,
      download: saved,
    });
  }

  /** The trace so far, as a page. `failure` is why the test failed, if not by a step. */
  async html(title: string, failure: string | undefined): Promise<string> {
    await this.#takeTraffic();
    this.#secrets.read(failure ?? "");
    const masks = this.#secrets.masks();
    const assets = await this.#assets.load(masks);
    this.#journal.remask(masks);
    const running = new Map(this.#running.map((step, depth) => [step.nth, this.#describe(step, depth)]));
    const rest = {
      title: masks.message(title),
      failure: failure && masks.message(failure),
      assets,
      stepsLeftOut: this.#journal.stepsLeftOut,
    };
    return traceFile(`{${this.#journal.toJson(running)},${JSON.stringify(rest).slice(1)}`);
  }

  #describe({ call, start, traffic, trafficLeftOut }: Running, depth: number): Omit<TracedStep, "before" | "after"> {
    const title = call.title();
    const source = this.#sources.linesOf(call.stack, title);
    this.firstPlace ??= source.at(-1)?.place;
    return { title, depth, start: start - this.#start, source, traffic, trafficLeftOut };
  }

  /** What comes between two steps waits for the second. */
  async #takeTraffic(): Promise<void> {
    const step = this.#running.at(-1);
    if (!step) return;
    const { traffic, leftOut } = await this.#log.take();
    for (const each of traffic) readSecrets(each, this.#secrets);
    step.trafficLeftOut += leftOut + step.traffic.splice(0, step.traffic.push(...traffic) - MAX_TRAFFIC).length;
  }

  async #snapshot(targets: readonly Element[]): Promise<Snapshot | string> {
    const tab = this.#tab;
    // A page that no longer answers is shown as it last was.
    const scripted = tab.page && (await tab.browser?.scriptedStyles().catch(() => undefined));
    if (scripted) this.#snapshotter.restyle(scripted);
    try {
      return this.#snapshotter.snapshot(tab.requirePage(), targets);
    } catch (error) {
      return messageOf(error);
    }
  }
}
