// Random attributes, headers and settings for htmx.
import { attributes, type Dice } from "../dice.ts";

export const IDS = ["a", "b", "c", "d"];
export const STYLES =
  "innerHTML outerHTML outerHTML beforebegin afterbegin beforeend afterend delete none textContent".split(" ");

const EXTENSIONS = {
  morph: "/assets/idiomorph/ext/idiomorph-ext.js",
  "response-targets": "/assets/htmx-ext-response-targets/response-targets.js",
  "json-enc": "/assets/htmx-ext-json-enc/json-enc.js",
};
const SETTINGS = {
  htmx2: [
    { defaultSwapStyle: "outerHTML" },
    { disableInheritance: true },
    { historyCacheSize: 0 },
    { allowNestedOobSwaps: false },
    { methodsThatUseUrlParams: ["get"] },
    { responseHandling: [{ code: "204" }, { code: "...", swap: true }] },
    { getCacheBusterParam: true },
  ],
  htmx4: [
    { defaultSwap: "outerHTML" },
    { implicitInheritance: true },
    { noSwap: [204, "4xx", "5xx"] },
    { allowEmptySwapAfterOOB: true },
    { history: "reload" },
  ],
};

export function htmxAttributes({ pick, maybe, onceIn }: Dice, library: string) {
  const isFour = library === "htmx4";
  const extension = isFour ? "" : maybe(3, ...Object.keys(EXTENSIONS));
  const setting = maybe(3, ...SETTINGS[library]);
  const morphs = isFour ? ["innerMorph", "outerMorph"] : extension === "morph" ? ["morph", "morph:innerHTML"] : [];

  const id = () => `#${pick(...IDS)}`;
  const target = () =>
    pick(
      id(),
      id(),
      id(),
      id(),
      id(),
      id(),
      "this",
      "this",
      "closest div",
      "closest div",
      "next div",
      "previous p",
      "next",
      "find b",
    );
  const style = () =>
    pick(...STYLES, ...morphs, ...morphs, ...(isFour ? ["append", "before", "outerSync"] : [])) +
    maybe(6, " swap:50ms", " settle:80ms", " ignoreTitle:true", ...(isFour ? [" strip:true", ` target:${id()}`] : []));

  const ofFour = () => ({
    "hx-disable": maybe(20, "this", "find input"),
    [`hx-status:${pick("422", "4xx", "50x")}`]: maybe(8, "swap:none", `target:${id()}`, "swap:outerHTML select:p"),
    "hx-vals:append": maybe(25, '{"m":"more"}'),
    "hx-include:append": maybe(25, id()),
  });
  const ofTwo = () => ({
    "hx-params": maybe(12, "none", "a", "not a", "*"),
    "hx-disabled-elt": maybe(20, "this"),
    [`hx-target-${pick("422", "4*", "error")}`]: extension === "response-targets" && maybe(3, id(), "this"),
  });
  /** What an element may have itself or inherit. */
  const shared = () => ({
    "hx-target": onceIn(2) && target(),
    "hx-swap": onceIn(2) && style(),
    "hx-select": maybe(12, "p", id(), ".k", "unset"),
    "hx-select-oob": maybe(20, id(), `${id()}:beforeend`, `${id()},${id()}`),
    "hx-vals": maybe(6, '{"a":"v"}', '{"n":1,"t":true}', '{"l":["x","y"]}', '{"o":{"k":1}}'),
    "hx-headers": maybe(10, '{"X-One":"1"}', '{"X-One":"2","X-Two":"b"}'),
    "hx-include": maybe(7, id(), "closest div", "[name=a]", "closest form", "this", "next input"),
    "hx-push-url": maybe(8, "true", "true", "false", "/pushed"),
    "hx-replace-url": maybe(30, "true", "/replaced"),
    "hx-confirm": maybe(20, "Sure?"),
    "hx-encoding": maybe(20, "multipart/form-data"),
    "hx-sync": maybe(20, "this:drop", "closest div:drop", "closest div:queue last", "closest div:queue all"),
    ...(isFour ? ofFour() : ofTwo()),
  });

  /** As markup, now and then with `data-` in front. */
  const spelled = (values) =>
    attributes(
      Object.fromEntries(
        Object.entries(values).map(([name, value]) => [
          /^hx-(?!target-)/.test(name) && onceIn(25) ? `data-${name}` : name,
          value,
        ]),
      ),
    );

  function inherited() {
    const given = Object.entries({ ...shared(), "hx-boost": maybe(3, "true") }).filter(
      ([name]) => name !== "hx-select",
    );
    const bequeathed = (name: string) => (isFour && !onceIn(5) ? name.replace(/(:append)?$/, ":inherited$1") : name);
    return spelled({
      ...Object.fromEntries(given.map(([name, value]) => [bequeathed(name), value])),
      "hx-disinherit": !isFour && maybe(8, "*", "hx-target"),
      "hx-inherit": !isFour && maybe(4, "*", "hx-target hx-vals"),
      [isFour ? "hx-ignore" : "hx-disable"]: onceIn(25),
    });
  }

  const headers = (event: string) => ({
    "HX-Retarget": maybe(15, id(), "closest div"),
    "HX-Reswap": maybe(15, ...STYLES),
    "HX-Reselect": maybe(30, "p"),
    "HX-Push-Url": maybe(25, "/from-header", "false"),
    "HX-Replace-Url": maybe(40, "/replaced-by-header"),
    [`HX-Trigger${maybe(3, "-After-Swap", "-After-Settle")}`]: maybe(8, event, `{"${event}":{"k":1}}`),
  });

  return {
    id,
    shared,
    spelled,
    inherited,
    headers,
    afterRequest: isFour ? "hx-on::after:request" : "hx-on::after-request",
    head:
      (setting && `<meta name=htmx-config${attributes({ content: JSON.stringify(setting) })}>`) +
      (extension && `{script}<script src=${EXTENSIONS[extension]}></script>`),
    bodyTag: `<body${attributes({ "hx-ext": extension })}>`,
  };
}
