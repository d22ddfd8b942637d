import type { Element } from "domhandler";
import { headerOf, type PageResponse } from "../../../../net/messages.ts";
import { isOnPage, partOf, queryAll } from "../../../common/lookup.ts";
import { requestLine, textOfResponse } from "../../../common/responses.ts";
import { changeUrl, leave } from "../../location.ts";
import { missingTarget } from "../../requests.ts";
import { eventsIn } from "../../triggers.ts";
import { parseOptions } from "./attributes.ts";
import { type Plan, type RequestOptions, requestOptionsOf, resolveTarget } from "./request-options.ts";
import { findElements } from "./selectors.ts";
import { swap } from "./swap.ts";
import type { Four } from "./version.ts";

function raiseFrom(four: Four, text: string | undefined, source: Element): void {
  const { runtime } = four;
  for (const [name, detail] of text === undefined ? [] : eventsIn(text, parseOptions))
    four.emit(detail.target ? findElements(runtime, runtime.document, String(detail.target))[0] : source, name, detail);
}

/** `HX-Location`: a GET whose answer takes the place of the body, unless its options say otherwise. */
function relocate(four: Four, text: string, source: Element, response: PageResponse): void {
  const { document } = four.runtime;
  const parsed = parseOptions(text);
  const {
    path,
    source: from,
    target,
    headers,
    ...fields
  } = parsed.path === undefined ? { path: text } : (parsed as Record<string, string | undefined>);
  const body = partOf(document, "body");
  const [asking] = from ? queryAll(document, from) : [body];
  const found = target ? resolveTarget(four, body, target) : undefined;
  if (!asking || (target && !found))
    throw missingTarget(source, "in HX-Location,", (asking ? target : from) ?? "", requestLine(response));
  const options = requestOptionsOf(four, asking);
  const push = "push" in fields || "replace" in fields ? {} : { push: "true" };
  four.issue({
    ...options,
    ...push,
    ...fields,
    target: found ?? options.target,
    method: "GET",
    action: String(path),
    headers: { ...options.headers, ...Object(headers) },
  });
}

/** What `hx-status:404` and its kin, or the setting `noSwap`, change for a status. */
function forStatus({ attributes }: Four, source: Element, status: number): Partial<Plan> {
  const code = String(status);
  for (const pattern of [code, `${code.slice(0, 2)}x`, `${code[0]}xx`]) {
    if (attributes.config.noSwap.map(String).includes(pattern)) return { swap: "none" };
    const value = attributes.value(source, `hx-status:${pattern}`);
    if (value) return parseOptions(value);
  }
  return {};
}

function changeHistory(four: Four, options: RequestOptions, response: PageResponse): void {
  const { runtime } = four;
  if (!four.attributes.config.history) return;
  runtime.context.historyState = { htmx: true };
  const byHeader = [headerOf(response, "hx-push-url"), headerOf(response, "hx-replace-url")];
  const given = byHeader.some(Boolean) ? byHeader : [options.push, options.replace];
  const isPlainBoost = given.every((value) => value === undefined) && four.boostOf(options.source);
  const [push, replace] = isPlainBoost
    ? ["true"]
    : given.map((value) => (value && String(value) !== "false" ? String(value) : undefined));
  const address = push ?? replace;
  const { pathname, search } = response.request.url;
  if (address)
    changeUrl(
      runtime,
      address === "true" ? pathname + search + (options.anchor ? `#${options.anchor}` : "") : address,
      !push,
    );
}

/** Does what an answer asks for, and then calls `finish`. */
export function respond(four: Four, asked: RequestOptions, response: PageResponse, finish: () => void): void {
  const { runtime } = four;
  const { source } = asked;
  const { status } = response;
  const header = (name: string): string | undefined => headerOf(response, `hx-${name}`) || undefined;
  const detail = { ctx: { response: { status } } };
  const end = (heir = source): void => {
    raiseFrom(four, header("trigger"), heir);
    finish();
  };
  if (response.open) return void four.streams.read(asked, response, response.open, end);
  if (!four.raise(source, "before:response", detail) || !four.raise(source, "after:request", detail)) return void end();
  if (status >= 400) four.raise(source, "response:error", detail);
  const location = header("location");
  if (header("refresh") === "true") leave(runtime);
  else if (header("redirect")) leave(runtime, header("redirect"));
  else if (location) relocate(four, location, source, response);
  else {
    const target = header("retarget") ?? asked.target;
    if (typeof target === "object" && !isOnPage(target, runtime.document)) return void end();
    const options = {
      ...asked,
      target,
      swap: header("reswap") ?? asked.swap,
      select: header("reselect") ?? asked.select,
      ...forStatus(four, source, status),
    };
    if (target === partOf(runtime.document, "body") && options.swap !== "none") runtime.page.shownResponse = response;
    return void swap(four, options, textOfResponse(response), {
      about: requestLine(response),
      before: () => changeHistory(four, options, response),
      after: end,
    });
  }
  end();
}
