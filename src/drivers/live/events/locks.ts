import type { Element } from "domhandler";
import { setAttribute } from "../../../dom/mutate.ts";
import { hasAttribute } from "../../../dom/nodes.ts";
import { fieldType, isControl } from "../../../forms/controls.ts";
import { controlsOf } from "../../../forms/owner.ts";
import { memoryOf, recall } from "../patch/memory.ts";

// What the official client does to an element while its event awaits a reply. Each gives the function that undoes it.

/** The element takes no second click. With `phx-disable-with` it is disabled at once, before the browser acts on the first. */
export function markLoading(element: Element): () => void {
  const memory = memoryOf(element);
  memory.unanswered = (memory.unanswered ?? 0) + 1;
  const disables =
    isControl(element) && hasAttribute(element, "phx-disable-with") && !hasAttribute(element, "disabled");
  if (disables) setAttribute(element, "disabled", "");
  return () => {
    memory.unanswered = (memory.unanswered as number) - 1;
    if (disables) setAttribute(element, "disabled", undefined);
  };
}

export const isLoading = (element: Element): boolean => (recall(element)?.unanswered ?? 0) > 0;

/** Holds patches back from a form's inputs and text areas, so that they keep their values while its files go up. */
export function lockFields(form: Element): () => void {
  const memories = controlsOf(form)
    .filter((control) => control.name === "textarea" || (control.name === "input" && fieldType(control) !== "file"))
    .map(memoryOf);
  for (const memory of memories) memory.lock ??= {};
  return () => {
    for (const memory of memories) {
      const deferred = memory.lock?.deferred;
      memory.lock = undefined;
      deferred?.();
    }
  };
}
