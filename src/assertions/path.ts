import { unescape as percentDecode } from "node:querystring";
import type { Miss } from "../errors/errors.ts";
import { quote } from "../errors/wording.ts";
import { flattenNames } from "../forms/nested-names.ts";
import { isHttp, parseUrl } from "../net/urls.ts";
import { addTo, listOf } from "../support/objects.ts";
import { failure } from "./elements.ts";

/** Query parameters. Nested objects spell `filter[name]`; an array is a repeated name, `name[]` or `name[0]`. */
export interface QueryParams {
  [name: string]: string | number | boolean | QueryParams | readonly (string | number | boolean | QueryParams)[];
}

/** Values by name, with the three spellings of a list made one. */
function grouped(pairs: Iterable<[string, unknown]>): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const [name, value] of pairs) {
    for (const each of listOf(value)) addTo(groups, name.replace(/\[\]$/, ""), String(each));
  }
  for (const [name, values] of [...groups]) {
    const [, list, index] = /^(.+)\[(\d+)\]$/.exec(name) ?? [];
    if (list === undefined || Number(index) !== (groups.get(list)?.length ?? 0)) continue;
    groups.delete(name);
    for (const value of values) addTo(groups, list, value);
  }
  return groups;
}

const canonical = (pairs: Iterable<[string, unknown]>): string =>
  JSON.stringify([...grouped(pairs)].sort(([one], [other]) => (one < other ? -1 : 1)));

function matchesSegments(pattern: string, pathname: string): boolean {
  const [wanted, actual] = [pattern.split("/"), pathname.split("/")];
  const fits = (segment: string, index: number): boolean =>
    wanted[index] === "*" ? segment !== "" : percentDecode(wanted[index] ?? "") === percentDecode(segment);
  return wanted.length === actual.length && actual.every(fits);
}

/** A test of the current URL. `prefix` is the path of the base URL, which `path` may leave out. */
export function urlTest(
  path: string | RegExp,
  queryParams: QueryParams | undefined,
  prefix: string,
): (url: URL) => boolean {
  const hasParams = (url: URL): boolean =>
    !queryParams || canonical(flattenNames(queryParams)) === canonical(url.searchParams);
  if (typeof path !== "string") return (url) => url.pathname.search(path) >= 0 && hasParams(url);

  const isPath = path.startsWith("/");
  const wanted = parseUrl(isPath ? `http://localhost${path}` : path);
  if (!wanted || !isHttp(wanted))
    throw new TypeError(`The path must start with "/" or be an http URL, not ${quote(path)}.`);
  if (wanted.pathname.split("/").some((segment) => segment !== "*" && segment.includes("*")))
    throw new TypeError(`In the path ${quote(path)}, "*" must be a whole segment. Use a RegExp, or %2A for a star.`);
  return (url) =>
    (isPath || wanted.origin === url.origin) &&
    (matchesSegments(wanted.pathname, url.pathname) ||
      (isPath && matchesSegments(prefix + wanted.pathname, url.pathname))) &&
    (!path.includes("?") || canonical(wanted.searchParams) === canonical(url.searchParams)) &&
    (!path.includes("#") || wanted.hash === url.hash) &&
    hasParams(url);
}

export function pathFailure(
  url: URL,
  path: string | RegExp,
  queryParams: QueryParams | undefined,
  negated: boolean,
): Miss {
  return failure(() => {
    const query = queryParams ? ` with the query ${JSON.stringify(queryParams)}` : "";
    const actual = quote(url.pathname + url.search + url.hash);
    return `Expected the path ${negated ? "not " : ""}to be ${quote(path)}${query}, but it is ${actual}.`;
  });
}
