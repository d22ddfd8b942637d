import type { Unshadowed } from "../../support/unshadowed.ts";
import type { Trace, TracedStep } from "../format.ts";
import type { createStepDetails } from "./details.ts";
import type { createElements } from "./elements.ts";
import type { createPageView } from "./page-view.ts";
import type { createRebuilder } from "./rebuild.ts";

export interface ViewerParts {
  readonly createElements: typeof createElements;
  readonly createPageView: typeof createPageView;
  readonly createRebuilder: typeof createRebuilder;
  readonly createStepDetails: typeof createStepDetails;
  readonly unshadowed: Unshadowed;
}

/** Runs in the viewer. Lists the steps, and shows the one that is chosen. */
export function showTrace(trace: Trace, parts: ViewerParts): void {
  const { steps, stepsLeftOut, title, failure } = trace;
  const elements = parts.createElements();
  const { make, duration } = elements;
  const page = parts.createPageView(elements, parts.createRebuilder(trace, parts.unshadowed), parts.unshadowed, onKey);
  const detailsOf = parts.createStepDetails(elements);
  const details = make("div.details");
  const items = steps.map(itemOf);
  const list = make("ol.steps", ...items);
  // A block fails with the step inside it, which comes later in the list.
  const failed = steps.findLastIndex(({ error }) => error !== undefined);
  let chosen = -1;

  function itemOf(step: TracedStep, index: number): HTMLElement {
    const [, name = "", rest = ""] = /^(\w*)(.*)$/s.exec(step.title) ?? [];
    const answer = step.traffic.findLast(({ kind, outcome }) => kind !== "file" && /^\d{3}/.test(outcome ?? ""));
    const item = make(
      step.error === undefined ? "li" : "li.failed",
      make("span.call", make("b", name), rest),
      make("span.time", duration(step.milliseconds)),
      make("span.place", step.source[0]?.place.replace(/^.*[\\/]/, "")),
      make(answer?.isFailure ? "span.outcome.failed" : "span.outcome", answer?.outcome?.slice(0, 3)),
    );
    Object.assign(item, { role: "option", id: `step-${index}`, title: step.title, onclick: () => choose(index) });
    item.style.setProperty("--depth", String(step.depth));
    return item;
  }

  function choose(index: number): void {
    const step = steps[index];
    if (!step || index === chosen) return;
    chosen = index;
    for (const [each, item] of items.entries()) item.ariaSelected = String(each === index);
    list.setAttribute("aria-activedescendant", `step-${index}`);
    items[index]?.scrollIntoView({ block: "nearest" });
    const view = typeof step.after === "object" ? step.after : step.before;
    details.replaceChildren(...detailsOf(step, view?.url.match(/^\w+:\/\/[^/]*/)?.[0] ?? ""));
    page.show(step);
    list.focus();
  }

  function onKey(event: KeyboardEvent): void {
    const [previous, next] = [() => choose(chosen - 1), () => choose(chosen + 1)];
    const actions: Record<string, () => void> = {
      ArrowUp: previous,
      k: previous,
      ArrowDown: next,
      j: next,
      Home: () => choose(0),
      End: () => choose(steps.length - 1),
      ArrowLeft: () => page.turnTo("before"),
      ArrowRight: () => page.turnTo("after"),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    list.focus();
  }

  const hasFailed = failed >= 0 || failure !== undefined;
  const end = Math.max(0, ...steps.map(({ start, milliseconds = 0 }) => start + milliseconds));
  Object.assign(list, { role: "listbox", ariaLabel: "Steps", tabIndex: 0 });
  document.title = `${title} · passerby trace`;
  document.getElementById("no-script")?.remove();
  document.body.append(
    make(
      "header",
      make(hasFailed ? "span.verdict.failed" : "span.verdict", hasFailed ? "Failed" : "No step failed"),
      make("h1", title),
      make("span.aside", `${stepsLeftOut + steps.length} steps in ${duration(end)}`),
      make("span.keys.aside", "↑ ↓ step   ← → before and after"),
    ),
    make(
      "nav",
      stepsLeftOut > 0 && make("p.aside", `${stepsLeftOut} earlier steps are left out.`),
      list,
      failure !== undefined && make("pre.error", failure),
    ),
    make("main", page.element, details),
  );
  document.addEventListener("keydown", onKey);
  choose(failed >= 0 && failure === undefined ? failed : steps.length - 1);
}
