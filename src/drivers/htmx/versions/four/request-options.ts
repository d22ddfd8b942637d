import type { Element } from "domhandler";
import { partOf } from "../../../common/lookup.ts";
import { type Options, parseOptions } from "./attributes.ts";
import type { Four } from "./version.ts";

export const VERBS = ["get", "post", "put", "patch", "delete", "query"];

/** Where an answer goes, and how. A response's headers and `hx-status` may change each of them. */
export interface Plan {
  source: Element;
  target?: Element | string | undefined;
  swap: string;
  select?: string | undefined;
  selectOOB?: string | undefined;
  push?: unknown;
  replace?: unknown;
}

/** A request that is yet to be made. */
export interface RequestOptions extends Plan {
  method: string;
  action: string;
  /** The action's fragment, which the history gets too. */
  anchor?: string | undefined;
  headers: Record<string, string>;
  submitter?: Element | undefined;
  values?: Options;
  /** It is that of `hx-sse:connect`. */
  isStanding?: boolean;
  /** The `hx-target` that matched nothing. */
  lostTarget?: string | undefined;
}

const identifierOf = ({ name, attribs: { id } }: Element): string =>
  name.toLowerCase() + (id ? `#${encodeURI(id.toWellFormed())}` : "");

export function resolveTarget(four: Four, source: Element, target: Plan["target"]): Element | undefined {
  if (typeof target === "string") return four.attributes.elements(source, "hx-target", target)[0];
  return target ?? (four.boostOf(source) ? partOf(four.runtime.document, "body") : source);
}

/** What an element's attributes ask for. */
export function requestOptionsOf(four: Four, source: Element, submitter?: Element): RequestOptions {
  const { attributes, runtime } = four;
  const value = (name: string): string | undefined => attributes.value(source, name);
  const boost = four.boostOf(source);
  const given = attributes.value(source, "hx-action", false);
  const verb = given ? undefined : VERBS.find((each) => attributes.value(source, `hx-${each}`, false) !== undefined);
  const native = submitter?.attribs.formaction || source.attribs[source.name === "a" ? "href" : "action"];
  const [action = "", anchor] = (
    (verb ? attributes.value(source, `hx-${verb}`, false) : given) ||
    (boost ? native : "") ||
    ""
  ).split("#");
  const plan: Plan = {
    source,
    target: value("hx-target"),
    swap: value("hx-swap") ?? attributes.config.defaultSwap,
    select: value("hx-select"),
    selectOOB: value("hx-select-oob"),
    push: value("hx-push-url"),
    replace: value("hx-replace-url"),
    ...parseOptions(boost),
  };
  const target = resolveTarget(four, source, plan.target);
  const headers: Record<string, string> = {
    "HX-Request": "true",
    "HX-Source": identifierOf(source),
    "HX-Current-URL": runtime.page.url.href,
    Accept: "text/html",
  };
  if (boost) headers["HX-Boosted"] = "true";
  if (target) headers["HX-Target"] = identifierOf(target);
  Object.assign(headers, parseOptions(value("hx-config")).headers);
  const method = (
    verb ||
    value("hx-method") ||
    submitter?.attribs.formmethod ||
    source.attribs.method ||
    "GET"
  ).toUpperCase();
  const lostTarget = target ? undefined : String(plan.target);
  return Object.assign(plan, { target, lostTarget, method, action, anchor, submitter, headers });
}
