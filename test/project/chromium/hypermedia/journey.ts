// A random journey: taken in Chromium, which chooses each step from the page before it, and then repeated in passerby.
import { isDeepStrictEqual } from "node:util";
import { isDeliberate, lookAt, perform } from "../../../../fixtures/conformance/hypermedia/harness.mjs";
import type { Dice } from "../dice.ts";

const STEPS = 8;

const textOf = (request) => JSON.stringify(Object.entries(request).sort());
const byContent = (one, other) => textOf(one).localeCompare(textOf(other));

function nextStep({ pick, onceIn }: Dice, html: string, mayGoBack: boolean, last: string) {
  if (last === "goBack" && onceIn(3)) return ["goForward"];
  if (mayGoBack && onceIn(4)) return ["goBack"];
  if (onceIn(25)) return ["reloadPage"];
  const tags = [...html.matchAll(/<(\w+)[^>]* (?:data-n="(\d+)"|aria-label="(f\d+)")[^>]*>/g)];
  const isAlone = (match) => tags.filter((other) => other[2] === match[2] && other[3] === match[3]).length === 1;
  const usable = tags.filter((match) => isAlone(match) && !/ disabled=/.test(match[0]));
  if (usable.length === 0) return undefined;
  const [tag, name, mark, label] = pick(...usable, ...usable.filter((match) => match[2]));
  if (mark) return ["click", `[data-n="${mark}"]`, { confirm: !(onceIn(4) && /confirm/.test(html)) }];
  if (name === "select") return ["select", label, pick("One", "Two")];
  if (tag.includes("checkbox")) return ["click", `[aria-label=${label}]`];
  if (name === "input" && onceIn(3)) return ["press", "Enter", { selector: `[aria-label=${label}]` }];
  return ["fillIn", label, pick("typed", "é &+")];
}

/** Takes a step, and gives all that can be seen of it. */
async function take(session, server, step) {
  const error = await perform(session, step).then(
    () => undefined,
    (thrown) => thrown,
  );
  if (error && !isDeliberate(error)) throw error;
  const seen = { requests: server.requests.splice(0).sort(byContent), ...lookAt(session, server.origin) };
  return { step, seen, error: error && { name: error.name, message: error.message } };
}

export async function record(session, server, dice: Dice) {
  const taken = [];
  for (let step = ["visit", "/start"]; step && taken.length <= STEPS; ) {
    const outcome = await take(session, server, step);
    const [complaint] = session.complaints.splice(0);
    const isImpossible = outcome.error && outcome.error.name !== "FormValidationError";
    if (isImpossible || outcome.seen.url === "about:blank") break;
    taken.push({ ...outcome, complaint });
    step = nextStep(dice, session.html, outcome.seen.url !== "/start", step[0]);
  }
  return taken;
}

/** What passerby refuses although the library says nothing, since a person sees nothing come of it either. */
const SILENT_FAULTS = /has no target for|must redirect|Content missing|asked no question/;

/** Chromium's own error page, a page without a body, a crash of the library, or a script's request that races the departure from its page. */
function isBeyondComparing({ step, seen, complaint = "" }): boolean {
  const { requests } = seen;
  const isRace =
    !/^(go|reload)/.test(step[0]) &&
    requests.some(({ accept }) => accept === "PAGE") &&
    requests.some((each) => each["hx-current-url"] && !each["hx-current-url"].endsWith(seen.url));
  const isBroken = seen.url.startsWith("chrome-error:") || seen.body === "(no body)";
  return isBroken || /^(TypeError|htmx:swapError)/.test(complaint) || isRace;
}

/** How many steps agree, and the first difference. A journey ends where passerby refuses what the library complains of. */
export async function repeat(session, server, recorded) {
  for (const [steps, expected] of recorded.entries()) {
    if (isBeyondComparing(expected)) return { steps };
    // Chromium gives the page of a plain text a style.
    expected.seen.body = expected.seen.body.replace(/^body\(pre\[[^\]]*\]/, "body(pre");
    const actual = await take(session, server, expected.step);
    if (isBeyondComparing(actual)) return { steps };
    const { error } = actual;
    const isRefusal = error && error.name !== "FormValidationError";
    if (isRefusal && (expected.complaint || SILENT_FAULTS.test(error.message))) return { steps, isRefused: true };
    // htmx drops an invalid request without a word.
    const isSameError = !isRefusal && (!expected.error || error);
    if (!isSameError || !isDeepStrictEqual(actual.seen, expected.seen))
      return { steps, difference: { expected, actual } };
  }
  return { steps: recorded.length };
}
