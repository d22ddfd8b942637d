import type { Element } from "domhandler";
import { CANCELLED, HANDLED, type Handling } from "../default-actions/listener.ts";
import { tagOf } from "../dom/describe.ts";
import { isHtml } from "../dom/nodes.ts";
import { closest, descendants } from "../dom/walk.ts";
import type { DriverHost } from "../drivers/driver.ts";
import { HandlersDriver } from "../drivers/handlers/handlers-driver.ts";
import { dataMethodSubmission, questionOf } from "../drivers/http/data-method.ts";
import { ScriptNeeded } from "../errors/errors.ts";
import { controlsOf } from "../forms/owner.ts";
import { governorsOf } from "../scripts/governors.ts";
import { usesHtmx } from "../scripts/libraries.ts";
import type { Marking } from "../scripts/marks.ts";
import { describeMarking } from "../scripts/wording.ts";
import { type Outcome, runInline } from "./inline-handler.ts";
import type { Site } from "./survey.ts";

/** Stops an event that a script would hear, before any other driver has acted on it. */
export class HandOverDriver extends HandlersDriver {
  readonly #site: Site;

  constructor(host: DriverHost, site: Site) {
    super(host);
    this.#site = site;
  }

  override onClick(element: Element): Handling | undefined {
    const handling = super.onClick(element);
    if (questionOf(element) || dataMethodSubmission(this.host.page, element)) this.#requireUjs(element);
    // htmx sends the values of the form around it.
    const form = closest(element, usesHtmx) && closest(element, (each) => isHtml(each, "form"));
    if (form) this.#requireOwnValues(form);
    return handling;
  }

  override onSubmit(form: Element): Handling | undefined {
    const handling = super.onSubmit(form);
    if (form.attribs["data-confirm"]) this.#requireUjs(form);
    this.#requireOwnValues(form);
    return handling;
  }

  protected override meet(listeners: readonly Marking[]): Handling | undefined {
    const heeded = this.#site.heeded(listeners);
    const outcome: Outcome = { isCancelled: false, effects: [] };
    const beyond = heeded.find((marking) => !runInline(this.host.events, marking, outcome));
    if (beyond) throw new ScriptNeeded(`A script listens: ${describeMarking(beyond)}`);
    for (const effect of outcome.effects) effect();
    const ignored = listeners.filter((marking) => !heeded.includes(marking));
    if (ignored.length > 0) super.meet(ignored);
    return outcome.isCancelled ? CANCELLED : heeded.length > 0 ? HANDLED : undefined;
  }

  #requireUjs(element: Element): void {
    if (!this.#site.scripts.some(({ hasUjs }) => hasUjs))
      throw new ScriptNeeded(
        `${tagOf(element)} has data-method or data-confirm, and the page loads neither Rails UJS nor phoenix_html`,
      );
  }

  #requireOwnValues(form: Element): void {
    const inside = governorsOf(
      this.host.page,
      [...controlsOf(form), ...descendants(form).filter(({ name }) => name === "template" || name.includes("-"))],
      ["state", "content"],
    );
    const [governor] = this.#site.heeded(inside);
    if (governor) throw new ScriptNeeded(`A script has a say in what the form sends: ${describeMarking(governor)}`);
  }
}
