// Gives a new window the history of a tab that was simulated. The app hears nothing of it.

import { randomUUID } from "node:crypto";
import type { PageRequest, PageResponse } from "../net/messages.ts";
import { withoutCredentials, withoutFragment } from "../net/urls.ts";
import type { Context } from "./context.ts";

/** It is not stored, so going back to its entry asks the app. */
const placeholderFor = (request: PageRequest): PageResponse => ({
  status: 200,
  statusText: "OK",
  headers: { "content-type": "text/html", "cache-control": "no-store" },
  body: Buffer.from("<!doctype html>"),
  request,
});

const posting = (address: string, key: string): string => `{
  const form = Object.assign(document.createElement("form"), { method: "post", action: ${JSON.stringify(address)} });
  form.append(Object.assign(document.createElement("input"), { name: "passerby", value: "${key}" }));
  document.body.appendChild(form).submit();
}`;

/** A browser adds no entry for the address that it is at, so one is added under another and then replaced. */
const repeating = (address: string): string =>
  `history.pushState(null, "", "?passerby"); location.replace(${JSON.stringify(address)})`;

/** Adds an entry that shows `response`. One that a form has led to is posted again by a reload, with its own body. */
export async function enter(context: Context, response: PageResponse, isLast: boolean): Promise<void> {
  const { page, relay } = context;
  const { method, body, referrer } = response.request;
  const url = withoutCredentials(response.request.url);
  relay.prepare({ ...response, request: { ...response.request, url } });
  const isHere = withoutFragment(new URL(page.url())) === withoutFragment(url);
  if (method !== "POST" && !isHere) {
    const referer = referrer?.origin === url.origin ? withoutFragment(withoutCredentials(referrer)) : undefined;
    await page.goto(url.href, { waitUntil: "commit", timeout: 0, ...(referer && { referer }) });
    return;
  }
  const key = randomUUID();
  if (method === "POST") relay.substitutes.set(`passerby=${key}`, body);
  // A navigation before the load event would take the place of the present entry.
  await page.waitForLoadState();
  await Promise.all([
    isLast ? page.waitForRequest((request) => request.isNavigationRequest()) : page.waitForEvent("load"),
    // It fails if the next document comes before its answer.
    page.evaluate(method === "POST" ? posting(url.href, key) : repeating(url.href)).catch(() => {}),
  ]);
}

/** Adds an empty entry for each of these, in turn. */
export async function retrace(context: Context, requests: readonly PageRequest[]): Promise<void> {
  for (const request of requests) await context.guard(enter(context, placeholderFor(request), false));
}
