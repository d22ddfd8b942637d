import type { Element } from "domhandler";
import { ancestor } from "../dom/walk.ts";
import { encodeBody, urlEncode } from "../forms/encode.ts";
import { type Entry, entryList } from "../forms/entries.ts";
import type { Navigation } from "../net/client/navigation.ts";
import { encodingFor } from "../net/content/charsets.ts";
import type { Encoding } from "../net/content/encoding.ts";
import type { PageRequest } from "../net/messages.ts";
import { urlFragment } from "../net/urls.ts";
import { requestFrom } from "../tab/page.ts";
import type { NoEffect } from "../tab/tab.ts";
import { destinationOf, relPolicy, targetFrame } from "./follow-link.ts";
import { enforceFormAction } from "./form-action.ts";
import type { PageEvents } from "./page-events.ts";
import { closeDialog } from "./top-layer.ts";

/** What a form's attributes, and its submitter's overrides, say about sending it. */
export interface Submission {
  readonly action: string | undefined;
  readonly method: string | undefined;
  readonly target?: string | undefined;
  readonly enctype?: string | undefined;
  readonly acceptCharset?: string | undefined;
  readonly referrerPolicy?: string | undefined;
  readonly entries: (encoding: Encoding) => readonly Entry[];
}

function encodedRequest(base: PageRequest, submission: Submission, encoding: Encoding): PageRequest {
  const entries = submission.entries(encoding);
  if (submission.method === "post")
    return { ...base, method: "POST", body: encodeBody(entries, submission.enctype, encoding) };
  const address = base.url.href.split(/[?#]/, 1)[0];
  return { ...base, url: new URL(`${address}?${urlEncode(entries, encoding)}${urlFragment(base.url)}`) };
}

/** Plans the navigation of a submission. */
export function planSubmission({ context, page }: PageEvents, submission: Submission): NoEffect {
  const url = /[^\t\n\f\r ]/.test(submission.action ?? "") ? destinationOf(page, submission.action ?? "") : page.url;
  if (typeof url === "string") return url;
  const base: Navigation = {
    ...requestFrom(page, url, submission.referrerPolicy),
    objectionToRedirect: enforceFormAction(page, url),
  };
  const options = { adds: true, frame: targetFrame(page, submission.target) };
  const labels = submission.acceptCharset?.match(/[^\s,]+/g);
  if (labels) {
    context.plan(async () => context.navigate(encodedRequest(base, submission, await encodingFor(labels)), options));
  } else {
    const request = encodedRequest(base, submission, page.encoding);
    context.plan(() => context.navigate(request, options));
  }
  return undefined;
}

/** HTML's form submission, from the point where it has been validated and no script has cancelled it. */
export function submitForm(events: PageEvents, form: Element, submitter: Element | undefined): NoEffect {
  const attribute = (name: string): string | undefined => submitter?.attribs[`form${name}`] ?? form.attribs[name];
  const method = attribute("method")?.toLowerCase();
  if (method === "dialog") {
    const dialog = ancestor(form, "dialog");
    if (!dialog) return 'the form has method="dialog" but is in no <dialog>';
    closeDialog(events, dialog);
    return undefined;
  }
  return planSubmission(events, {
    action: attribute("action"),
    method,
    target: attribute("target"),
    enctype: attribute("enctype")?.toLowerCase(),
    acceptCharset: form.attribs["accept-charset"],
    referrerPolicy: relPolicy(form),
    entries: (encoding) => entryList(form, submitter, encoding.name),
  });
}
