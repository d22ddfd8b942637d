import { randomUUID } from "node:crypto";
import { unescape as percentDecode } from "node:querystring";
import type { Element } from "domhandler";
import { createElement } from "../../dom/create.ts";
import { metaContents } from "../../dom/metadata.ts";
import { remove, setAttribute } from "../../dom/mutate.ts";
import { keyword } from "../../dom/nodes.ts";
import { parseFragment } from "../../dom/parse.ts";
import { encodeBody } from "../../forms/encode.ts";
import { type Entry, entryList, withValue } from "../../forms/entries.ts";
import { UTF_8 } from "../../net/content/encoding.ts";
import { headerOf, type PageRequest, type PageResponse } from "../../net/messages.ts";
import { withoutFragment } from "../../net/urls.ts";
import { requestFrom } from "../../tab/page.ts";
import { partOf, urlOf } from "../common/lookup.ts";
import { fragmentOf, place } from "../common/placing.ts";
import { reading, textOfResponse } from "../common/responses.ts";
import type { Cancel } from "../common/scheduler.ts";
import { firstAttribute } from "./eligibility.ts";
import type { Turbo } from "./runtime.ts";

const STREAM_TYPE = "text/vnd.turbo-stream.html";
const PAGE_TYPES = "text/html, application/xhtml+xml";
/** A refresh that one of this many last requests has caused is not followed. */
const REMEMBERED = 20;

/** A response as Turbo sees it. */
export interface Answer {
  readonly response: PageResponse;
  /** Where it came from, without a fragment. */
  readonly url: URL;
  readonly isOk: boolean;
  readonly wasRedirected: boolean;
  /** Undefined if it is no HTML. */
  readonly html: string | undefined;
}

export interface Submission {
  readonly form: Element;
  /** The form stands in for a link, and is in no document. */
  readonly isOfLink?: boolean;
  readonly submitter: Element | undefined;
  readonly entries: readonly Entry[];
}

export function submissionOf(form: Element, submitter: Element | undefined): Submission {
  const { name, value = "" } = submitter?.attribs ?? {};
  return { form, submitter, entries: [...entryList(form, undefined), ...(name ? [[name, value] as const] : [])] };
}

export const methodOf = ({ form, submitter }: Submission): string =>
  /^(POST|PUT|PATCH|DELETE)$/.exec((submitter?.attribs.formmethod || form.attribs.method || "").toUpperCase())?.[0] ??
  "GET";

export const actionUrlOf = ({ page }: Turbo, { form, submitter }: Submission): URL =>
  urlOf(page, submitter?.attribs.formaction ?? (form.attribs.action || page.url.href));

/** turbo-rails sends every method but GET as a POST that names it in `_method`. */
function asRailsSends(submission: Submission): [method: string, entries: readonly Entry[]] {
  const { form, submitter, entries } = submission;
  // It reads the button's formMethod property, which is "get" for every method that HTML does not have.
  const ownMethod = submitter && keyword(submitter, "formmethod")?.replace(/^(?!post$).*/s, "get");
  const byButton = submitter?.attribs.name === "_method" ? submitter.attribs.value : ownMethod;
  const meant = String(byButton ?? entries.find(([name]) => name === "_method")?.[1] ?? form.attribs.method);
  if (/get/i.test(meant)) return [methodOf(submission), entries];
  return [
    "POST",
    /post/i.test(meant) ? entries.filter(([name]) => name !== "_method") : withValue(entries, "_method", meant),
  ];
}

/** Puts a link's form on the page, as Turbo does until its request ends. One that is never sent stays there. */
function attach({ document }: Turbo, { form, entries }: Submission): void {
  const fields = entries.map(([name, value]) => createElement("input", { type: "hidden", name, value: String(value) }));
  setAttribute(form, "hidden", "");
  place(form, "innerHTML", fragmentOf(fields));
  place(partOf(document, "body"), "beforeend", fragmentOf([form]));
}

/** Gives a button the text of its `data-turbo-submits-with`, until what this gives is called. */
function showSubmitsWith(button: Element): Cancel | undefined {
  const { "data-turbo-submits-with": text, value } = button.attribs;
  if (!text) return undefined;
  if (button.name === "input") {
    setAttribute(button, "value", text);
    return () => setAttribute(button, "value", value);
  }
  const content = fragmentOf(button.children);
  place(button, "innerHTML", parseFragment(text));
  return () => void place(button, "innerHTML", content);
}

/** Calls `act` on the page as it is while a submission is under way: with its button disabled, or its link's form. */
export function whileSubmitting(turbo: Turbo, submission: Submission, act: () => void): void {
  const { form, submitter, isOfLink } = submission;
  if (isOfLink) attach(turbo, submission);
  if (submitter) setAttribute(submitter, "disabled", "");
  const restore = submitter && showSubmitsWith(submitter);
  act();
  restore?.();
  if (submitter) setAttribute(submitter, "disabled", undefined);
  if (isOfLink) remove(form);
}

/** Turbo's requests. An answer that is a Turbo Stream is applied, whatever was asked for. */
export class Requests {
  readonly #turbo: Turbo;
  #recent: string[] = [];

  constructor(turbo: Turbo) {
    this.#turbo = turbo;
  }

  isRecent(id: string | undefined): boolean {
    return id !== undefined && this.#recent.includes(id);
  }

  get(address: URL, headers: Record<string, string>, answered: (answer: Answer) => void): Cancel {
    // Turbo writes the query anew, and drops an empty one.
    const url = Object.assign(new URL(address.href), { search: String(address.searchParams) });
    return this.#send(
      { ...requestFrom(this.#turbo.page, url), headers, isIncidental: "x-sec-purpose" in headers },
      answered,
    );
  }

  /** Undefined if the visitor does not confirm it. */
  submit(
    submission: Submission,
    given: Record<string, string>,
    answered: (answer: Answer) => void,
  ): Cancel | undefined {
    const turbo = this.#turbo;
    const { form, submitter } = submission;
    const question = firstAttribute("data-turbo-confirm", submitter, form);
    if (question !== undefined && !turbo.events.confirm(question)) {
      if (submission.isOfLink) attach(turbo, submission);
      return undefined;
    }
    const url = actionUrlOf(turbo, submission);
    const isSafe = methodOf(submission) === "GET";
    const [method, entries] =
      !isSafe && turbo.settings.rails ? asRailsSends(submission) : [methodOf(submission), submission.entries];
    const texts = new URLSearchParams(
      entries.flatMap(([name, value]): [string, string][] => (typeof value === "string" ? [[name, value]] : [])),
    );
    const takesStream = !isSafe || firstAttribute("data-turbo-stream", submitter, form) !== undefined;
    const token = isSafe ? undefined : this.#csrfToken();
    const headers = {
      ...given,
      ...(takesStream && { accept: `${STREAM_TYPE}, ${PAGE_TYPES}` }),
      ...(token && { "x-csrf-token": token }),
    };
    if (isSafe) return this.get(Object.assign(url, { search: String(texts) }), headers, answered);
    const enctype = (submitter?.attribs.formenctype || form.attribs.enctype || "").toLowerCase();
    // It takes plain text for multipart. A form without fields sends the query of its action.
    const body = /^(multipart\/form-data|text\/plain)$/.test(enctype)
      ? encodeBody(entries, "multipart/form-data", UTF_8)
      : {
          type: "application/x-www-form-urlencoded;charset=UTF-8",
          bytes: Buffer.from(String(entries.length > 0 ? texts : url.searchParams)),
        };
    return this.#send({ ...requestFrom(turbo.page, url), method, headers, body }, answered);
  }

  #csrfToken(): string | undefined {
    const { document, context, page } = this.#turbo;
    const [name] = metaContents(document, "name", "csrf-param");
    const cookies = name === undefined ? [] : context.client.jar.getCookiesSync(page.url.href, { http: false });
    const cookie = cookies.find(({ key }) => key.startsWith(name as string));
    return percentDecode(cookie?.value ?? "") || metaContents(document, "name", "csrf-token")[0];
  }

  #send(request: PageRequest, answered: (answer: Answer) => void): Cancel {
    const id = randomUUID();
    this.#recent = [...this.#recent.slice(1 - REMEMBERED), id];
    const headers = { accept: PAGE_TYPES, ...request.headers, "x-turbo-request-id": id };
    const sent = { ...request, headers };
    return this.#turbo.scheduler.send(sent, {
      answered: (response) =>
        reading(response, () => {
          const type = headerOf(response, "content-type") ?? "";
          if (type.startsWith(STREAM_TYPE)) return this.#turbo.streams.receive(textOfResponse(response));
          answered({
            response,
            url: new URL(withoutFragment(response.request.url)),
            isOk: response.status < 300,
            wasRedirected: response.request.url !== sent.url,
            html: /^(text\/([^\s;,]+\b)?html|application\/xhtml\+xml)\b/.test(type)
              ? textOfResponse(response)
              : undefined,
          });
        }),
    });
  }
}
