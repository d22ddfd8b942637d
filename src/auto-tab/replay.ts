// Brings a browser to where the simulation was.

import { isDeepStrictEqual } from "node:util";
import type { BrowserTab } from "../browser-tab/browser-tab.ts";
import { PasserbyError } from "../errors/errors.ts";
import { lines } from "../errors/wording.ts";
import { storeOf } from "../net/cookies/cookies.ts";
import type { Performer } from "../tab/tab.ts";
import { KeptAnswers } from "./answers.ts";
import type { Exchange } from "./exchange.ts";
import type { CookieEdit, Played, Segment } from "./journal.ts";

/** The simulation polls without a pause, and a browser need not wait for each answer that told nothing new. */
function withoutIdlePolls(exchanges: readonly Exchange[]): Exchange[] {
  return exchanges.filter((exchange, index) => {
    const before = exchanges[index - 1];
    return !(exchange.isPoll && !exchange.isChange && before?.isPoll && exchange.repeats(before));
  });
}

function editCookies({ jar }: BrowserTab, { removed, added }: CookieEdit): void {
  const store = storeOf(jar);
  for (const { domain, path, key } of removed) void store.removeCookie(domain, path, key);
  for (const cookie of added) store.put(cookie);
}

async function playAgain<Call>({ call, hasFailed }: Played, performer: Performer<Call>): Promise<void> {
  try {
    await performer.perform(call as Call, true);
  } catch (error) {
    if (hasFailed) return;
    if (error instanceof PasserbyError)
      error.message = lines(
        error.message,
        `This is the browser's verdict on an earlier step, which it did again: ${performer.describe(call as Call)}.`,
      );
    throw error;
  }
}

/** Plays a segment in `tab`, and then does `rest`, which is what is left of the step numbered `step`. */
export async function replay<Call>(
  tab: BrowserTab,
  segment: Segment,
  performer: Performer<Call>,
  step: number,
  rest: () => Promise<void>,
): Promise<void> {
  const answers = new KeptAnswers(withoutIdlePolls(segment.exchanges));
  const { timeout } = tab.settings;
  const reach = async (next: number): Promise<void> => {
    answers.step = next - 1;
    await answers.catchUp(timeout, true);
    answers.step = next;
  };
  void storeOf(tab.jar).removeAllCookies();
  editCookies(tab, { removed: [], added: segment.cookies });
  const stop = tab.answerWith(answers);
  try {
    answers.step = segment.step;
    if (!isDeepStrictEqual(segment.viewport, tab.settings.viewport)) await tab.resize(segment.viewport);
    if (segment.start) await tab.resume(segment.earlier, segment.start, segment.intent);
    for (const entry of segment.entries) {
      if ("removed" in entry) editCookies(tab, entry);
      else {
        await reach(entry.step);
        await playAgain(entry, performer);
      }
    }
    await reach(step);
    await rest();
    await answers.catchUp(timeout, false);
  } catch (error) {
    // An omitted change is the cause of whatever else went wrong.
    await answers.catchUp(0, false);
    throw error;
  } finally {
    stop();
  }
}
