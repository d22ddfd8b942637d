import type { Document, Element } from "domhandler";
import { cloneElement } from "../../dom/clone.ts";
import { tagOf } from "../../dom/describe.ts";
import { remove } from "../../dom/mutate.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { parseFromString } from "../../dom/parse.ts";
import { closest, descendants, descendantsWhere, type Test } from "../../dom/walk.ts";
import { NavigationError } from "../../errors/errors.ts";
import { requestFrom, resolveUrl } from "../../tab/page.ts";
import { partOf, withId } from "../common/lookup.ts";
import { fragmentOf, replaceWith } from "../common/placing.ts";
import { requestLine } from "../common/responses.ts";
import type { Cancel } from "../common/scheduler.ts";
import { type Action, actionOf, isFrame, isNavigatable, isVisitable, settingOf } from "./eligibility.ts";
import { PageCache, readyForCache, snapshotOf } from "./page-cache.ts";
import { carryOver, focusFirstAutofocus, mergeHead, morph, trackedIn } from "./render.ts";
import { type Answer, methodOf, type Submission } from "./requests.ts";
import type { Turbo } from "./runtime.ts";

const REFRESH_DEBOUNCE_MS = 150;

export interface Visit {
  readonly url: URL;
  readonly action: Action;
  /** The page that is left is not kept for the way back. */
  readonly isUncached?: boolean;
  /** `"morph"` or `"replace"`, in place of what the page's meta tag says. */
  readonly method?: string | undefined;
}

const isPreloaded: Test = (element) => element.name === "a" && hasAttribute(element, "data-turbo-preload");

/** Turbo Drive: visits, forms outside frames, and the way back through the history. */
export class Drive {
  readonly #turbo: Turbo;
  readonly #cache = new PageCache();
  /** The address of what the page shows. On a return it is no longer that of the tab. */
  #shown: URL;
  /** Where the page goes if an answer cannot be rendered. */
  #lastVisited: URL | undefined;
  #cancel: Cancel | undefined;
  #cancelRefresh: Cancel | undefined;
  /** A visit has not been rendered, as one that a stream answers never is. Turbo follows no refresh meanwhile. */
  #isVisiting = false;

  constructor(turbo: Turbo) {
    this.#turbo = turbo;
    this.#shown = turbo.page.url;
  }

  /** Asks for the page, unless its `answer` has come already. */
  visit(visit: Visit, answer?: Answer): void {
    const turbo = this.#turbo;
    if (!isVisitable(turbo, visit.url)) return void this.#load(visit.url);
    this.#cancel?.();
    this.#lastVisited = visit.url;
    this.#isVisiting = true;
    if (answer) this.#arrive(visit, answer, false);
    else this.#cancel = turbo.requests.get(visit.url, {}, (given) => this.#arrive(visit, given, true));
  }

  submit(submission: Submission): void {
    const turbo = this.#turbo;
    const { form, submitter } = submission;
    const isSafe = methodOf(submission) === "GET";
    this.#cancel?.();
    this.#isVisiting = false;
    this.#cancel = turbo.requests.submit(submission, {}, (answer) => {
      const { response, url, html, isOk, wasRedirected } = answer;
      if (!isSafe && response.status === 200 && !wasRedirected) throw mustRedirect(form, answer);
      if (!html) return noteUnshown(turbo, answer);
      if (isOk) {
        if (!isSafe) this.clearCache();
        const action =
          actionOf(submitter, form) ?? (wasRedirected && url.href === turbo.page.url.href ? "replace" : "advance");
        return this.visit({ url, action, isUncached: !isSafe }, answer);
      }
      const fresh = this.#parse(answer);
      if (response.status >= 500) this.#renderError(fresh);
      else if (this.#canRender(fresh)) this.#render(fresh, this.#morphs(undefined));
      else this.#load(this.#lastVisited ?? turbo.page.url);
      this.clearCache();
    });
  }

  restore(): void {
    const { url } = this.#turbo.page;
    const cached = this.#cache.copyOf(url);
    if (!cached) return void this.visit({ url, action: "restore" });
    this.#cancel?.();
    this.#lastVisited = url;
    this.#turbo.page.shownResponse = undefined;
    const keep = readyForCache(this.#turbo.document);
    if (this.#canRender(cached)) this.#render(cached, false, keep);
    else this.#load(url);
  }

  refresh(requestId: string | undefined, method: string | undefined): void {
    const { scheduler, page, requests } = this.#turbo;
    const { url } = page;
    this.#cancelRefresh?.();
    this.#cancelRefresh = scheduler.after(REFRESH_DEBOUNCE_MS, () => {
      if (!requests.isRecent(requestId) && !this.#isVisiting && url.href === page.url.href)
        this.visit({ url, action: "replace", isUncached: true, method });
    });
  }

  /** A copy of the page as it is now. */
  snapshot(): Document {
    const { document } = this.#turbo;
    return snapshotOf(partOf(document, "head"), cloneElement(partOf(document, "body")));
  }

  /** A frame has navigated in the page's name. `before` is what the way back shows. */
  promote(answer: Answer, before: Document): void {
    const turbo = this.#turbo;
    if (readyForCache(this.#turbo.document)) this.#keep(before);
    const fresh = parseFromString(answer.html ?? "", turbo.context.settings.limits.depth);
    if (!answer.isOk) return void this.#renderError(fresh);
    if (!this.#canRender(fresh)) return;
    mergeHead(turbo, partOf(fresh, "head"), false);
    focusFirstAutofocus(turbo, partOf(turbo.document, "body"));
    this.#rendered();
  }

  keepPresentPage(): void {
    this.#shown = this.#turbo.page.url;
    if (readyForCache(this.#turbo.document)) this.#keep(this.snapshot());
  }

  clearCache(): void {
    this.#cache.clear();
  }

  /** Fetches the links that ask for it. Turbo shows such a page only until the real one has come. */
  preload(root: Element): void {
    const turbo = this.#turbo;
    for (const link of descendantsWhere(turbo.document, isPreloaded).filter((each) =>
      closest(each, (at) => at === root),
    )) {
      const { href = "", "data-turbo-frame": frame } = link.attribs;
      const url = resolveUrl(turbo.page, href);
      const isPlain = !hasAttribute(link, "data-turbo-method") && !hasAttribute(link, "data-turbo-stream");
      const staysInFrame = frame !== "_top" && (withId(turbo.document, frame) ?? closest(link, isFrame));
      if (
        !url ||
        !isPlain ||
        staysInFrame ||
        !isNavigatable(turbo, link) ||
        !isVisitable(turbo, url) ||
        this.#cache.has(url)
      )
        continue;
      turbo.requests.get(url, { "x-sec-purpose": "prefetch" }, ({ isOk, html }) => {
        if (isOk) this.#keep(parseFromString(html ?? "", turbo.context.settings.limits.depth), url);
      });
    }
  }

  /** `isFetched` is whether the visit has asked for the page itself, and not been given a form's answer. */
  #arrive(visit: Visit, answer: Answer, isFetched: boolean): void {
    const { context, page } = this.#turbo;
    const { url, action } = visit;
    if (answer.html === undefined) return void this.#load(url);
    const keep = visit.isUncached ? undefined : readyForCache(this.#turbo.document);
    const final = answer.isOk && isFetched && answer.wasRedirected ? answer.url : url;
    const preview = answer.isOk ? this.#previewFor(visit, isFetched) : undefined;
    const fresh = this.#parse(answer);
    if (answer.isOk && !this.#canRender(preview ?? fresh)) return void this.#load(final);
    const morphs = this.#mayMorph(visit) && (preview !== undefined || this.#isRefresh(visit));
    if (action !== "restore" || final !== url)
      context.pushUrl(final, action !== "advance" || url.href === page.url.href);
    if (preview) this.#render(preview, false, keep);
    if (!answer.isOk) this.#renderError(fresh, keep);
    else if (!preview || this.#canRender(fresh)) this.#render(fresh, morphs, preview ? undefined : keep);
    // The address is the preview's by now, so one with a fragment is not loaded at all.
    else this.#load(final);
  }

  /** What Turbo shows until the answer has come. No step sees it, but its permanent elements stay, and a morph starts from it. */
  #previewFor(visit: Visit, isFetched: boolean): Document | undefined {
    const isShown = visit.action === "replace" ? !this.#isRefresh(visit) : visit.action === "advance";
    // A form's answer is there at once, so only a morph would tell.
    return isShown && (isFetched || this.#mayMorph(visit)) ? this.#cache.previewOf(visit.url) : undefined;
  }

  #isRefresh({ url, action }: Visit): boolean {
    return action === "replace" && url.pathname === this.#shown.pathname;
  }

  #mayMorph({ action, method }: Visit): boolean {
    return action === "replace" && this.#morphs(method);
  }

  #parse({ html = "", response }: Answer): Document {
    const { page, context } = this.#turbo;
    const fresh = parseFromString(html, context.settings.limits.depth);
    page.shownResponse = response;
    return fresh;
  }

  #morphs(method: string | undefined): boolean {
    return (method || settingOf(this.#turbo.document, "refresh-method")) === "morph";
  }

  #canRender(fresh: Document): boolean {
    return (
      settingOf(fresh, "visit-control") !== "reload" &&
      trackedIn(partOf(fresh, "head")) === trackedIn(partOf(this.#turbo.document, "head"))
    );
  }

  /** `head` is what the cache keeps with the old body, if it keeps that. */
  #render(fresh: Document, morphs: boolean, head?: Element): void {
    const turbo = this.#turbo;
    const [old, body] = [partOf(turbo.document, "body"), partOf(fresh, "body")];
    mergeHead(turbo, partOf(fresh, "head"), true);
    for (const element of descendants(body)) if (element.name === "noscript") remove(element);
    if (morphs) morph(turbo, "outer", old, fragmentOf([body]), old);
    else {
      carryOver(old, body);
      replaceWith(old, body);
      focusFirstAutofocus(turbo, body);
    }
    if (head) this.#keep(snapshotOf(head, morphs ? cloneElement(old) : old));
    this.#rendered();
  }

  #renderError(fresh: Document, head?: Element): void {
    const { document } = this.#turbo;
    const old = partOf(document, "body");
    for (const part of ["head", "body"] as const) replaceWith(partOf(document, part), partOf(fresh, part));
    if (head) this.#keep(snapshotOf(head, old));
    this.#rendered();
  }

  #rendered(): void {
    const { page, document } = this.#turbo;
    this.#shown = page.url;
    this.#isVisiting = false;
    page.caveats.clear();
    this.preload(partOf(document, "body"));
  }

  #keep(snapshot: Document, url = this.#shown): void {
    this.#cache.keep(url, snapshot);
  }

  /** Leaves it to the browser. */
  #load(url: URL): void {
    const { context, page } = this.#turbo;
    const request = { ...requestFrom(page, url), automatic: true };
    context.plan(() => context.navigate(request));
  }
}

function mustRedirect(form: Element, { response }: Answer): Error {
  const remedy =
    'Answer with a 303 redirect, with 422 to show the form again, or with a Turbo Stream; or give the form data-turbo="false".';
  return new NavigationError(
    `The server answered ${requestLine(response)}, from ${tagOf(form)}, with 200, which Turbo ignores: form responses must redirect. ${remedy}`,
  );
}

export function noteUnshown({ page }: Turbo, { response }: Answer): void {
  if (response.status >= 400 || response.body.length > 0)
    page.caveats.add(
      `The server answered ${requestLine(response)} with ${response.status} and no HTML, so Turbo shows nothing of it.`,
    );
}
