import type { Element } from "domhandler";
import { tagOf } from "../../../../dom/describe.ts";
import { parseFragment } from "../../../../dom/parse.ts";
import { textOf } from "../../../../dom/read-text.ts";
import { quote } from "../../../../errors/wording.ts";
import { headerOf, type PageResponse } from "../../../../net/messages.ts";
import { remembering } from "../../../../support/objects.ts";
import { isOnPage, partOf, queryAll } from "../../../common/lookup.ts";
import { requestLine, textOfResponse } from "../../../common/responses.ts";
import { leave } from "../../location.ts";
import { missingTarget } from "../../requests.ts";
import { findElements } from "../../selectors.ts";
import { eventsIn } from "../../triggers.ts";
import { readJson, type StatusRule } from "./attributes.ts";
import type { RequestOptions } from "./request.ts";
import { swap, swapSpecOf } from "./swap.ts";
import type { Two } from "./version.ts";

/** Raises the events that a header names. */
function raiseFrom(two: Two, response: PageResponse, header: string, source: Element): void {
  const text = headerOf(response, header);
  if (text === undefined) return;
  const { document } = two.runtime;
  let element: Element | undefined =
    header === "hx-trigger" || isOnPage(source, document) ? source : partOf(document, "body");
  for (const [name, detail] of eventsIn(text, (json) => readJson(json, `the header ${header}`))) {
    // The events after one that names its target go there too.
    if (typeof detail.target === "string") [element] = queryAll(document, detail.target);
    if (!element)
      throw missingTarget(
        source,
        `the target of the event ${quote(name)},`,
        String(detail.target),
        requestLine(response),
      );
    two.raise(element, name, detail);
  }
}

/** `HX-Location`: a GET whose answer takes the place of the body, unless its options say otherwise. */
function relocate(two: Two, text: string, source: Element, response: PageResponse): void {
  const fields = text.startsWith("{") ? readJson(text, "the header hx-location") : { path: text };
  const [target, given] = [fields.target, fields.source].map((selector) => {
    const [found] = typeof selector === "string" ? queryAll(two.runtime.document, selector) : [];
    if (!found && selector) throw missingTarget(source, "in HX-Location,", String(selector), requestLine(response));
    return found;
  });
  two.issue({
    push: "true",
    ...fields,
    path: String(fields.path),
    verb: "get",
    target,
    source: given ?? partOf(two.runtime.document, "body"),
  });
}

/** Where the history goes, and whether that replaces its entry. */
function historyChange(
  { attributes }: Two,
  options: RequestOptions,
  isBoosted: boolean,
  response: PageResponse,
): [address: string, replace: boolean] | undefined {
  const pushed = headerOf(response, "hx-push") ?? headerOf(response, "hx-push-url");
  const byHeader = pushed ?? headerOf(response, "hx-replace-url");
  if (byHeader) return byHeader === "false" ? undefined : [byHeader, pushed === undefined];
  const push = options.push || attributes.inherited(options.source, "hx-push-url");
  const replace = (options.replace || attributes.inherited(options.source, "hx-replace-url"))
    ?.toString()
    .replace(/^false$/, "");
  const given = String(push || replace || isBoosted);
  if (given === "false") return undefined;
  const { pathname, search } = response.request.url;
  const address = given === "true" ? pathname + search : given;
  const anchor = options.path.split("#")[1];
  return [anchor && !address.includes("#") ? `${address}#${anchor}` : address, !push && Boolean(replace)];
}

/** The extension `response-targets`: the target that `hx-target-404` and its kin give a status. */
function targetForStatus({ attributes }: Two, source: Element, status: number): Element | undefined {
  const code = String(status);
  const wild = [code.slice(0, 2), code[0]].flatMap((start) => [`${start}*`, `${start}x`]);
  const names = [
    code,
    ...wild,
    `${code[0]}**`,
    `${code[0]}xx`,
    "*",
    "x",
    "***",
    "xxx",
    ...(status >= 400 ? ["error"] : []),
  ];
  const name = names.map((each) => `hx-target-${each}`).find((each) => attributes.inherited(source, each));
  return name ? attributes.elements(source, name)[0] : undefined;
}

const patternOf = remembering((code) => new RegExp(code));

/** What is done with a response of this status, and where. */
function handlingOf(
  two: Two,
  source: Element,
  given: Element,
  response: PageResponse,
): { rule: StatusRule; target: Element } {
  const { attributes, runtime } = two;
  const { config } = attributes;
  const { status } = response;
  const rule = config.responseHandling.find(({ code = "" }) => patternOf(code).test(String(status))) ?? {};
  const header = headerOf(response, "hx-retarget");
  const selector = header ?? rule.target;
  const target = selector === undefined ? given : findElements(runtime, source, selector, [source])[0];
  if (!target)
    throw missingTarget(
      source,
      header ? "the header HX-Retarget" : "the target",
      selector ?? "",
      requestLine(response),
    );
  if (status === 200 || !attributes.extensions(given).has("response-targets")) return { rule, target };
  const keeps =
    config.responseTargetPrefersExisting || (config.responseTargetPrefersRetargetHeader && header !== undefined);
  const chosen = keeps ? target : targetForStatus(two, source, status);
  return chosen
    ? { rule: { ...rule, swap: true, error: rule.error && !config.responseTargetUnsetsError }, target: chosen }
    : { rule, target };
}

function noteUnshown({ runtime }: Two, source: Element, response: PageResponse): void {
  const text = textOf(parseFragment(textOfResponse(response).slice(0, 10_000), Infinity));
  const answer = `The server answered ${requestLine(response)}, from ${tagOf(source)}, with ${response.status}, which htmx does not show.`;
  runtime.page.caveats.add(`${answer} ${text ? `It begins: ${quote(text)}` : "It is empty."}`);
}

/** Does what an answer asks for. Gives the `detail` of the events that follow. */
export function respond(
  two: Two,
  options: RequestOptions,
  given: Element,
  response: PageResponse,
): Record<string, unknown> {
  const { attributes, runtime } = two;
  const { source } = options;
  const { status } = response;
  const header = (name: string): string | undefined => headerOf(response, name);
  const detail = {
    elt: source,
    target: given,
    xhr: { status },
    successful: undefined as boolean | undefined,
    failed: undefined as boolean | undefined,
  };
  if (!two.raise(source, "htmx:beforeOnLoad", detail)) return detail;
  raiseFrom(two, response, "hx-trigger", source);
  const location = header("hx-location");
  if (location !== undefined) relocate(two, location, source, response);
  else if (header("hx-refresh") === "true") leave(runtime);
  else if (header("hx-redirect") !== undefined) leave(runtime, header("hx-redirect"));
  if (location !== undefined || header("hx-refresh") === "true" || header("hx-redirect") !== undefined) return detail;

  const change = historyChange(two, options, two.isBoosted(source), response);
  const { rule, target } = handlingOf(two, source, given, response);
  if (!two.raise(given, "htmx:beforeSwap", detail)) return detail;
  detail.target = target;
  detail.successful = !rule.error;
  detail.failed = !detail.successful;
  if (rule.swap) {
    if (status === 286) two.stopPolling(source);
    if (change) two.history.save();
    if (target.name === "body") runtime.page.shownResponse = response;
    const spec = swapSpecOf(two, source, header("hx-reswap") ?? options.swap ?? rule.swapOverride);
    const reselect = header("hx-reselect") ?? (options.select || rule.select);
    swap(
      two,
      target,
      textOfResponse(response),
      { ...spec, ignoreTitle: spec.ignoreTitle ?? (attributes.config.ignoreTitle || rule.ignoreTitle) },
      {
        source,
        detail,
        select: reselect === "unset" ? undefined : reselect || attributes.inherited(source, "hx-select"),
        selectOob: options.selectOOB || attributes.inherited(source, "hx-select-oob"),
        beforeSwap: () => change && two.history.change(...change),
        afterSwap: () => raiseFrom(two, response, "hx-trigger-after-swap", source),
        afterSettle: () => raiseFrom(two, response, "hx-trigger-after-settle", source),
      },
    );
  } else if (status >= 400) noteUnshown(two, source, response);
  if (rule.error) two.raise(source, "htmx:responseError", detail);
  return detail;
}
