// Random pages and answers for htmx. Controls are marked with `data-n`, and fields by their label.
import { attributes, type Dice, fieldsOf } from "../dice.ts";
import { htmxAttributes, IDS, STYLES } from "./htmx-attributes.ts";

const ANSWERS = 6;

export function htmxCase(dice: Dice, library: string) {
  const { between, pick, maybe, onceIn, some } = dice;
  const { id, shared, spelled, inherited, headers, afterRequest, head, bodyTag } = htmxAttributes(dice, library);
  const field = fieldsOf(dice);
  let count = 0;

  /** What asks for an answer. One that needs no person leads only to later answers than `from`, so that it ends. */
  function request(from: number, triggers: string[], own = {}) {
    const isAutomatic = from < ANSWERS - 1 && onceIn(12);
    const path = `/r${between(isAutomatic ? from + 1 : 0, ANSWERS - 1)}${maybe(8, "?a=q", "?z=1", "#top")}`;
    const automatic = pick(
      "load",
      "load delay:30ms",
      "intersect once",
      "revealed",
      `ping${from + 1} from:body`,
      `ping${from + 1} from:body`,
    );
    return spelled({
      [`hx-${pick("get", "get", "post", "post", "put", "patch", "delete")}`]: path,
      "hx-trigger": isAutomatic ? automatic : maybe(3, ...triggers),
      id: maybe(4, `i${++count}`),
      // The recorder picks an option without a click.
      "hx-on:click": triggers !== EDITS && maybe(30, "this.remove()", "event.stopPropagation()"),
      "hx-validate": maybe(15, "true"),
      ...shared(),
      ...own,
    });
  }

  const CLICKS = [
    "click once",
    "click delay:200ms",
    "click consume",
    "click throttle:100ms",
    "mousedown",
    "click, keyup",
    "click[!shiftKey]",
    "change from:#a",
  ];
  const EDITS = [
    "input",
    "keyup changed delay:300ms",
    "change once",
    "input changed",
    "blur",
    "keyup[key=='Enter']",
    "keydown",
    "input throttle:100ms, change",
  ];
  const SUBMITS = ["change", "submit delay:20ms", "input delay:100ms, submit"];
  const mark = () => ` data-n=${++count}`;
  const button = (extra = "") =>
    `<button${mark()}${attributes({ name: maybe(3, "a", "go"), value: maybe(3, "b") })}${extra}>B${count}</button>`;
  const native = () => `/p${between(0, 1)}${maybe(4, "?x=1")}`;

  const radios = () => some(2, 2, () => `<input type=radio name=r value=${++count}${mark()}${maybe(3, " checked")}>`);
  const ROW = { "hx-target": "closest tr", "hx-swap": "outerHTML", "hx-include": "closest tr" };
  function row(from: number) {
    if (!onceIn(4)) return `<tr><td>${field()}</td><td>${button(request(from, CLICKS, ROW))}</td></tr>`;
    const owner = ` form=o${++count}`;
    return `<tr><form${request(from, SUBMITS, { ...ROW, id: `o${count}`, "hx-trigger": maybe(3, "submit delay:20ms") })}></form><td>${field(owner)}${button(owner)}</td></tr>`;
  }

  function control(from: number) {
    const form = (own: string) =>
      `<form${own}>${some(1, 3, () => field(onceIn(5) ? request(from, EDITS) : ""))}${button(onceIn(4) ? request(from, CLICKS) : maybe(5, " formaction=/r5", " formnovalidate", " formmethod=post", " type=reset"))}</form>`;
    return pick(
      () => button(request(from, CLICKS)),
      () => button(request(from, CLICKS)),
      () => `<a href=${native()}${mark()}${onceIn(2) ? request(from, CLICKS) : maybe(2, " hx-boost=true")}>Link</a>`,
      () => `<span${mark()}${request(from, CLICKS)}><b>S${count}</b></span>`,
      () => field(request(from, EDITS) + maybe(8, " autofocus")),
      () => field() + maybe(3, radios()),
      () => `<table><tbody>${row(from)}</tbody></table>`,
      () => form(request(from, SUBMITS, { [afterRequest]: maybe(4, "this.reset()") })),
      () => form(` action=${native()}${maybe(2, " method=post")}${maybe(2, " hx-boost=true")}`),
    )();
  }

  const text = () => `<p${maybe(4, " class=k")}>T${++count}</p>`;
  const unscripted = () => `<noscript><input name=a value=off></noscript>`;
  const content = (from: number) => some(1, 2, () => (onceIn(3) ? text() : onceIn(20) ? unscripted() : control(from)));

  const box = (name: string, from: number, inner = "") =>
    `<div id=${name}${maybe(3, " class=x", " class=y")}${onceIn(4) ? inherited() : ""}>${content(from)}${inner}</div>`;
  const restored = onceIn(12) ? (inner: string) => `<main hx-history-elt>${inner}</main>` : String;
  const kept = () => maybe(8, `<p id=kept hx-preserve=true>K${++count}</p>`);
  const body = (from: number) =>
    `${text()}${box("a", from, box("b", from))}${box("c", from, kept())}${restored(box("d", from))}<div${maybe(15, " hx-history=false")}>End</div>`;

  function answer(from: number) {
    const outOfBand = () => {
      const how = pick(
        "true",
        "true",
        "innerHTML",
        `beforeend:${id()}`,
        `afterend:${id()}`,
        "delete",
        `outerHTML:${id()}`,
      );
      return `<div id=${pick(...IDS)} hx-swap-oob="${how}">${onceIn(2) ? text() : content(from)}</div>`;
    };
    const partial = () => `<hx-partial hx-target=${id()} hx-swap=${pick(...STYLES)}>${text()}</hx-partial>`;
    const main = pick(
      content(from),
      content(from),
      box(pick(...IDS), from),
      box(pick(...IDS), from),
      row(from),
      "Plain",
      "",
    );
    const html =
      maybe(10, `<title>R${from}</title>`) +
      main +
      kept() +
      (onceIn(4) ? (onceIn(4) ? `<template>${outOfBand()}</template>` : outOfBand()) : "") +
      (onceIn(12) ? partial() : "");
    // These must not answer what a page asks for by itself, or it would never end.
    const leaving = from === 0 && {
      "HX-Redirect": maybe(20, "/p1"),
      "HX-Location": maybe(15, "/p1", `{"path":"/r1","target":"${id()}"}`),
    };
    const status = onceIn(8) ? pick(201, 204, 404, 422, 500) : 200;
    const given = Object.entries({ ...headers(`ping${from + 1}`), ...leaving }).filter(([, value]) => value);
    const whole = onceIn(10) ? { title: `R${from}`, head, page: bodyTag + html } : { html };
    return { status, headers: Object.fromEntries(given), ...(status === 204 ? { html: "" } : whole) };
  }

  const answers = Array.from({ length: ANSWERS }, (_, at) => [`/r${at}`, answer(at)]);
  const pages = ["/start", "/p0", "/p1"].map((path) => [path, { title: path, head, page: bodyTag + body(0) }]);
  return { pages: Object.fromEntries([...pages, ...answers]) };
}
