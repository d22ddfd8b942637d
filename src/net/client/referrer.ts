import { headerOf, type PageRequest, type RawResponse } from "../messages.ts";
import { isTrustworthy, withoutCredentials, withoutFragment } from "../urls.ts";

const DEFAULT_POLICY = "strict-origin-when-cross-origin";
const MAX_REFERRER_LENGTH = 4096;

type Extent = "url" | "origin" | "nothing";

/** What each policy reveals: to the same origin, to another, and from a secure page to an insecure one. */
const POLICIES = new Map<string, readonly [Extent, Extent, Extent]>([
  ["no-referrer", ["nothing", "nothing", "nothing"]],
  ["no-referrer-when-downgrade", ["url", "url", "nothing"]],
  ["same-origin", ["url", "nothing", "nothing"]],
  ["origin", ["origin", "origin", "origin"]],
  ["strict-origin", ["origin", "origin", "nothing"]],
  ["origin-when-cross-origin", ["url", "origin", "origin"]],
  [DEFAULT_POLICY, ["url", "origin", "nothing"]],
  ["unsafe-url", ["url", "url", "url"]],
]);

/** The older names that `<meta name="referrer">` still takes. */
export const LEGACY_POLICIES: ReadonlyMap<string, string> = new Map([
  ["never", "no-referrer"],
  ["default", DEFAULT_POLICY],
  ["always", "unsafe-url"],
  ["origin-when-crossorigin", "origin-when-cross-origin"],
]);

/** The words of a Referrer-Policy header. */
export const policiesInHeader = (response: RawResponse): string[] =>
  headerOf(response, "referrer-policy")?.match(/[^\s,]+/g) ?? [];

/** The last of the candidates that is a referrer policy. */
export const lastPolicy = (candidates: readonly string[]): string | undefined =>
  candidates.map((candidate) => candidate.toLowerCase()).findLast((candidate) => POLICIES.has(candidate));

function extentOf(from: URL, { url, referrerPolicy = DEFAULT_POLICY }: PageRequest): Extent | undefined {
  const isDowngrade = from.protocol === "https:" && !isTrustworthy(url);
  return POLICIES.get(referrerPolicy)?.[from.origin === url.origin ? 0 : isDowngrade ? 2 : 1];
}

/** The Referer header of a request. */
export function refererOf(request: PageRequest): string | undefined {
  const { referrer } = request;
  const extent = referrer && extentOf(referrer, request);
  if (!referrer || extent === "nothing") return undefined;
  const whole = withoutFragment(withoutCredentials(referrer));
  return extent === "url" && whole.length <= MAX_REFERRER_LENGTH ? whole : `${referrer.origin}/`;
}

/** The Origin header of a request that needs one: `null` where the policy hides the referrer. */
export function originOf(request: PageRequest, initiator: URL): string {
  return extentOf(initiator, request) === "nothing" ? "null" : initiator.origin;
}
