import { controlsOf } from "../forms/owner.ts";
import type { CallChange } from "../locate/calls.ts";
import { isQuery, searchOf } from "../locate/query.ts";
import type { Search } from "../locate/search.ts";
import { holdsSecret, namesSecret } from "../secrets/rule.ts";
import type { Secrets } from "../secrets/secrets.ts";
import { isPlainObject } from "../support/objects.ts";
import { Code, describeStep, type StepRecord } from "./step-log.ts";

function isSourceOf({ finder }: Search, value: unknown): boolean {
  if (isQuery(value)) return searchOf(value).finder === finder;
  return String(value) === String(finder.named?.text ?? finder.selector);
}

/** `value`, with `code` for what the search was made from, also in an array or among options. */
function replaced(value: unknown, search: Search, code: (source: unknown) => Code): unknown {
  if (Array.isArray(value)) return value.map((item) => replaced(item, search, code));
  if (!isPlainObject(value)) return isSourceOf(search, value) ? code(value) : value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [
      key,
      /^(option|selector)$/.test(key) ? replaced(member, search, code) : member,
    ]),
  );
}

/** The options of a call with `selector` laid over them. */
function withSelector(args: readonly unknown[], selector: string): unknown[] {
  const last = args.at(-1);
  // The file of an upload may be an object too.
  const hasOptions = isPlainObject(last) && !("content" in last);
  return [
    ...(hasOptions ? args.slice(0, -1) : args),
    { ...(hasOptions && last), selector: new Code(JSON.stringify(selector)) },
  ];
}

const NARROWING = new Set(["selector", "text", "visible"]);

/** The arguments after a query of ours, less all that would narrow it further and so shift its positions. */
function withoutNarrowing(step: string, rest: readonly unknown[]): unknown[] {
  return rest.flatMap((arg) => {
    if (typeof arg === "function") return [arg];
    if (!isPlainObject(arg)) return /^(click|doubleClick|rightClick|hover|within)$/.test(step) ? [] : [arg];
    if (/Form$/.test(step)) return [arg];
    const kept = Object.entries(arg).filter(([key]) => !NARROWING.has(key));
    return kept.length > 0 ? [Object.fromEntries(kept)] : [];
  });
}

/** What another step takes after its locator: the value, if both steps have one of text. */
function restFor(step: string, { name, args }: StepRecord): unknown[] {
  if (!/^(fillIn|select|upload)$/.test(step)) return [];
  const [, value] = args;
  return step !== "upload" && /^(fillIn|type|select)$/.test(name) && !isPlainObject(value) ? [value] : [new Code("…")];
}

/** A step's call as the test would write it with a change. */
export function respell(record: StepRecord, secrets: Secrets, change: CallChange): string {
  const { search, element, locator, position, selector, step = record.name } = change;
  const [first, ...rest] = record.args.filter((arg) => arg !== undefined);
  // unselect(), uncheck() and clear() take what their counterparts do.
  const isOther = step !== record.name && step !== search.finder.named?.kind.step;
  let args = [first, ...(isOther ? restFor(step, record) : rest)];
  if (locator ?? position) {
    const code = (source: unknown): Code => new Code(locator ?? `${source}.at(${position})`);
    const isFirst = element.name !== "option" && isSourceOf(search, first);
    args = isFirst
      ? [code(first), ...(locator?.startsWith("css(") ? withoutNarrowing(step, args.slice(1)) : args.slice(1))]
      : [first, ...rest.map((arg) => replaced(arg, search, code))];
  }
  if (selector !== undefined) args = withSelector(args, selector);
  args = args.map((arg) => (typeof arg === "function" ? new Code(arg.name || "…") : arg));
  const fields = element.name === "form" ? controlsOf(element) : [element];
  const mayBeSecret = fields.some((field) => holdsSecret(field)) || namesSecret(String(first));
  return describeStep({ name: isOther ? step : record.name, args, masked: record.masked && mayBeSecret }, secrets);
}
