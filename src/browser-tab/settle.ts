import type { Element } from "domhandler";
import { validateForm } from "../default-actions/validate.ts";
import { tagOf } from "../dom/describe.ts";
import { setFrameDocument } from "../dom/frames.ts";
import { isHtml } from "../dom/nodes.ts";
import { descendantsWhere, type Test } from "../dom/walk.ts";
import { FormValidationError, LiveError, NavigationError } from "../errors/errors.ts";
import { lines, quote } from "../errors/wording.ts";
import { formOwner } from "../forms/owner.ts";
import { parseUrl } from "../net/urls.ts";
import { now } from "../support/clock.ts";
import { refreshLoop } from "../tab/refresh.ts";
import type { Settings } from "../tab/settings.ts";
import type { Context } from "./context.ts";
import type { FrameLink } from "./frame-link.ts";
import type { Refusal, Report } from "./in-page/protocol.ts";
import { STEP_END } from "./step-end.ts";

const isFrame: Test = (element) => isHtml(element, "iframe");

function refusalError(link: FrameLink, { field: id, message }: Refusal): Error {
  const field = link.mirror?.elementOf(id);
  const form = field && formOwner(field);
  try {
    if (form) validateForm(form);
  } catch (error) {
    return error as Error;
  }
  // A script has set the field's validity, or what was typed is no value at all.
  const subject = `A browser would not submit ${form ? tagOf(form) : "the form"}. To test the server's own checks, pass { validate: false }.`;
  return new FormValidationError(lines(subject, `${field ? tagOf(field) : "A field"} says ${quote(message)}.`));
}

/** If the step is waiting for a request, the option that would let it go on. */
function backgroundHint(awaited: string, base: string): string {
  const address = /^(?:[a-z]+ (?=\S+$)|the WebSocket )(\S+)/i.exec(awaited)?.[1];
  const path = address && parseUrl(address, parseUrl(base))?.pathname;
  return path && path !== "/"
    ? ` If that is not meant to end, as in a long poll, set browser: { background: [${quote(path)}] }.`
    : "";
}

/** What a page said on its way to rest. */
export interface Outcome {
  last: Report | undefined;
  reacted: boolean;
  missed: boolean;
  /** Whether a checkbox or radio button took the click, whatever has become of it since. */
  toggled: boolean;
  /** The name in the `download` attribute of a link that was followed. */
  downloadName: string | undefined;
}

/** Waits for the end of a step, as `step-end.ts` defines it, and keeps the mirrors up to date. */
export class Settler {
  /** Frames are mirrored only once a step has entered one. */
  mirrorsFrames = false;
  /** The next rest also waits for what a live view has already set out to send. */
  catchesUp = false;
  readonly #context: Context;
  readonly #settings: Settings;
  readonly #frames = new WeakMap<Element, FrameLink>();
  readonly #heard: (link: FrameLink, report: Report) => void;
  #links: FrameLink[] = [];
  /** The traffic's counts when the page last reported. */
  #seen = { departures: 0, windows: 0 };

  constructor(context: Context, settings: Settings, heard: (link: FrameLink, report: Report) => void) {
    this.#context = context;
    this.#settings = settings;
    this.#heard = heard;
  }

  /** Waits until nothing is under way, or something has failed. */
  async rest(): Promise<Outcome> {
    const context = this.#context;
    const { traffic, signal } = context;
    const { requestTimeout, limits } = this.#settings;
    const deadline = now() + requestTimeout + STEP_END.margin;
    const outcome: Outcome = {
      last: undefined,
      reacted: false,
      missed: false,
      toggled: false,
      downloadName: undefined,
    };
    const maxNavigations = traffic.navigations + limits.redirects + 1;
    for (let isLast = false; ; ) {
      while (traffic.awaited && !context.hasFailed && !context.ending && now() < deadline)
        await signal.wait(deadline - now());
      const { activity } = traffic;
      // A page answers nothing while its navigation waits for the server.
      const busy = traffic.awaited && !context.hasFailed ? traffic.awaited : await this.#ask(outcome, deadline);
      if (!busy && traffic.activity === activity && !traffic.awaited) return outcome;
      outcome.reacted = true;
      if (traffic.navigations > maxNavigations) {
        context.fail(refreshLoop(context.page.url(), limits.redirects));
      } else if (now() >= deadline) {
        const awaited = traffic.awaited ?? busy ?? "one request after another";
        context.fail(
          new NavigationError(
            `The page did not come to rest within ${requestTimeout} ms (requestTimeout). It is waiting for ${awaited}.${backgroundHint(awaited, context.page.url())}`,
          ),
        );
        isLast = true;
      }
      if (isLast) break;
      // What failed may be about to change the page, so it is asked once more.
      isLast = context.hasFailed;
    }
    traffic.giveUp();
    for (const link of this.#links) link.tell("giveUp").catch(() => {});
    return outcome;
  }

  /** Resolves when any mirrored frame may have changed, and after this time at the latest. */
  async nextChange(milliseconds: number): Promise<void> {
    const { signal } = this.#context;
    // Values that a script sets, and rules that it edits, raise nothing.
    const pause = Math.min(milliseconds, STEP_END.slice);
    const wake = (): void => signal.wake();
    for (const link of this.#links) link.tell("nextChange", pause).then(wake, wake);
    await signal.wait(pause);
  }

  /** Asks each frame to come to rest. Gives what one is still waiting for. */
  async #ask(outcome: Outcome, deadline: number): Promise<string | undefined> {
    const context = this.#context;
    const { top, traffic, signal } = context;
    const seen = this.#seen;
    const links = [top];
    let busy: string | undefined;
    this.#links = links;
    for (const link of links) {
      const patience = Math.max(0, Math.min(STEP_END.slice, deadline - now()));
      const report = await context.guard(link.report(patience, this.catchesUp)).catch((error: unknown) => {
        // A window that closes itself uncovers the one that opened it.
        if (context.ending || !top.frame.page().isClosed()) throw error;
      });
      if (!report) {
        if (link === top || !link.frame.isDetached()) busy ??= "a document to load";
        continue;
      }
      this.#note(link, report, outcome);
      if (link === top) outcome.last = report;
      if (report.asked && link === top) {
        const count = report.asked === "window" ? "windows" : "departures";
        const until = Math.min(now() + STEP_END.beginning, deadline);
        while (
          traffic[count] === seen[count] &&
          !context.ending &&
          (now() < until || (traffic.awaited && now() < deadline))
        )
          await signal.wait(STEP_END.slice);
      }
      busy ??= report.busy ?? (report.asked && "a navigation");
      if (this.mirrorsFrames) links.push(...(await this.#framesIn(link)));
    }
    this.#seen = { departures: traffic.departures, windows: traffic.windows };
    this.catchesUp = false;
    return busy;
  }

  #note(link: FrameLink, report: Report, outcome: Outcome): void {
    const { refusal, live, asked } = report;
    outcome.reacted ||= report.reacted;
    outcome.missed ||= report.missed;
    outcome.toggled ||= report.toggled;
    if (typeof asked === "object") outcome.downloadName = asked.download;
    if (link.owner && link.mirror) setFrameDocument(link.owner, link.mirror.document);
    if (refusal) this.#context.fail(refusalError(link, refusal));
    if (live.fault) this.#context.fail(new LiveError(live.fault));
    this.#heard(link, report);
  }

  async #framesIn(parent: FrameLink): Promise<FrameLink[]> {
    const links: FrameLink[] = [];
    for (const iframe of parent.mirror ? descendantsWhere(parent.mirror.document, isFrame) : []) {
      const known = this.#frames.get(iframe);
      const link = known && !known.frame.isDetached() ? known : await this.#context.guard(parent.enter(iframe));
      // One that loads lazily has no document to ask yet.
      if (!link?.frame.url()) continue;
      this.#frames.set(iframe, link);
      links.push(link);
    }
    return links;
  }
}
