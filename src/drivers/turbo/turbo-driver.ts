import type { Element } from "domhandler";
import { CANCELLED, type Handling } from "../../default-actions/listener.ts";
import { createElement } from "../../dom/create.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { flatClosest } from "../../dom/shadow.ts";
import { closest, descendants, parentElement, withAncestors } from "../../dom/walk.ts";
import { noteIfScriptLink } from "../../scripts/links.ts";
import { scriptsOf } from "../../scripts/page-scripts.ts";
import { type Page, resolveUrl } from "../../tab/page.ts";
import type { Settings, TurboSettings } from "../../tab/settings.ts";
import { partOf } from "../common/lookup.ts";
import { SchedulingDriver } from "../common/scheduling-driver.ts";
import type { Driver, DriverFactory, DriverHost } from "../driver.ts";
import { Drive } from "./drive.ts";
import { actionOf, isFrame, isNavigatable, isVisitable } from "./eligibility.ts";
import { Frames } from "./frames.ts";
import { actionUrlOf, Requests, type Submission, submissionOf } from "./requests.ts";
import type { Turbo } from "./runtime.ts";
import { Sources } from "./sources.ts";
import { Streams } from "./streams.ts";

const LINK_ATTRIBUTES = ["data-turbo-action", "data-turbo-confirm", "data-turbo-frame"];

/** Decides which part of Turbo a click or a submission belongs to. */
class TurboDriver extends SchedulingDriver implements Driver {
  readonly #turbo: Turbo;
  readonly #sources: Sources;

  constructor(host: DriverHost, settings: Required<TurboSettings>) {
    super(host);
    const turbo = Object.assign({ document: host.page.document, settings, scheduler: this.scheduler }, host) as Turbo;
    this.#turbo = Object.assign(turbo, {
      requests: new Requests(turbo),
      drive: new Drive(turbo),
      frames: new Frames(turbo),
      streams: new Streams(turbo),
    });
    this.#sources = new Sources(turbo);
  }

  protected override scan(): void {
    this.#turbo.streams.scan();
    this.#turbo.frames.scan();
    this.#sources.scan();
  }

  start(): void {
    const { context, drive, document, frames } = this.#turbo;
    // Turbo begins with a replaceState(), after which a page that answered a POST is asked for with a GET.
    const { historyState } = context;
    context.historyState = historyState;
    this.scheduler.attempt(() => {
      frames.scan();
      drive.preload(partOf(document, "body"));
    });
  }

  traversed(): void {
    this.#turbo.drive.restore();
  }

  wentToFragment(): void {
    this.#turbo.drive.keepPresentPage();
  }

  onClick(element: Element, isCancelled: boolean): Handling | undefined {
    const turbo = this.#turbo;
    const link = flatClosest(element, (each) => each.name === "a" && hasAttribute(each, "href"));
    const url = link && resolveUrl(turbo.page, link.attribs.href as string);
    if (isCancelled || !url || hasAttribute(link, "download") || (link.attribs.target || "_self") !== "_self")
      return undefined;
    if (hasAttribute(link, "data-turbo-method") || hasAttribute(link, "data-turbo-stream"))
      return this.#submitLink(link, url);
    if (!isNavigatable(turbo, link) || !isVisitable(turbo, url)) return undefined;
    noteIfScriptLink(turbo.page, link, url);
    const owner = turbo.frames.ownerOf(link);
    if (owner) turbo.frames.follow(owner, link, url);
    else turbo.drive.visit({ url, action: actionOf(link) ?? "advance" });
    return CANCELLED;
  }

  onSubmit(form: Element, submitter: Element | undefined, isCancelled: boolean): Handling | undefined {
    const { formmethod, formtarget } = submitter?.attribs ?? {};
    const target = formtarget || form.attribs.target;
    const isIframe = (each: Element): boolean => each.name === "iframe" && each.attribs.name === target;
    const leavesWindow = target && (target === "_blank" || descendants(this.#turbo.document).some(isIframe));
    // The event stops at a form that a stream has put this one in, so Turbo never hears it.
    const isNested = closest(parentElement(form), (each) => each.name === "form" || isFrame(each))?.name === "form";
    if (isCancelled || isNested || leavesWindow || (formmethod || form.attribs.method) === "dialog") return undefined;
    return this.#submit(submissionOf(form, submitter));
  }

  #submit(submission: Submission): Handling | undefined {
    const turbo = this.#turbo;
    const { form, submitter } = submission;
    if (!isVisitable(turbo, actionUrlOf(turbo, submission))) return undefined;
    const owner = turbo.frames.ownerOf(form, submitter);
    if (owner) turbo.frames.submit(owner, submission);
    else if (isNavigatable(turbo, form) && (!submitter || isNavigatable(turbo, submitter)))
      turbo.drive.submit(submission);
    else return undefined;
    return CANCELLED;
  }

  /** Turbo makes a form of such a link, and fields of its query. Any frame around the link may claim it. */
  #submitLink(link: Element, url: URL): Handling | undefined {
    const turbo = this.#turbo;
    const owner = withAncestors(link).find((each) => isFrame(each) && turbo.frames.ownerOf(link, undefined, each));
    if (!owner && !isNavigatable(turbo, link)) return undefined;
    const { "data-turbo-method": method, "data-turbo-stream": stream } = link.attribs;
    const form = createElement("form", {
      ...Object.fromEntries(
        LINK_ATTRIBUTES.flatMap((name) => (link.attribs[name] ? [[name, link.attribs[name]]] : [])),
      ),
      ...(owner && { "data-turbo-frame": turbo.frames.targetOf(owner, link).attribs.id ?? "" }),
      ...(method && { method }),
      ...(stream !== undefined && { "data-turbo-stream": "" }),
      "data-turbo": "true",
      action: Object.assign(new URL(url.href), { search: "" }).href,
    });
    return this.#submit({ form, isOfLink: true, submitter: undefined, entries: [...url.searchParams] });
  }
}

/** The driver for a page that loads Turbo, or a script that it may be bundled in. */
export function turboDriverFor(
  page: Page,
  settings: Settings,
  known: { rails: boolean } | undefined,
): DriverFactory | undefined {
  const { addresses, inline } = scriptsOf(page.document);
  if (!known && addresses.length === 0 && !/\bturbo-frame\b.*\bTurbo\b|\bTurbo\b.*\bturbo-frame\b/s.test(inline)) {
    page.caveats.add("The page loads no script, so it has no Turbo, and its links and forms are the browser's.");
    return undefined;
  }
  const found = {
    drive: !/\bTurbo\.(session\.drive|config\.drive\.enabled)\s*=\s*false/.test(inline),
    rails: /turbo-rails/.test(inline + addresses.join()),
    ignoreScripts: false,
  };
  return (host) => new TurboDriver(host, { ...found, ...known, ...settings.turbo });
}
