import type { Element } from "domhandler";
import { isDropDown, isMultiple } from "../forms/options.ts";
import { selectedOptions, setSelection } from "../forms/state.ts";
import type { PageEvents } from "./page-events.ts";

const UNHEARD =
  "An option that was selected waits for a click, but in a drop-down Chromium gives that to the <select>.";

/** Adds options to a select's choice or takes them out, with a click wherever the page waits for one. */
export function pickOptions(events: PageEvents, select: Element, picked: readonly Element[], adds: boolean): void {
  const before = selectedOptions(select);
  // A browser reports no change when the choice is the one that stood.
  const changing = picked.filter((option) => before.includes(option) !== adds);
  if (changing.length > 0) {
    const kept = isMultiple(select) ? before.filter((option) => !picked.includes(option)) : [];
    setSelection(select, adds ? [...kept, ...picked] : kept);
    events.changed(select);
  }
  // In a multiple select, a click on an option that stands as wanted would undo it.
  for (const option of isMultiple(select) ? changing : picked) {
    // The list of a drop-down is no part of the page, so its click goes to the select.
    const target = isDropDown(select) ? select : option;
    if (events.hearsClick(target) || events.hearsClick(select)) events.click(target);
    else if (events.hearsClick(option)) events.page.caveats.add(UNHEARD);
  }
}
