import type { Document, Element } from "domhandler";
import { cloneElement } from "../../dom/clone.ts";
import { setAttribute } from "../../dom/mutate.ts";
import { hasAttribute, tokens } from "../../dom/nodes.ts";
import { parseFragment, parseFromString } from "../../dom/parse.ts";
import { closest, descendants, descendantsWhere, parentElement } from "../../dom/walk.ts";
import { ElementError } from "../../errors/errors.ts";
import { memoized } from "../../support/objects.ts";
import { isOnPage, partOf, urlOf, withId } from "../common/lookup.ts";
import { place } from "../common/placing.ts";
import { requestLine } from "../common/responses.ts";
import type { Cancel } from "../common/scheduler.ts";
import { noteUnshown } from "./drive.ts";
import { type Action, actionOf, firstAttribute, isFrame, isNavigatable, settingOf } from "./eligibility.ts";
import { carryOver, focusFirstAutofocus, morph } from "./render.ts";
import { type Answer, methodOf, type Submission, whileSubmitting } from "./requests.ts";
import type { Turbo } from "./runtime.ts";

/** What Turbo knows of a frame that is on the page. */
interface FrameState {
  /** Its `src`, `loading` and `disabled` when they were last looked at, since a morph may change them. */
  seen: string;
  src: string | undefined;
  hasLoaded?: boolean;
  cancel?: Cancel | undefined;
  cancelSubmission?: Cancel | undefined;
  stopWatching?: Cancel | undefined;
  /** Its next answer is morphed in. */
  morphs?: boolean;
  /** What its navigations do to the history. */
  action?: Action | undefined;
  /** The page before the navigation that is to become the page's own. */
  before?: Document | undefined;
}

const isLazy = (frame: Element): boolean => frame.attribs.loading?.toLowerCase() === "lazy";

const signatureOf = ({ attribs }: Element): string => JSON.stringify([attribs.src, attribs.loading, attribs.disabled]);

const named = (frame: Element): string => `<turbo-frame id="${frame.attribs.id ?? ""}">`;

/** Turbo Frames: which frame a link or form navigates, and what a frame loads. */
export class Frames {
  readonly #turbo: Turbo;
  readonly #states = new Map<Element, FrameState>();
  #scanned: readonly Element[] | undefined;

  constructor(turbo: Turbo) {
    this.#turbo = turbo;
  }

  /** Does what the frames that have come, gone or changed do by themselves. */
  scan(): void {
    const frames = descendantsWhere(this.#turbo.document, isFrame);
    if (frames === this.#scanned) return;
    this.#scanned = frames;
    for (const [frame, state] of this.#states) {
      if (isOnPage(frame, this.#turbo.document)) continue;
      state.cancel?.();
      this.#states.delete(frame);
    }
    for (const frame of frames) {
      const known = this.#states.get(frame);
      if (known?.seen === signatureOf(frame)) continue;
      if (known && known.src !== frame.attribs.src) setAttribute(frame, "complete", undefined);
      this.#wake(frame);
    }
  }

  /** The frame that answers for a link or form: the one around it, or the one that it names. Undefined if it is the page's. */
  ownerOf(element: Element, submitter?: Element, around = closest(element, isFrame)): Element | undefined {
    const turbo = this.#turbo;
    const isAllowed = isNavigatable(turbo, element) && (!submitter || isNavigatable(turbo, submitter));
    if (!around) {
      const frame = withId(
        turbo.document,
        submitter?.attribs["data-turbo-frame"] || element.attribs["data-turbo-frame"],
      );
      return isAllowed && frame && isFrame(frame) && !hasAttribute(frame, "disabled") ? frame : undefined;
    }
    const name = this.#nameFor(around, element, submitter);
    if (hasAttribute(around, "disabled") || name === "_top") return undefined;
    const frame = this.#frameNamed(around, name);
    return (frame ? !hasAttribute(frame, "disabled") : name !== "_parent" && isAllowed) ? around : undefined;
  }

  /** The frame that gets the answer. */
  targetOf(owner: Element, element: Element, submitter?: Element): Element {
    return this.#frameNamed(owner, this.#nameFor(owner, element, submitter)) ?? owner;
  }

  follow(owner: Element, link: Element, url: URL): void {
    const frame = this.targetOf(owner, link);
    this.#propose(frame, actionOf(link, frame));
    setAttribute(frame, "src", url.href);
    setAttribute(frame, "complete", undefined);
    this.#wake(frame);
  }

  submit(owner: Element, submission: Submission): void {
    const { drive, requests } = this.#turbo;
    const { form, submitter } = submission;
    const state = this.#stateOf(owner);
    state.cancelSubmission?.();
    state.cancelSubmission = requests.submit(
      submission,
      { "turbo-frame": this.targetOf(owner, form, submitter).attribs.id ?? "" },
      (answer) => {
        if (!answer.isOk || methodOf(submission) !== "GET") drive.clearCache();
        // A failure shows where the form is.
        const frame = answer.isOk ? this.targetOf(owner, form, submitter) : owner;
        // Turbo takes its snapshot too early, so the way back may show the button disabled.
        if (answer.isOk)
          whileSubmitting(this.#turbo, submission, () => this.#propose(frame, actionOf(submitter, form, frame)));
        this.#show(frame, answer);
      },
    );
  }

  /** Loads a frame again, for a morph of what is around it. */
  reload(frame: Element): void {
    this.#stateOf(frame).morphs = true;
    setAttribute(frame, "complete", undefined);
    this.#wake(frame);
  }

  #nameFor(owner: Element, element: Element, submitter: Element | undefined): string | undefined {
    return firstAttribute("data-turbo-frame", submitter, element) || owner.attribs.target;
  }

  #frameNamed(owner: Element, name: string | undefined): Element | undefined {
    const element = name === "_parent" ? closest(parentElement(owner), isFrame) : withId(this.#turbo.document, name);
    return element && isFrame(element) ? element : undefined;
  }

  #stateOf(frame: Element): FrameState {
    return memoized(this.#states, frame, () => ({ seen: "", src: undefined }));
  }

  /** Takes note of the frame's attributes, so that the next scan finds no change in them. */
  #note(frame: Element): FrameState {
    return Object.assign(this.#stateOf(frame), { seen: signatureOf(frame), src: frame.attribs.src });
  }

  /** Loads a frame's `src`: at once, or when a lazy one is first seen. */
  #wake(frame: Element): void {
    const state = this.#note(frame);
    if (!frame.attribs.src || hasAttribute(frame, "disabled")) state.cancel?.();
    if (!isLazy(frame) || state.hasLoaded) return void this.#load(frame);
    state.stopWatching ??= this.#turbo.scheduler.watch(frame, () => {
      this.#propose(frame, actionOf(frame));
      this.#load(frame);
    });
  }

  #load(frame: Element): void {
    const { page, requests } = this.#turbo;
    const { id = "", src } = frame.attribs;
    const state = this.#stateOf(frame);
    if (!src || hasAttribute(frame, "disabled") || hasAttribute(frame, "complete")) return;
    state.stopWatching?.();
    state.cancel?.();
    state.hasLoaded = true;
    state.cancel = requests.get(urlOf(page, src), { "turbo-frame": id }, (answer) => this.#show(frame, answer));
  }

  #propose(frame: Element, action: Action | undefined): void {
    const state = this.#stateOf(frame);
    state.action = action;
    if (action) state.before = this.#turbo.drive.snapshot();
  }

  /** `asked` is the answer that was for the frame itself, if this one is for a frame that leads to it. */
  #show(frame: Element, answer: Answer, asked = answer): void {
    const turbo = this.#turbo;
    const { id = "" } = frame.attribs;
    const state = this.#stateOf(frame);
    const { morphs, before, action } = state;
    if (answer === asked && (answer.wasRedirected || (answer.isOk && answer.html !== undefined)))
      setAttribute(frame, "src", answer.url.href);
    this.#note(frame);
    const fresh = answer.html ? parseFromString(answer.html, turbo.context.settings.limits.depth) : undefined;
    const frames = fresh ? descendants(partOf(fresh, "body")).filter(isFrame) : [];
    const content = frames.find(({ attribs }) => attribs.id === id);
    const leading = content
      ? undefined
      : frames.find((each) => each.attribs.src && tokens(each, "recurse").includes(id));
    if (leading) {
      const headers = { "turbo-frame": leading.attribs.id ?? "" };
      state.cancel = turbo.requests.get(urlOf(turbo.page, leading.attribs.src as string), headers, (next) =>
        this.#show(frame, next, asked),
      );
      return;
    }
    state.morphs = false;
    state.before = undefined;
    if (!fresh) return void noteUnshown(turbo, answer);
    if (settingOf(fresh, "visit-control") === "reload")
      return void turbo.drive.visit({ url: answer.url, action: "advance" }, answer);
    setAttribute(frame, "complete", "");
    if (!content) throw this.#missing(frame, answer);
    const { src } = frame.attribs;
    if (
      src &&
      content.attribs.src !== undefined &&
      urlOf(turbo.page, content.attribs.src).href === urlOf(turbo.page, src).href
    ) {
      place(frame, "innerHTML", parseFragment(""));
      throw new ElementError(
        `In the answer to ${requestLine(answer.response)}, ${named(frame)} has that same address as its src, so Turbo empties the frame. Render it there without src.`,
      );
    }
    // The snapshot gets the frame's old content as it is now, in the first element of its id.
    const kept = before && withId(before, id);
    if (kept) place(kept, "innerHTML", cloneElement(frame));
    if (action) turbo.context.pushUrl(urlOf(turbo.page, src ?? ""), action === "replace");
    if (morphs) morph(turbo, "inner", frame, content, frame);
    else {
      carryOver(frame, content);
      place(frame, "innerHTML", content);
    }
    focusFirstAutofocus(turbo, frame);
    turbo.drive.preload(frame);
    if (before && src) turbo.drive.promote(asked, before);
  }

  #missing(frame: Element, { response }: Answer): Error {
    place(frame, "innerHTML", parseFragment('<strong class="turbo-frame-error">Content missing</strong>'));
    const remedy = 'Put the content in a frame of that id, or give the link or form data-turbo-frame="_top".';
    return new ElementError(
      `The answer to ${requestLine(response)} (${response.status}) has no ${named(frame)}, so Turbo shows "Content missing". ${remedy}`,
    );
  }
}
