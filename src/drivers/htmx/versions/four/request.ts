import type { Element } from "domhandler";
import { hasAttribute, keyword } from "../../../../dom/nodes.ts";
import { isControl } from "../../../../forms/controls.ts";
import { encodeBody } from "../../../../forms/encode.ts";
import type { Entry } from "../../../../forms/entries.ts";
import { withValue } from "../../../../forms/entries.ts";
import { UTF_8 } from "../../../../net/content/encoding.ts";
import type { PageRequest, RequestBody } from "../../../../net/messages.ts";
import { isOnPage, partOf, urlOf } from "../../../common/lookup.ts";
import { reading } from "../../../common/responses.ts";
import type { Cancel } from "../../../common/scheduler.ts";
import { answerTo, disable, missingTarget, passesValidation, requestOf } from "../../requests.ts";
import { asText, formOf } from "../../values.ts";
import type { RequestOptions } from "./request-options.ts";
import { respond } from "./response.ts";
import { gather } from "./values.ts";
import type { Four } from "./version.ts";

/** The request that an element has in flight, for itself or for those that `hx-sync` to it. */
export interface RequestQueue {
  running?: { readonly strategy: string; abort?: Cancel } | undefined;
  waiting: (() => void)[];
}

function bodyOf(entries: readonly Entry[], encoding: string | undefined): RequestBody {
  if (encoding === "multipart/form-data") return encodeBody(entries, encoding, UTF_8);
  return {
    type: "application/x-www-form-urlencoded;charset=UTF-8",
    bytes: Buffer.from(String(new URLSearchParams(entries.map(asText)))),
  };
}

/** Undefined if validation, a handler or the visitor stops it. */
function build(four: Four, options: RequestOptions): PageRequest | undefined {
  const { attributes, runtime } = four;
  const { source, method, submitter } = options;
  const isQuery = /GET|DELETE/.test(method);
  const form = isQuery && source.name !== "form" ? undefined : formOf(source);
  const gathered = gather(four, source, form, submitter, isQuery);
  const byDefault =
    source.name === "form" &&
    !hasAttribute(source, "novalidate") &&
    !(submitter && hasAttribute(submitter, "formnovalidate"));
  const validates = (attributes.value(source, "hx-validate", false) ?? String(byDefault)) === "true";
  if (validates && !passesValidation(runtime, source, gathered.fields, true)) return undefined;
  let { entries } = gathered;
  for (const [name, value] of Object.entries(attributes.values(source, "hx-vals")))
    entries = withValue(entries, name, String(value));
  for (const [name, value] of Object.entries(options.values ?? {}))
    entries = [...entries.filter(([key]) => key !== name), [name, String(value)]];

  const headers = Object.assign({}, options.headers);
  for (const [name, value] of Object.entries(attributes.values(source, "hx-headers"))) headers[name] = String(value);
  const { extensions } = runtime.library;
  four.checkExtensions(source);
  if (extensions.has("sse")) headers.Accept = `${headers.Accept ?? "text/html"}, text/event-stream`;
  const question = extensions.has("prompt") ? attributes.value(source, "hx-prompt") : undefined;
  const answer = question === undefined ? "" : answerTo(runtime, source, question);
  if (answer === undefined || !four.raise(source, "config:request") || method === "DIALOG") return undefined;
  if (question !== undefined) headers["HX-Prompt"] = encodeURI(answer.toWellFormed());
  if (attributes.isScript(source, "the action", options.action)) return undefined;

  const url = urlOf(runtime.page, options.action);
  for (const [name] of isQuery ? entries : []) url.searchParams.delete(name);
  for (const entry of isQuery ? entries : []) url.searchParams.append(...asText(entry));
  if (url.search === "") url.search = "";
  headers["HX-Request-Type"] =
    options.select || options.target === partOf(runtime.document, "body") ? "full" : "partial";
  const body = isQuery
    ? undefined
    : bodyOf(entries, attributes.value(source, "hx-encoding") ?? (form && keyword(form, "enctype")));
  const request = requestOf(runtime, method, url, headers, body, extensions.has("sse"));
  return options.isStanding ? { ...request, isStanding: true } : request;
}

function queueFor(four: Four, source: Element): [requestQueue: RequestQueue, strategy: string] {
  const sync = four.attributes.value(source, "hx-sync") ?? "";
  const [, selector, strategy = "queue first"] = /^(?:(.*):)?\s*((?:drop|abort|replace|queue).*?)\s*$/s.exec(sync) ?? [
    sync,
    sync.replace(/:[^:]*$/, ""),
  ];
  return [four.queueOf(four.attributes.elements(source, "hx-sync", selector?.trim() ?? "")[0] ?? source), strategy];
}

function send(four: Four, options: RequestOptions, request: PageRequest): void {
  const { attributes, runtime } = four;
  const { source } = options;
  const [requestQueue, strategy] = queueFor(four, source);
  const { running } = requestQueue;
  if (running && strategy !== "replace" && (strategy === "abort" || running.strategy !== "abort")) {
    const again = (): void => send(four, options, request);
    if (strategy === "queue last") requestQueue.waiting = [again];
    else if (strategy === "queue all" || (strategy.startsWith("queue") && requestQueue.waiting.length === 0))
      requestQueue.waiting.push(again);
    return;
  }
  const mine: NonNullable<RequestQueue["running"]> = { strategy };
  if (running) requestQueue.waiting = [];
  const question = attributes.value(source, "hx-confirm");
  const isDeclined =
    question &&
    four.raise(source, "confirm") &&
    !attributes.isScript(source, "hx-confirm", question) &&
    !runtime.events.confirm(question);
  requestQueue.running = mine;
  running?.abort?.();
  const enable = isDeclined
    ? undefined
    : disable(attributes.elements(source, "hx-disable").filter((each) => isControl(each) || each.name === "fieldset"));
  const finish = (): void => {
    four.raise(source, "finally:request");
    enable?.();
    if (requestQueue.running !== mine) return;
    requestQueue.running = undefined;
    requestQueue.waiting.shift()?.();
  };
  if (isDeclined || !four.raise(source, "before:request")) return void finish();
  let isSwapping = false;
  mine.abort = runtime.scheduler.send(request, {
    answered(response) {
      reading(response, () => respond(four, options, response, finish));
      isSwapping = true;
    },
    ended: () => isSwapping || finish(),
  });
}

export function issue(four: Four, options: RequestOptions): void {
  const { source, lostTarget, method, action } = options;
  const request = isOnPage(source, four.runtime.document) ? build(four, options) : undefined;
  if (!request) return;
  // htmx warns, and swaps the answer into the element itself.
  if (lostTarget !== undefined)
    four.runtime.scheduler.fail(missingTarget(source, "its hx-target", lostTarget, `${method} ${action}`));
  send(four, options, request);
}
