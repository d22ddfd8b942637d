// Random pages and answers for Turbo. Controls are marked with `data-n`, and fields by their label.
import { attributes, type Dice, fieldsOf } from "../dice.ts";

const ACTIONS = "append prepend replace update remove before after".split(" ");

export function turboCase(dice: Dice) {
  const { between, pick, maybe, onceIn, some } = dice;
  const field = fieldsOf(dice);
  const morphs = maybe(3, "<meta name=turbo-refresh-method content=morph>");
  let count = 0;

  const mark = () => ` data-n=${++count}`;
  const page = () => pick("/start", "/p0", "/p1", "/p2");
  const endpoint = () => `/e${between(0, 3)}`;
  const steering = () => ({
    "data-turbo-frame": maybe(4, "one", "two", "two", "_top", "_self", "none"),
    "data-turbo-action": maybe(6, "advance", "replace"),
    "data-turbo": maybe(15, "false", "true"),
  });
  const link = () => {
    const method = maybe(6, "post", "delete", "get");
    const href = (method || onceIn(6) ? endpoint() : page()) + maybe(4, "?a=1", "?a=x y&b", "#b");
    const own = {
      href,
      "data-turbo-method": method,
      "data-turbo-stream": onceIn(15),
      target: maybe(25, "_self", "_top"),
      "data-turbo-confirm": method && maybe(4, "Sure?"),
    };
    return `<a${mark()}${attributes({ ...own, ...steering() })}>L${count}</a>`;
  };
  const form = () => {
    const method = pick("post", "post", "post", "get");
    const own = {
      method,
      action: (method === "get" ? page() : endpoint()) + maybe(6, "?z=1"),
      enctype: maybe(10, "multipart/form-data"),
      "data-turbo-confirm": maybe(12, "Sure?"),
      "data-turbo-stream": onceIn(12),
    };
    const button = {
      name: maybe(3, "go"),
      value: maybe(3, "v"),
      formaction: maybe(8, endpoint()),
      formmethod: maybe(12, "get", "post", "delete"),
      "data-turbo-submits-with": maybe(10, "Saving"),
      "data-turbo-confirm": maybe(15, "Really?"),
      ...(onceIn(5) && steering()),
    };
    return `<form${attributes({ ...own, ...steering() })}>${maybe(8, "<input type=hidden name=_method value=patch>")}${some(0, 2, () => field())}<button${mark()}${attributes(button)}>B${count}</button></form>`;
  };
  const text = () => `<p${maybe(3, " id=x", " id=y", " class=k")}>T${++count}</p>`;
  const oddity = () =>
    pick(
      "<noscript><p>No script</p></noscript>",
      `<table><tr><form id=o${++count} method=post action=${endpoint()}></form><td>${field(` form=o${count}`)}<button form=o${count}${mark()}>B</button></table>`,
      `<turbo-stream action=append target=b><template>${text()}</template></turbo-stream>`,
      // Turbo gives a random id to one that has none.
      field(` autofocus id=i${++count}`),
    );
  const content = () => some(1, 2, () => (onceIn(10) ? oddity() : pick(link, link, form, form, text)()));
  const frame = (id: string, mayLoad: boolean, inner = "") => {
    const src = mayLoad ? maybe(6, "/leaf") : "";
    // In the other order, a morph that sets both loads the frame once or twice, as the timing has it.
    const own = {
      id,
      loading: src && maybe(3, "lazy"),
      src,
      target: maybe(8, "_top", "one", "two"),
      "data-turbo-action": maybe(10, "advance"),
      "data-turbo": maybe(25, "false"),
      disabled: onceIn(25),
      refresh: src && maybe(3, "morph"),
    };
    // The snapshot that such a frame takes as it comes into view races the other frames.
    if (own.loading) own["data-turbo-action"] = "";
    return `<turbo-frame${attributes(own)}>${content()}${inner}</turbo-frame>`;
  };

  function whole(title: string, mayLoad = true) {
    const two = mayLoad && onceIn(12) ? "" : frame("two", mayLoad);
    const frames = onceIn(4) ? frame("one", false, two) : frame("one", mayLoad) + two;
    const special = maybe(
      4,
      `<div id=kept data-turbo-permanent>K${++count}</div>`,
      "<i data-turbo-temporary>Flash</i>",
      `<div id=kept data-turbo-permanent>${field()}</div>`,
    );
    const control = maybe(
      6,
      "<meta name=turbo-cache-control content=no-cache>",
      "<meta name=turbo-cache-control content=no-preview>",
      "<meta name=turbo-visit-control content=reload>",
      "<link rel=stylesheet href=/assets/new.css data-turbo-track=reload>",
      "<meta name=csrf-token content=t>",
    );
    return {
      title,
      head: morphs + control + maybe(20, "<noscript><img alt=Pixel></noscript>"),
      page: `<div id=a>${content()}</div>${frames}<div id=b>${text()}</div>${special}`,
    };
  }

  const stream = () => {
    const action = pick(...ACTIONS);
    const aim = onceIn(6) ? { targets: pick("p", ".k", "#a > *") } : { target: pick("a", "b", "one", "x", "y") };
    const method = /replace|update/.test(action) && maybe(4, "morph");
    const markup = pick(text, content, () => `<div id=${pick("a", "b")}>${content()}</div>`)();
    return `<turbo-stream${attributes({ action, method, ...aim })}><template>${markup}</template></turbo-stream>`;
  };
  const answer = () =>
    pick(
      () => ({ status: 303, headers: { location: page() } }),
      () => ({ status: 303, headers: { location: page() } }),
      () => ({ stream: some(1, 3, stream) }),
      () => ({ stream: some(1, 3, stream), status: pick(200, 422) }),
      () => ({ html: frame(pick("one", "two"), false, maybe(3, stream())), status: pick(200, 200, 422) }),
      () => ({ ...whole("Refused"), status: pick(422, 422, 404, 500, 200) }),
      () => pick({ status: 204 }, { stream: "<turbo-stream action=refresh></turbo-stream>" }),
    )();

  // A page answers differently the second time, so that what is cached or morphed shows.
  const pages = ["/start", "/p0", "/p1", "/p2"].map((path) => [path, [whole(path), whole(`${path} again`)]]);
  const answers = [0, 1, 2, 3].map((at) => [`/e${at}`, answer()]);
  return { pages: Object.fromEntries([...pages, ...answers, ["/leaf", whole("Leaf", false)]]) };
}
