// The three things that an `on*` attribute may do without a browser: ask, cancel, and submit its own form.

import type { Element } from "domhandler";
import type { PageEvents } from "../default-actions/page-events.ts";
import { submitForm } from "../default-actions/submit-form.ts";
import { isHtml } from "../dom/nodes.ts";
import { closest } from "../dom/walk.ts";
import { isControl } from "../forms/controls.ts";
import { controlsOf, formOwner } from "../forms/owner.ts";
import { evaluate, listed, NotUnderstood, notUnderstood, type Scope } from "../scripts/inline/evaluate.ts";
import type { Marking } from "../scripts/marks.ts";
import { allowsInlineHandlers } from "../tab/content-policy.ts";

/** What a handler has asked for. */
export interface Outcome {
  isCancelled: boolean;
  readonly effects: (() => unknown)[];
}

const EVERYDAY = /^on(click|submit|change|input)$/;

class Handle {
  readonly element: Element;

  constructor(element: Element) {
    this.element = element;
  }
}

function scopeOf(events: PageEvents, { element, attribute }: Marking, outcome: Outcome): Scope {
  const isForm = isHtml(element, "form");
  const owner = isForm ? element : isControl(element) ? formOwner(element) : undefined;
  const handle = (form: Element | undefined): Handle => (form ? new Handle(form) : notUnderstood());
  // A field's name or id hides the member of its form, and in a handler the global too.
  const unhidden = (form: Element | undefined, name: string): string =>
    form && controlsOf(form).some(({ attribs }) => attribs.name === name || attribs.id === name)
      ? notUnderstood()
      : name;
  const later =
    (effect: () => unknown) =>
    (...given: unknown[]): void => {
      if (given.length > 0) notUnderstood();
      outcome.effects.push(effect);
    };
  // In a browser, a question fails a step that cannot answer one.
  const confirm = (question: unknown = ""): boolean =>
    events.intent ? events.confirm(String(question)) : notUnderstood();
  const event = {
    preventDefault(): void {
      outcome.isCancelled = true;
    },
  };
  const globals = { this: new Handle(element), event, confirm, window: { confirm } };

  return {
    name: (name) => (name === "form" && !isForm ? handle(owner) : listed(globals, unhidden(owner, name))),
    member(object, name) {
      if (object === event || object === globals.window) return listed(object as object, name);
      if (!(object instanceof Handle)) return notUnderstood();
      const form = object.element;
      if (!isHtml(form, "form"))
        return name === "form"
          ? handle(owner)
          : listed(
              {
                closest: (selector: unknown) =>
                  selector === "form" ? handle(closest(element, (each) => isHtml(each, "form"))) : notUnderstood(),
              },
              name,
            );
      const submit = later(() => submitForm(events, form, undefined));
      // Within a submit event a browser ignores the request for another.
      const requestSubmit = attribute === "onsubmit" ? notUnderstood : later(() => events.submit(form, undefined));
      return listed({ submit, requestSubmit }, unhidden(form, name));
    },
    assign: notUnderstood,
  };
}

/** Reads a handler, and adds what it asks for to `outcome`. Gives false if it is more than that. */
export function runInline(events: PageEvents, marking: Marking, outcome: Outcome): boolean {
  const { element, attribute } = marking;
  if (!EVERYDAY.test(attribute) || !allowsInlineHandlers(events.page)) return false;
  try {
    const { value, hasReturned } = evaluate(element.attribs[attribute] as string, scopeOf(events, marking, outcome));
    if (hasReturned && value === false) outcome.isCancelled = true;
    return true;
  } catch (error) {
    if (error instanceof NotUnderstood) return false;
    throw error;
  }
}
