// Random pages and answers for htmx. Controls are marked with `data-n`, and fields by their label.
import { attributes, type Dice, fieldsOf } from "../dice.ts";

const ANSWERS = 6;
const IDS = ["a", "b", "c", "d"];
const STYLES = "innerHTML outerHTML outerHTML beforebegin afterbegin beforeend afterend delete none textContent".split(
  " ",
);

export function htmxCase(dice: Dice, library: string) {
  const { between, pick, maybe, onceIn, some } = dice;
  const isFour = library === "htmx4";
  const field = fieldsOf(dice);
  let count = 0;

  const id = () => `#${pick(...IDS)}`;
  const target = () => pick(id(), id(), id(), id(), "this", "closest div", "next div", "previous p", "next", "find b");
  const style = () =>
    pick(...STYLES, ...(isFour ? ["innerMorph", "outerMorph", "append", "before"] : [])) +
    maybe(6, " swap:50ms", " settle:80ms", " ignoreTitle:true");
  const shared = () => ({
    "hx-target": onceIn(2) && target(),
    "hx-swap": onceIn(2) && style(),
    "hx-select": maybe(12, "p", id(), ".k", "unset"),
    "hx-select-oob": maybe(20, id(), `${id()}:beforeend`, `${id()},${id()}`),
    "hx-vals": maybe(6, '{"a":"v"}', '{"n":1,"t":true}', '{"l":["x","y"]}', '{"o":{"k":1}}'),
    "hx-headers": maybe(10, '{"X-One":"1"}', '{"X-One":"2","X-Two":"b"}'),
    "hx-include": maybe(7, id(), "closest div", "[name=a]", "closest form", "this", "next input"),
    "hx-push-url": maybe(12, "true", "false", "/pushed"),
    "hx-replace-url": maybe(30, "true", "/replaced"),
    "hx-confirm": maybe(20, "Sure?"),
    "hx-encoding": maybe(20, "multipart/form-data"),
    ...(isFour
      ? { "hx-disable": maybe(20, "this", "find input") }
      : { "hx-params": maybe(12, "none", "a", "not a", "*"), "hx-disabled-elt": maybe(20, "this") }),
  });

  /** What asks for an answer. One that needs no person leads only to later answers than `from`, so that it ends. */
  function request(from: number, triggers: string[]) {
    const isAutomatic = from < ANSWERS - 1 && onceIn(12);
    const path = `/r${between(isAutomatic ? from + 1 : 0, ANSWERS - 1)}${maybe(8, "?a=q", "?z=1", "#top")}`;
    const automatic = pick("load", "load delay:30ms", `ping${from + 1} from:body`);
    return attributes({
      [`hx-${pick("get", "get", "post", "post", "put", "patch", "delete")}`]: path,
      "hx-trigger": isAutomatic ? automatic : maybe(3, ...triggers),
      id: maybe(4, `i${++count}`),
      ...shared(),
    });
  }

  const CLICKS = [
    "click once",
    "click delay:200ms",
    "click consume",
    "click throttle:100ms",
    "mousedown",
    "click, keyup",
  ];
  const EDITS = ["input", "keyup changed delay:300ms", "change once", "input changed", "blur", "keyup[key=='Enter']"];
  const mark = () => ` data-n=${++count}`;
  const button = (extra = "") =>
    `<button${mark()}${attributes({ name: maybe(3, "a", "go"), value: maybe(3, "b") })}${extra}>B${count}</button>`;
  const native = () => `/p${between(0, 1)}${maybe(4, "?x=1")}`;

  function control(from: number) {
    const form = (own: string) =>
      `<form${own}>${some(1, 3, () => field(onceIn(5) ? request(from, EDITS) : ""))}${button(onceIn(4) ? request(from, CLICKS) : maybe(8, " formaction=/r5", " formnovalidate"))}</form>`;
    return pick(
      () => button(request(from, CLICKS)),
      () => button(request(from, CLICKS)),
      () => `<a href=${native()}${mark()}${onceIn(2) ? request(from, CLICKS) : maybe(2, " hx-boost=true")}>Link</a>`,
      () => `<span${mark()}${request(from, CLICKS)}><b>S${count}</b></span>`,
      () => field(request(from, EDITS)),
      () => field(),
      () => form(request(from, ["change", "submit delay:20ms", "input delay:100ms, submit"])),
      () => form(` action=${native()}${maybe(2, " method=post")}${maybe(2, " hx-boost=true")}`),
    )();
  }

  const text = () => `<p${maybe(4, " class=k")}>T${++count}</p>`;
  const content = (from: number) => some(1, 2, () => (onceIn(3) ? text() : control(from)));

  function inherited() {
    const given = Object.entries({ ...shared(), "hx-boost": maybe(3, "true") }).filter(
      ([name]) => name !== "hx-select",
    );
    const suffix = () => (isFour && !onceIn(5) ? ":inherited" : "");
    const stop = isFour ? "" : maybe(8, "*", "hx-target");
    return attributes({
      ...Object.fromEntries(given.map(([name, value]) => [name + suffix(), value])),
      "hx-disinherit": stop,
    });
  }

  const box = (name: string, from: number, inner = "") =>
    `<div id=${name}${maybe(3, " class=x", " class=y")}${onceIn(4) ? inherited() : ""}>${content(from)}${inner}</div>`;
  const kept = () => maybe(8, `<p id=kept hx-preserve=true>K${++count}</p>`);
  const body = (from: number) =>
    `${text()}${box("a", from, box("b", from))}${box("c", from, kept())}${box("d", from)}<div>End</div>`;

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
    const main = pick(content(from), content(from), box(pick(...IDS), from), box(pick(...IDS), from), "Plain", "");
    const html =
      maybe(10, `<title>R${from}</title>`) +
      main +
      kept() +
      (onceIn(4) ? outOfBand() : "") +
      (onceIn(12) ? partial() : "");
    const headers = {
      "HX-Retarget": maybe(15, id(), "closest div"),
      "HX-Reswap": maybe(15, ...STYLES),
      "HX-Reselect": maybe(30, "p"),
      "HX-Push-Url": maybe(25, "/from-header", "false"),
      "HX-Replace-Url": maybe(40, "/replaced-by-header"),
      "HX-Redirect": maybe(40, "/p1"),
      "HX-Trigger": maybe(10, `ping${from + 1}`, `{"ping${from + 1}":{"k":1}}`),
    };
    const status = onceIn(8) ? pick(201, 204, 404, 422, 500) : 200;
    // A redirect must not answer what a page asks for by itself, or it would never end.
    const given = Object.entries(headers).filter(([name, value]) => value && (name !== "HX-Redirect" || from === 0));
    return { status, headers: Object.fromEntries(given), html: status === 204 ? "" : html };
  }

  const answers = Array.from({ length: ANSWERS }, (_, at) => [`/r${at}`, answer(at)]);
  const pages = ["/start", "/p0", "/p1"].map((path) => [path, { title: path, page: body(0) }]);
  return { pages: Object.fromEntries([...pages, ...answers]) };
}
