// What both versions do around a request.

import type { Element } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { setAttribute } from "../../dom/mutate.ts";
import { hasAttribute } from "../../dom/nodes.ts";
import { ElementError, ForeignFailure } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";
import { brokenRules } from "../../forms/validity.ts";
import { checkedHeaders } from "../../net/header-option.ts";
import type { PageRequest, RequestBody } from "../../net/messages.ts";
import { requestFrom } from "../../tab/page.ts";
import { focusIfAble } from "../common/focus.ts";
import type { Cancel } from "../common/scheduler.ts";
import type { Runtime } from "./runtime.ts";

/** Headers that a script may not set. */
const FORBIDDEN =
  /^(accept-(charset|encoding)|connection|content-length|cookie|date|host|origin|referer|te|upgrade|via|user-agent|(proxy|sec)-.*)$/;

/**
 * Whether htmx's own check lets the request go. It is silent when it does not, so later failures tell. With `reports`, the
 * invalid field gets the focus.
 */
export function passesValidation(
  { events, context, page }: Runtime,
  source: Element,
  fields: readonly Element[],
  reports = false,
): boolean {
  const invalid = (events.intent ?? context.settings).validate
    ? fields.find((field) => brokenRules(field).length > 0)
    : undefined;
  if (invalid)
    page.caveats.add(
      `htmx sent no request for ${tagOf(source)}, because ${tagOf(invalid)} is invalid (${brokenRules(invalid)[0]}).`,
    );
  if (reports) focusIfAble(events, invalid);
  return !invalid;
}

/** The visitor's answer to `hx-prompt`. Undefined if they cancel. */
export function answerTo({ events }: Runtime, source: Element, question: string): string | undefined {
  if (!events.confirm(question)) return undefined;
  if (events.intent?.expectsDialog) return events.intent.prompt ?? "";
  throw new ElementError(
    `${tagOf(source)} asks ${quote(question)} with hx-prompt. To answer, give the step { prompt: "…" }.`,
  );
}

const holders = new WeakMap<Element, number>();

/** Disables elements for as long as a request takes. */
export function disable(elements: readonly Element[]): Cancel {
  for (const element of elements) {
    holders.set(element, (holders.get(element) ?? 0) + 1);
    if (!hasAttribute(element, "disabled")) setAttribute(element, "disabled", "");
  }
  return () => {
    for (const element of elements) {
      holders.set(element, (holders.get(element) as number) - 1);
      if (holders.get(element) === 0) setAttribute(element, "disabled", undefined);
    }
  };
}

export const isHeldDisabled = (element: Element): boolean => Boolean(holders.get(element));

export function missingTarget(source: Element, what: string, selector: string, request: string): Error {
  const remedy = "Correct the selector, or render an element for it.";
  return new ElementError(
    `${tagOf(source)} has no target for ${request}: ${what} ${quote(selector)} matches nothing. ${remedy}`,
  );
}

function optionHeaders({ settings: { headers } }: Runtime): Record<string, string> {
  try {
    return typeof headers === "function" ? headers() : (headers ?? {});
  } catch (error) {
    throw new ForeignFailure(error);
  }
}

/** The request of an element, with the headers of the option `htmx.headers` too. */
export function requestOf(
  runtime: Runtime,
  method: string,
  url: URL,
  given: Record<string, string>,
  body?: RequestBody,
  mayStream = false,
): PageRequest {
  const headers = Object.assign(checkedHeaders(given), checkedHeaders(optionHeaders(runtime)));
  for (const name in headers) if (FORBIDDEN.test(name)) delete headers[name];
  // It has every key, since V8 is slow to copy an object while adding to it.
  const { initiator, referrer, referrerPolicy } = requestFrom(runtime.page, url);
  return { url, method, headers, body, initiator, referrer, referrerPolicy, destination: "empty", mayStream };
}
