// The parts of Content-Security-Policy that matter without a browser.
import { unescape as percentDecode } from "node:querystring";
import { metadata } from "../dom/metadata.ts";
import { type HtmlDocument, keyword } from "../dom/nodes.ts";
import { parentElement } from "../dom/walk.ts";
import { headerOf, type PageResponse } from "../net/messages.ts";
import { isHttp } from "../net/urls.ts";

/** The words of one directive in one policy. */
export type Sources = readonly string[];

const HOST_SOURCE = /^(?:([a-z][a-z\d+.-]*:)\/\/)?(\*|(?:\*\.)?[a-z\d.-]+)(?::(\d+|\*))?(\/[^?#]*)?(?:[?#].*)?$/i;

export function sourcesIn(policies: readonly string[], name: string): Sources[] {
  return policies.flatMap((policy) => {
    if (!policy.toLowerCase().includes(name)) return [];
    const directives = policy.split(";").map((directive) => directive.trim().split(/\s+/));
    const first = directives.find(([word]) => word?.toLowerCase() === name);
    return first ? [first.slice(1)] : [];
  });
}

const headerPolicies = (response: PageResponse): string[] =>
  headerOf(response, "content-security-policy")?.split(",") ?? [];

type Governed = { readonly document: HtmlDocument; readonly response: PageResponse };

export function policiesOf({ document, response }: Governed): string[] {
  const fromMeta = metadata(document, "meta")
    .filter((meta) => keyword(meta, "http-equiv") === "content-security-policy" && parentElement(meta)?.name === "head")
    .map((meta) => meta.attribs.content ?? "");
  return [...headerPolicies(response), ...fromMeta];
}

/** The directive `name` of each policy that a page enforces. */
export const directivesOf = (page: Governed, name: "form-action" | "base-uri"): Sources[] =>
  sourcesIn(policiesOf(page), name);

/** Whether a page's policies certainly let the code in its `on*` attributes run. */
export function allowsInlineHandlers(page: Governed): boolean {
  const allows = (policy: string): boolean => {
    const [words] = ["script-src-attr", "script-src", "default-src"].flatMap((name) => sourcesIn([policy], name));
    return !words || (words.includes("'unsafe-inline'") && !words.some((word) => /^'(nonce|sha|strict)/i.test(word)));
  };
  return policiesOf(page).every(allows) && !sandboxDenies(page.response, "allow-scripts");
}

/** Whether a `sandbox` directive withholds the permission. */
export const sandboxDenies = (
  response: PageResponse,
  permission: "allow-forms" | "allow-same-origin" | "allow-scripts",
): boolean =>
  sourcesIn(headerPolicies(response), "sandbox").some(
    (words) => !words.some((word) => word.toLowerCase() === permission),
  );

const schemeMatches = (scheme: string, { protocol }: URL): boolean =>
  scheme === protocol || (scheme === "http:" && protocol === "https:");

function portMatches(port: string | undefined, url: URL): boolean {
  if (port === "*") return true;
  if (url.port !== "") return Number(port) === Number(url.port);
  return port === undefined || Number(port) === 80 || (Number(port) === 443 && url.protocol === "https:");
}

function pathMatches(path: string, url: URL): boolean {
  const [wanted, given] = [percentDecode(path), percentDecode(url.pathname)];
  return wanted.endsWith("/") ? given.startsWith(wanted) : given === wanted;
}

function sourceMatches(source: string, url: URL, self: URL, isRedirected: boolean): boolean {
  const word = source.toLowerCase();
  if (word === "*") return isHttp(url);
  if (word === "'self'") return url.host === self.host && schemeMatches(self.protocol, url);
  if (word.endsWith(":")) return schemeMatches(word, url);
  const [, scheme = self.protocol, host, port, path] = HOST_SOURCE.exec(source) ?? [];
  if (!host || !schemeMatches(scheme.toLowerCase(), url) || !portMatches(port, url)) return false;
  const name = host.toLowerCase();
  if (name.startsWith("*") ? !url.hostname.endsWith(name.slice(1)) : url.hostname !== name) return false;
  // A page must not learn where a redirect led, so its path is not compared.
  return path === undefined || isRedirected || pathMatches(path, url);
}

/** The first of the directives that does not allow `url` to a page at `self`. */
export const violated = (
  directives: readonly Sources[],
  url: URL,
  self: URL,
  isRedirected = false,
): Sources | undefined =>
  directives.find((sources) => !sources.some((source) => sourceMatches(source, url, self, isRedirected)));
