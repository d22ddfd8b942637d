// Which errors of the simulation a browser has the last word on.

import { BrowserError, MissingSheet, PasserbyError, ScriptNeeded } from "../errors/errors.ts";
import { USE_A_BROWSER } from "../errors/wording.ts";
import type { AutoSettings } from "../tab/settings.ts";
import { NO_QUESTION } from "../tab/tab.ts";
import type { Journal } from "./journal.ts";

/** Why a step goes to a browser. */
export interface Cause {
  /** A sentence without its full stop. */
  readonly reason: string;
  /** The step has not met the simulation's end. It has failed, and a script may be why. */
  readonly isDoubt: boolean;
}

const DOUBT: Cause = { reason: "The step failed without one, and a script that did not run may be why", isDoubt: true };

export function causeOf(
  error: unknown,
  { latest, segment, hasFault }: Journal,
  { detects }: AutoSettings,
): Cause | undefined {
  const hasScripts = latest.hasUnrunScripts || segment.hasUnrunScripts;
  const need = (reason: string): Cause => ({ reason: reason.replace(/\.\s*$/, ""), isDoubt: false });
  if (error instanceof ScriptNeeded && error.reason.startsWith(NO_QUESTION))
    // With no script to ask, a browser would do what the step was to decline.
    return hasScripts ? need("The step has an answer, and only a script could ask the question") : undefined;
  if (error instanceof ScriptNeeded) return need(error.reason);
  if (error instanceof BrowserError) return need(error.message.split(USE_A_BROWSER)[0] as string);
  if (error instanceof MissingSheet)
    return detects.stylesheets ? need(error.message.replace(/\. Serve it.*/s, "")) : undefined;
  // A request that the network or the app has failed would fail again.
  return error instanceof PasserbyError && hasScripts && !hasFault ? DOUBT : undefined;
}
