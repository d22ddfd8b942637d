import type { Element } from "domhandler";
import { hasAttribute } from "../../../../dom/nodes.ts";
import { withAncestors } from "../../../../dom/walk.ts";
import { encodeBody } from "../../../../forms/encode.ts";
import type { Entry } from "../../../../forms/entries.ts";
import { UTF_8 } from "../../../../net/content/encoding.ts";
import type { PageRequest, RequestBody } from "../../../../net/messages.ts";
import { isOnPage, partOf, urlOf } from "../../../common/lookup.ts";
import { reading } from "../../../common/responses.ts";
import type { Cancel } from "../../../common/scheduler.ts";
import { answerTo, disable, isHeldDisabled, missingTarget, passesValidation, requestOf } from "../../requests.ts";
import { byName } from "../../values.ts";
import { respond } from "./response.ts";
import { entriesFrom, filtered, gather, overridden, urlEncoded } from "./values.ts";
import type { Two } from "./version.ts";

/** What asks for a request: a trigger, or `HX-Location` with its options. */
export interface RequestOptions {
  readonly source: Element;
  readonly verb: string;
  readonly path: string;
  /** The trigger's `queue`. */
  readonly queue?: string | undefined;
  readonly target?: Element | undefined;
  readonly headers?: Record<string, unknown>;
  readonly values?: Record<string, unknown>;
  readonly swap?: string;
  readonly select?: string;
  readonly selectOOB?: string;
  readonly push?: string | false;
  readonly replace?: string | false;
}

/** The request that an element has in flight, for itself or for those that `hx-sync` to it. */
export interface RequestQueue {
  abort: Cancel | undefined;
  yields: boolean;
  waiting: RequestOptions[];
}

export const VERBS = ["get", "post", "put", "delete", "patch"];

export function targetOf(two: Two, source: Element): Element | undefined {
  if (two.attributes.inherited(source, "hx-target")) return two.attributes.elements(source, "hx-target")[0];
  return two.isBoosted(source) ? partOf(two.runtime.document, "body") : source;
}

/** The headers of an element's request. One that is null is not sent. */
export function headersOf(two: Two, source: Element, target: Element | undefined): Record<string, unknown> {
  const headers = two.attributes.values(source, "hx-headers", {
    "HX-Request": "true",
    "HX-Trigger": source.attribs.id ?? null,
    "HX-Trigger-Name": source.attribs.name ?? null,
    "HX-Target": target?.attribs.id || (target?.attribs["data-id"] ?? null),
    "HX-Current-URL": two.runtime.page.url.href,
  });
  if (two.isBoosted(source)) headers["HX-Boosted"] = "true";
  return headers;
}

export const valsOf = ({ attributes }: Two, source: Element): Record<string, unknown> => ({
  ...attributes.values(source, "hx-vars"),
  ...attributes.values(source, "hx-vals"),
});

/** As XMLHttpRequest takes them: a name that comes twice is joined, and a value beyond Latin-1 is escaped. */
function sendable(headers: Record<string, unknown>): Record<string, string> {
  const sent: Record<string, string> = {};
  for (const key of Object.keys(headers)) {
    const value = headers[key];
    if (value === null) continue;
    const name = key.toLowerCase();
    const text = String(value).trim();
    const isPlain = /^[\t -\xff]*$/.test(text);
    const given = isPlain ? text : encodeURIComponent(String(value).toWellFormed());
    sent[name] = Object.hasOwn(sent, name) ? `${sent[name]}, ${given}` : given;
    if (!isPlain) sent[`${name}-uri-autoencoded`] = "true";
  }
  return sent;
}

function bodyOf(entries: readonly Entry[], type: string | undefined, vals: Record<string, unknown>): RequestBody {
  if (type === undefined) return encodeBody(entries, "multipart/form-data", UTF_8);
  if (type !== "application/json") return { type: "text/plain;charset=UTF-8", bytes: Buffer.from(urlEncoded(entries)) };
  // What hx-vals gives keeps its type.
  const values = Object.entries(byName(entries)).map(([name, value]) => [
    name,
    Object.hasOwn(vals, name) ? vals[name] : value,
  ]);
  return { type, bytes: Buffer.from(JSON.stringify(Object.fromEntries(values))) };
}

/** Undefined if validation stops it. */
function build(
  two: Two,
  options: RequestOptions,
  target: Element,
  prompt: string | undefined,
): PageRequest | undefined {
  const { attributes, runtime } = two;
  const { source, verb, path } = options;
  const isMultipart =
    attributes.inherited(source, "hx-encoding") === "multipart/form-data" ||
    (source.name === "form" && source.attribs.enctype === "multipart/form-data");
  const isJson = attributes.extensions(source).has("json-enc");
  const type = isJson ? "application/json" : isMultipart ? undefined : "application/x-www-form-urlencoded";
  const headers = headersOf(two, source, target);
  if (prompt !== undefined) headers["HX-Prompt"] = prompt;
  if (type && (verb !== "get" || isJson)) headers["Content-Type"] = type;
  Object.assign(headers, options.headers);
  const gathered = gather(attributes, source, verb, two.lastButtonIn(source));
  const vals = valsOf(two, source);
  const given = options.values ? overridden(gathered.entries, entriesFrom(options.values)) : gathered.entries;
  let entries = filtered(overridden(given, entriesFrom(vals)), attributes.inherited(source, "hx-params"));
  if (attributes.config.getCacheBusterParam && verb === "get")
    entries = [...entries, ["org.htmx.cache-buster", target.attribs.id || "true"]];
  const detail = { elt: source, target };
  if (
    !two.raise(source, "htmx:configRequest", detail) ||
    !passesValidation(runtime, source, gathered.checked, attributes.config.reportValidityOfForms)
  )
    return undefined;

  const inUrl = attributes.config.methodsThatUseUrlParams.includes(verb);
  const [address = ""] = (path || runtime.page.url.href).split("#");
  const query = inUrl && entries.length > 0 ? (address.includes("?") ? "&" : "?") + urlEncoded(entries) : "";
  const sent = attributes.values(source, "hx-request").noHeaders ? {} : sendable(headers);
  const body = inUrl || verb.toLowerCase() === "get" ? undefined : bodyOf(entries, type, vals);
  return requestOf(runtime, verb.toUpperCase(), urlOf(runtime.page, address + query), sent, body);
}

/** The queue that a request may use now. Undefined if it is dropped, or has to wait. */
function admit(two: Two, options: RequestOptions): RequestQueue | undefined {
  const { source } = options;
  const [selector, written] =
    two.attributes
      .inherited(source, "hx-sync")
      ?.split(":")
      .map((part) => part.trim()) ?? [];
  const owner = selector === undefined ? source : two.attributes.elements(source, "hx-sync", selector)[0];
  if (!owner)
    throw missingTarget(source, "its hx-sync", selector ?? "", `${options.verb.toUpperCase()} ${options.path}`);
  const strategy = selector === undefined ? "" : written || "drop";
  const requestQueue = two.queueOf(owner);
  if (requestQueue.abort && (strategy === "abort" || (strategy === "drop" && !requestQueue.yields))) return undefined;
  if (strategy === "replace" || requestQueue.yields) requestQueue.abort?.();
  if (!requestQueue.abort) {
    requestQueue.yields = strategy === "abort";
    return requestQueue;
  }
  const queue = strategy.startsWith("queue") ? strategy.split(" ")[1] || "last" : options.queue || "last";
  if (queue === "last") requestQueue.waiting = [options];
  else if (queue === "all" || (queue === "first" && requestQueue.waiting.length === 0))
    requestQueue.waiting.push(options);
  return undefined;
}

/** A form's button may give its request another address and method. */
function withButton(options: RequestOptions, button: Element | undefined): RequestOptions | undefined {
  if (!button) return options;
  const { formaction: path = options.path, formmethod: verb = options.verb } = button.attribs;
  return verb === options.verb || VERBS.includes(verb.toLowerCase()) ? { ...options, path, verb } : undefined;
}

export function issue(two: Two, asked: RequestOptions): void {
  const { runtime, attributes } = two;
  const { source } = asked;
  const options = isOnPage(source, runtime.document) ? withButton(asked, two.lastButtonIn(source)) : undefined;
  if (!options) return;
  const target = options.target ?? targetOf(two, source);
  if (!target)
    throw missingTarget(
      source,
      "its hx-target",
      attributes.inherited(source, "hx-target") ?? "",
      `${options.verb.toUpperCase()} ${options.path}`,
    );
  attributes.checkExtensions(source);
  const detail = { elt: source, target };
  const requestQueue = two.raise(source, "htmx:confirm", detail) ? admit(two, options) : undefined;
  if (!requestQueue) return;
  const question = attributes.inherited(source, "hx-prompt");
  const prompt = question && answerTo(runtime, source, question);
  const warning = attributes.inherited(source, "hx-confirm");
  if ((question && prompt === undefined) || (warning && !runtime.events.confirm(warning))) return;
  const request = build(two, options, target, prompt);
  if (!request || !two.raise(source, "htmx:beforeRequest", detail)) return;

  const disabled = attributes
    .elements(source, "hx-disabled-elt")
    .filter((each) => !hasAttribute(each, "disabled") || isHeldDisabled(each));
  let enable: Cancel | undefined = disable(disabled);
  const release = (): void => {
    enable?.();
    enable = undefined;
  };
  two.raise(source, "htmx:beforeSend", detail);
  requestQueue.abort = runtime.scheduler.send(request, {
    answered: (response) =>
      reading(response, () => {
        const around = withAncestors(source);
        const outcome = respond(two, options, target, response);
        release();
        // If the source has gone, its nearest ancestor that has not hears of the end too.
        const heir = around.find((each) => isOnPage(each, runtime.document)) ?? source;
        for (const element of heir === source ? [source] : [source, heir]) {
          two.raise(element, "htmx:afterRequest", outcome);
          two.raise(element, "htmx:afterOnLoad", outcome);
        }
      }),
    ended() {
      release();
      requestQueue.abort = undefined;
      requestQueue.yields = false;
      const next = requestQueue.waiting.shift();
      if (next) issue(two, next);
    },
  });
}
