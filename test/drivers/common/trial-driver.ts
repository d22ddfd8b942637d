// A small stand-in for a library that swaps parts of a page, made of nothing but the common parts.
import { onTestFinished } from "vitest";
import { CANCELLED } from "../../../src/default-actions/listener.ts";
import { insert, remove } from "../../../src/dom/mutate.ts";
import { parseFragment } from "../../../src/dom/parse.ts";
import { textOf } from "../../../src/dom/read-text.ts";
import { elementById } from "../../../src/dom/walk.ts";
import { DRIVER_CHOICES } from "../../../src/drivers/choose.ts";
import { PendingWork } from "../../../src/drivers/common/pending-work.ts";
import { setTitle } from "../../../src/drivers/common/title.ts";
import type { DriverFactory } from "../../../src/drivers/driver.ts";
import { resolveOptions } from "../../../src/session/options.ts";
import { SimulatedTab } from "../../../src/simulated-tab/simulated-tab.ts";
import { requestFrom, resolveUrl } from "../../../src/tab/page.ts";

/** `data-fetch` is a path, whose answer goes into `#out`. `heard` gets the name of each event. */
export const trialDriver =
  (heard: string[]): DriverFactory =>
  ({ context, page, events, signal }) => {
    const work = new PendingWork(signal, context.settings.requestTimeout);

    async function swap({ attribs }) {
      const request = requestFrom(page, resolveUrl(page, attribs["data-fetch"]));
      const response = await context.fetch({ ...request, method: attribs["data-verb"] ?? "GET" });
      if (attribs["data-whole"] !== undefined) return context.plan(() => context.show(response));
      if (response.headers["x-title"]) setTitle(page.document, String(response.headers["x-title"]));
      const out = elementById(page.document, "out");
      for (const node of [...out.children]) remove(node);
      for (const node of [...parseFragment(response.body.toString()).children]) insert(out, node);
      if (attribs["data-then"]) events.click(elementById(page.document, attribs["data-then"]));
    }

    function trigger(element) {
      const { "data-fetch": path, "data-ask": question } = element.attribs;
      if (!path) return undefined;
      if (!question || events.confirm(question)) work.track(swap(element));
      return CANCELLED;
    }

    return {
      get isBusy() {
        return work.isBusy;
      },
      onFocus: (_, to) => heard.push(`focus ${to?.attribs.id}`) < 0,
      onClick: (element) => heard.push("click") && trigger(element),
      onInput: (field) => void (heard.push("input") && trigger(field)),
      onChange: () => void heard.push("change"),
      onKeyDown: (_, key) => (heard.push(`down ${key}`) && key === "x" ? CANCELLED : undefined),
      onKeyUp: (_, key) => void heard.push(`up ${key}`),
      async settle() {
        work.extend();
        await work.finish();
      },
    };
  };

/** A tab with the trial driver after the usual ones, on the app's first page. */
export async function openTrial(app, options?) {
  const heard = [];
  const settings = resolveOptions(app, options);
  const tab = new SimulatedTab(settings, [...DRIVER_CHOICES, async () => trialDriver(heard)]);
  onTestFinished(() => tab.close());
  await tab.goTo(settings.target.base);
  const element = (id: string) => elementById(tab.page.document, id);
  return {
    tab,
    heard,
    element,
    click: (id: string, confirm = true) => tab.click(element(id), { validate: true, confirm, dialogs: [] }),
    text: (id: string) => textOf(element(id)),
  };
}
