import { gistOf } from "../assertions/gist.ts";
import { visibleTextOf } from "../dom/read-text.ts";
import { ForeignFailure, PasserbyError } from "../errors/errors.ts";
import { lines, MAX_QUOTED, quote, USE_A_BROWSER } from "../errors/wording.ts";
import { statusLine } from "../net/messages.ts";
import { unsimulatedLibraries } from "../scripts/libraries.ts";
import { listUnrun } from "../scripts/wording.ts";
import type { Secrets } from "../secrets/secrets.ts";
import type { Tab } from "../tab/tab.ts";
import { describeStep, type StepLog } from "./step-log.ts";

const MAX_CAVEATS = 4;

/** Where a step was called. V8 formats the stack only when it is read. */
export interface CallSite {
  stack?: string;
}

/** What a report says about the session. */
export interface ReportSource {
  readonly tab: Tab;
  readonly stepLog: StepLog;
  readonly secrets: Secrets;
  readonly tracer?: { readonly line: string | undefined } | undefined;
}

function pageLine({ url, page, lastResponse, isLive }: Tab): string {
  if (!url) return "none";
  const response = page?.shownResponse ?? page?.response ?? lastResponse;
  const notes = [response && statusLine(response), isLive && "live", !page && "no page"];
  return `${url.href} (${notes.filter(Boolean).join(", ")})`;
}

function serverError({ tab, secrets }: ReportSource): string | undefined {
  const { page } = tab;
  const response = page?.shownResponse ?? page?.response;
  if (!page || !response || response.status < 400) return undefined;
  const { method, url } = response.request;
  // Redacted before it is cut, so that the cut leaves no half of a secret.
  const shown = visibleTextOf(page.document);
  const text = secrets.redact((shown.length > MAX_QUOTED ? gistOf(page.document) : shown).slice(0, 10_000));
  return `The server answered ${method} ${url.pathname} with an error. ${text ? `The page begins: ${quote(text)}` : "The page is empty."}`;
}

/** The scripts that did not run, as closely as their marks tell. `said` is what the failure has so far. */
function scriptNotes({ tab, stepLog, secrets }: ReportSource, said: string): string[] {
  const { handOver } = stepLog;
  if (handOver) return [`A browser took over at ${describeStep(handOver.record, secrets)}. ${handOver.reason}.`];
  if (tab.browser) return [];
  const notes = stepLog.skipping.map(
    (record) => `${describeStep(record, secrets)} met a script that did not run: ${record.skippedHandler}.`,
  );
  const governor = stepLog.last?.governor;
  if (governor && !notes.some((note) => note.includes(governor)))
    notes.push(`A script that did not run has a say in what the page shows: ${governor}.`);
  const namesBrowser = said.includes(USE_A_BROWSER);
  const unrun = notes.length === 0 && !namesBrowser && tab.page && listUnrun(tab.page);
  if (unrun) notes.push(`The page's scripts did not run: ${unrun}.`);
  if (tab.settings.auto) return notes;
  return notes.map((note, index) => (namesBrowser || index < notes.length - 1 ? note : `${note} ${USE_A_BROWSER}`));
}

// A crashed view gives every later step the same error, which must not collect a report from each.
const bareMessages = new WeakMap<Error, string>();

/** Whether `report` completes its message. */
export const isReported = (thrown: unknown): thrown is Error =>
  thrown instanceof PasserbyError || thrown instanceof TypeError;

/** The error that the test gets for what a step threw: with the page and the steps so far, at the test's own line. */
export function report(thrown: unknown, source: ReportSource, callSite: CallSite): unknown {
  if (thrown instanceof ForeignFailure) return thrown.cause;
  if (!isReported(thrown)) return thrown;
  const { tab, stepLog, secrets } = source;
  const message = bareMessages.get(thrown) ?? thrown.message;
  bareMessages.set(thrown, message);
  const caveats = [...(tab.page?.caveats ?? [])].slice(-MAX_CAVEATS);
  const circumstances =
    thrown instanceof PasserbyError
      ? [
          serverError(source),
          ...caveats,
          ...(tab.page ? unsimulatedLibraries(tab.page.document, tab.settings) : []),
          ...scriptNotes(source, lines(message, ...caveats)),
          ...(tab.notes ?? []),
          `Page:  ${pageLine(tab)}`,
          `Steps: ${stepLog.describe(secrets)}`,
        ]
      : [];
  thrown.message = lines(secrets.redact(lines(message, ...circumstances)), source.tracer?.line);
  secrets.redactCause(thrown);
  const frames = callSite.stack?.replace(/^.*/, "") ?? "";
  thrown.stack = `${thrown.name}: ${thrown.message}${frames}`;
  return thrown;
}
