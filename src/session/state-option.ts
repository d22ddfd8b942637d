import { readFileSync } from "node:fs";
import { aBoolean, anObject, aString, checked, rule } from "../errors/arguments.ts";
import { messageOf } from "../errors/errors.ts";
import type { SavedCookie, SavedState, SavedStorage } from "../net/saved-state.ts";
import { httpUrl } from "../net/targets/target.ts";
import { isPlainObject, parseJson } from "../support/objects.ts";

type Members = Record<string, unknown>;

export const aState = rule(
  "what saveState() gives, or the path of a file with that",
  (value) => aString.accepts(value) || isPlainObject(value) || "href" in Object(value),
);

const aList = rule("an array", Array.isArray);
const aCookieText = rule(
  'a string without ";" or a control character',
  (value) => typeof value === "string" && !/[^ -~\x80-\uffff]|;/.test(value),
);
const aDomain = rule("a host's name", (value) => typeof value === "string" && /^[^\s/]+$/.test(value));
const aPath = rule('a path that starts with "/"', (value) => typeof value === "string" && value.startsWith("/"));
const aTime = rule("a Unix time in seconds, or -1", (value) => typeof value === "number" && Math.abs(value) < 8e12);
const aSameSite = rule('"Strict", "Lax" or "None"', (value) => /^(Strict|Lax|None)$/.test(String(value)));

function membersOf<Item>(part: string, given: unknown, read: (part: string, item: Members) => Item): Item[] {
  return checked<unknown[]>(part, given ?? [], aList).map((item, at) =>
    read(`${part}[${at}]`, checked(`${part}[${at}]`, item, anObject)),
  );
}

const cookieOf = (part: string, given: Members): SavedCookie => ({
  name: checked(`${part}.name`, given.name, aCookieText),
  value: checked(`${part}.value`, given.value, aCookieText),
  domain: checked(`${part}.domain`, given.domain, aDomain),
  path: checked(`${part}.path`, given.path ?? "/", aPath),
  expires: checked(`${part}.expires`, given.expires ?? -1, aTime),
  httpOnly: checked(`${part}.httpOnly`, given.httpOnly ?? false, aBoolean),
  secure: checked(`${part}.secure`, given.secure ?? false, aBoolean),
  sameSite: checked(`${part}.sameSite`, given.sameSite ?? "Lax", aSameSite),
});

/** What else Playwright has saved of an origin, such as its IndexedDB, stays with it. */
const storageOf = (part: string, given: Members): SavedStorage => ({
  ...structuredClone(given),
  origin: httpUrl(`${part}.origin`, checked(`${part}.origin`, given.origin, aString)).origin,
  localStorage: membersOf(`${part}.localStorage`, given.localStorage, (entry, { name, value }) => ({
    name: checked(`${entry}.name`, name, aString),
    value: checked(`${entry}.value`, value, aString),
  })),
});

function readState(path: string | URL): unknown {
  const subject = `The file of the option state, ${JSON.stringify(path)},`;
  let text: string;
  try {
    text = readFileSync(typeof path === "string" ? path : new URL(path.href), "utf8");
  } catch (cause) {
    throw new TypeError(`${subject} cannot be read: ${messageOf(cause)}`, { cause });
  }
  // The parser's own message would quote a part of the file.
  return checked(subject, parseJson(text.replace(/^\ufeff/, ""), text), rule("an object in JSON", isPlainObject));
}

export function stateSettings(option: unknown): SavedState {
  if (option === undefined) return { cookies: [], origins: [] };
  if (typeof option === "string" && /^\s*\{/.test(option))
    throw new TypeError("The option state takes an object or a path, not JSON text: parse it first.");
  const { cookies, origins } = (isPlainObject(option) ? option : readState(option as string | URL)) as Members;
  if (cookies === undefined && origins === undefined)
    throw new TypeError("The option state has neither cookies nor origins. Give it what saveState() gives.");
  return {
    cookies: membersOf("state.cookies", cookies, cookieOf),
    origins: membersOf("state.origins", origins, storageOf),
  };
}
