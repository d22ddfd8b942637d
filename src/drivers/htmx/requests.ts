// What both versions do around a request.

import type { Element, ParentNode } from "domhandler";
import { tagOf } from "../../dom/describe.ts";
import { setAttribute } from "../../dom/mutate.ts";
import { hasAttribute, isElement } from "../../dom/nodes.ts";
import { closest } from "../../dom/walk.ts";
import { ElementError, ForeignFailure, NavigationError } from "../../errors/errors.ts";
import { quote } from "../../errors/wording.ts";
import { buttonType, fieldType, isCheckable } from "../../forms/controls.ts";
import type { Entry } from "../../forms/entries.ts";
import { isMultiple, optionValue } from "../../forms/options.ts";
import { formOwner } from "../../forms/owner.ts";
import { currentValue, filesOf, isChecked, selectedOptions } from "../../forms/state.ts";
import { brokenRules } from "../../forms/validity.ts";
import { checkedHeaders } from "../../net/header-option.ts";
import type { PageRequest, RequestBody } from "../../net/messages.ts";
import { requestFrom } from "../../tab/page.ts";
import { urlOf } from "../common/content.ts";
import type { Cancel } from "../common/errands.ts";
import type { DomEvent } from "./bus.ts";
import type { Runtime } from "./runtime.ts";

/** Headers that a script may not set. */
const FORBIDDEN =
  /^(accept-(charset|encoding)|connection|content-length|cookie|date|host|origin|referer|te|upgrade|via|user-agent|(proxy|sec)-.*)$/;

/** Milliseconds from `500`, `500ms`, `2s` or `1m`. */
export function millisecondsOf(interval: unknown): number {
  const text = String(interval);
  return (
    (Number.parseFloat(text) || 0) *
    (text.endsWith("ms") ? 1 : text.endsWith("s") ? 1000 : text.endsWith("m") ? 60_000 : 1)
  );
}

export const defaultTrigger = (element: Element): string =>
  element.name === "form"
    ? "submit"
    : /^(input|select|textarea)$/.test(element.name) && !/^(button|submit)$/.test(fieldType(element))
      ? "change"
      : "click";

/** Whether htmx keeps the browser from submitting a form, or following a link, for an event that it hears at `node`. */
export function replacesDefault({ type }: DomEvent, node: ParentNode): boolean {
  if (!isElement(node) || type !== "click") return type === "submit" && isElement(node) && node.name === "form";
  const button = closest(node, (each) => each.name === "button" || fieldType(each) === "submit");
  if (button && formOwner(button) && buttonType(button) === "submit") return true;
  const href = closest(node, ({ name }) => name === "a")?.attribs.href;
  return href !== undefined && !/^#./s.test(href);
}

/** The `value` property, which most elements lack. */
export const valueProperty = (node: ParentNode): string | undefined =>
  isElement(node) && (fieldType(node) !== "" || node.name === "button") ? currentValue(node) : undefined;

/** What a field holds, each value under its name. */
export function entriesOf(field: Element): Entry[] {
  const { name = "" } = field.attribs;
  if (isCheckable(field) && !isChecked(field)) return [];
  if (fieldType(field) === "file") return filesOf(field).map((file) => [name, file]);
  if (field.name === "select" && isMultiple(field))
    return selectedOptions(field).map((option) => [name, optionValue(option)]);
  return [[name, currentValue(field)]];
}

/** A file that is not sent as a part becomes what JavaScript makes of it. */
export const asText = ([name, value]: Entry): [string, string] => [
  name,
  typeof value === "string" ? value : "[object File]",
];

/** Values by name, with a list for a name that comes more than once. */
export function byName(entries: readonly Entry[]): Record<string, unknown> {
  const values = new Map<string, unknown[]>();
  for (const [name, value] of entries)
    values.set(name, [...(values.get(name) ?? []), typeof value === "string" ? value : {}]);
  return Object.fromEntries([...values].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
}

/** Whether htmx's own check lets the request go. It is silent when it does not, so later failures tell. */
export function passesValidation(
  { events, context, page }: Runtime,
  source: Element,
  fields: readonly Element[],
): boolean {
  const invalid = (events.intent ?? context.settings).validate
    ? fields.find((field) => brokenRules(field).length > 0)
    : undefined;
  if (invalid)
    page.caveats.add(
      `htmx sent no request for ${tagOf(source)}, because ${tagOf(invalid)} is invalid (${brokenRules(invalid)[0]}).`,
    );
  return !invalid;
}

/** The visitor's answer to `hx-prompt`. Undefined if they cancel. */
export function answerTo({ events }: Runtime, source: Element, question: string): string | undefined {
  if (!events.confirm()) return undefined;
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
): PageRequest {
  const headers = { ...checkedHeaders(given), ...checkedHeaders(optionHeaders(runtime)) };
  for (const name in headers) if (FORBIDDEN.test(name)) delete headers[name];
  return { ...requestFrom(runtime.page, url), method, headers, body };
}

/** Leaves the page, as an assignment to `location` does. Without an address it is loaded anew. */
export function leave({ context, page }: Runtime, address?: string): void {
  const request = address === undefined ? undefined : { ...requestFrom(page, urlOf(page, address)), automatic: true };
  context.plan(() => (request ? context.navigate(request) : context.reload()));
}

/** What `history.pushState` and `replaceState` do for htmx. */
export function changeUrl({ context, page }: Runtime, address: string, replace: boolean): void {
  const url = urlOf(page, address);
  if (url.origin !== page.url.origin)
    throw new NavigationError(
      `htmx is to put ${url.href} into the history, which a browser refuses for another origin.`,
    );
  context.pushUrl(url, replace);
  context.historyState = { htmx: true };
}

export const isHtmxEntry = ({ context }: Runtime): boolean =>
  (context.historyState as { htmx?: boolean } | undefined)?.htmx === true;
