import { distance } from "fastest-levenshtein";

export const MAX_QUOTED = 120;
export const MAX_LISTED = 8;

/** Cuts long text, and says so with an ellipsis. */
export const clip = (text: string, max = MAX_QUOTED): string => (text.length > max ? `${text.slice(0, max)}…` : text);

/** A text or pattern as it would be written in a test. */
export const quote = (text: string | RegExp): string =>
  typeof text === "string" ? JSON.stringify(clip(text)) : String(text);

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "1 button", "2 buttons". */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** The first few items, and the number left out. Only those shown are described. */
export function list<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  if (items.length === 0) return "none";
  const shown = items.slice(0, MAX_LISTED).map((item) => describe(item));
  const more = items.length - shown.length;
  return shown.join(", ") + (more > 0 ? `, and ${more} more` : "");
}

/** A message of several lines: the first says what went wrong, the others are indented below it. */
export const lines = (...parts: (string | undefined | false)[]): string => parts.filter(Boolean).join("\n  ");

const sorted = (text: string): string => [...text].sort().join("");

/** The edit distance, with two swapped letters as one typo. */
function typoCount(one: string, other: string): number {
  const edits = distance(one, other);
  return edits === 2 && sorted(one) === sorted(other) ? 1 : edits;
}

/** The candidate that `wanted` was most likely meant to be: a few letters off, or holding it. */
export function nearest(wanted: string, candidates: Iterable<string>): string | undefined {
  const target = wanted.toLowerCase();
  let best: string | undefined;
  let bestScore = Math.max(1, Math.floor(target.length / 3)) + 1;
  let holder: string | undefined;
  for (const candidate of candidates) {
    if (candidate === wanted || candidate === "") continue;
    const lower = candidate.toLowerCase();
    if (Math.abs(lower.length - target.length) < bestScore) {
      const score = typoCount(target, lower);
      if (score < bestScore) [best, bestScore] = [candidate, score];
    }
    const overlaps = lower.includes(target) || (lower.length > 2 && target.includes(lower));
    if (holder === undefined && overlaps) holder = candidate;
  }
  return best ?? holder;
}

const MAX_COMPARED = 60;

/** How unlike a candidate is to what was wanted, from 0. Each word that they share counts for more than its letters. */
export function unlikeness(wanted: string, candidate: string): number {
  const [one = "", other = ""] = [wanted, candidate].map((text) => text.slice(0, MAX_COMPARED).toLowerCase());
  const words = one.match(/[\p{L}\d]{3,}/gu) ?? [];
  const missing = words.filter((word) => !other.includes(word)).length;
  // Past this, a likeness is chance.
  return missing + Math.min(0.6, distance(one, other) / Math.max(one.length, other.length, 1));
}

/** ` Did you mean "…"?`, or nothing if no candidate is near. */
export function didYouMean(wanted: string | RegExp, candidates: Iterable<string>): string {
  const near = typeof wanted === "string" ? nearest(wanted, candidates) : undefined;
  return near === undefined ? "" : ` Did you mean ${quote(near)}?`;
}

/** Ends a message about something that only a script can do. */
export const USE_A_BROWSER = "To run the page in a real browser, set the option browser: true.";
