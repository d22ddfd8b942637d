import { isHtml } from "../../dom/nodes.ts";
import type { Text } from "../../dom/text.ts";
import { aFunction, aTextOrNumber, checked } from "../../errors/arguments.ts";
import { findScope } from "../../locate/find-one.ts";
import { searchOf } from "../../locate/query.ts";
import { textToFind } from "../../locate/sought-text.ts";
import type { EscapeHatch } from "../../tab/escape-hatch.ts";
import { resolveScope } from "../scope.ts";
import type { Step } from "../step-context.ts";
import { noMoreArguments, selectorArgument } from "./arguments.ts";

type Callback = (...args: unknown[]) => unknown;

export const pipe: Step = async (context, given, ...args) => {
  const fn = checked<Callback>("The first argument of pipe()", given, aFunction);
  await context.callBack(() => fn(context.caller.session, ...args));
};

export const within: Step = async (context, selector, ...rest) => {
  const [text, given, ...extra] = typeof rest[0] === "function" || rest.length < 2 ? [undefined, ...rest] : rest;
  noMoreArguments("within", extra);
  const fn = checked<Callback>("The last argument of within()", given, aFunction);
  const base = searchOf(selectorArgument("within", selector));
  const search =
    text === undefined
      ? base
      : { ...base, text: textToFind("within", checked<Text>("The text of within()", text, aTextOrNumber), base.exact) };
  const found = context.actingOn(await context.inScope((root) => findScope(search, root, context.spell)));
  if (isHtml(found, "iframe")) context.browser("within() on an <iframe>").enterFrames();
  const { caller } = context;
  // The scope's document is there for whatever reads the session first.
  if (isHtml(found, "iframe")) await context.inScope((root) => resolveScope([search], root));
  await context.callBack(() => fn(caller.scoped([...caller.scope, search])));
};

export const unwrap: Step = async (context, given, ...extra) => {
  noMoreArguments("unwrap", extra);
  const fn = checked<Callback>("The argument of unwrap()", given, aFunction);
  const { tab } = context;
  const hatch = tab.escapeHatch(tab.page && (await context.inScope((root) => root)));

  // Its calls join the queue as steps do, so that they run in order and none is lost, awaited or not.
  const queued = <Args extends unknown[], Result>(call: (...args: Args) => Promise<Result>) =>
    function enqueue(...args: Args): Promise<Result> {
      return context.caller.visitor.enqueue(enqueue, () => call(...args));
    };
  const handed: EscapeHatch =
    hatch.kind === "http"
      ? { ...hatch, request: queued(hatch.request) }
      : { ...hatch, pushEvent: queued(hatch.pushEvent) };
  await context.callBack(() => fn(handed));
  await tab.settle();
};
