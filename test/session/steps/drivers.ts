import { createServer, type IncomingMessage, type RequestListener, type Server } from "node:http";
import { buffer } from "node:stream/consumers";
import { createSession, type Session, type SessionOptions } from "passerby";
import { describe, expect, onTestFinished } from "vitest";
import { IN_BROWSER, packageFile } from "../../helpers/in-browser.ts";
import { liveServer, type Message } from "../../helpers/live-server.ts";

/** Markup by path. A function answers over plain HTTP on every driver. */
export type Pages = Record<string, string | RequestListener>;

/** What the app has been told. */
interface Heard {
  /** Each submission, decoded: `name=Sam&photo=[me.png image/png: content]`. */
  submissions: string[];
  /** The name that each change event reported. Only a live page has any. */
  changes: string[];
  /** The name of every other event. */
  events: string[];
  /** The path of each page that the app was asked to render, over HTTP or a socket. */
  rendered: string[];
}

interface App {
  server: Server;
  /** Replaces the page's markup unasked. */
  push(html: string): void;
}

export interface Opened extends Heard, Pick<App, "push"> {
  session: Session;
}

type Feature = "server pushes" | "events" | "raw requests" | "local fragments";

export interface Driver {
  has(feature: Feature): boolean;
  /** Visits `/`, which shows `html`. A form without `action` or `method` submits to the app, and the page stays. */
  open(html: string, pages?: Pages, options?: SessionOptions): Promise<Opened>;
  /** Opens a form of these fields. `save` clicks its button and gives what the app received. */
  form(fields: string): Promise<Opened & { save(): Promise<string | undefined> }>;
}

const PLAIN_FORM = /<form(?![^>]*\b(?:action|method)=)/g;

const pathOf = (url = "/") => new URL(url, "http://localhost").pathname;
const showFile = (name: string, type: string, content: string) => `[${name} ${type}: ${content}]`;
const showEntries = (entries: Iterable<[string, string]>) => [...entries].map((entry) => entry.join("=")).join("&");

/** In a real browser the pages need the scripts that the drivers stand in for. */
const SCRIPTS = {
  "/assets/html.js": () => packageFile("phoenix_html/priv/static/phoenix_html.js"),
  "/assets/live.js": () =>
    `${packageFile("phoenix/priv/static/phoenix.min.js")};${packageFile("phoenix_live_view/priv/static/phoenix_live_view.min.js")};
    new LiveView.LiveSocket("/live", Phoenix.Socket).connect();`,
};

const scriptsFor = (html: string) =>
  (/data-(confirm|method)/.test(html) ? '<script src="/assets/html.js"></script>' : "") +
  (html.includes("data-phx-session") ? '<script src="/assets/live.js"></script>' : "");

function pageListener(pages: Pages, heard: Heard, render: (html: string) => string): RequestListener {
  return (request, response) => {
    const path = pathOf(request.url);
    const page = pages[path];
    if (typeof page === "function") return page(request, response);
    if (path in SCRIPTS) return response.writeHead(200, { "content-type": "text/javascript" }).end(SCRIPTS[path]());
    heard.rendered.push(path);
    response.writeHead(page === undefined ? 404 : 200, { "content-type": "text/html; charset=utf-8" });
    const html = page === undefined ? "Not found" : render(page);
    response.end(`<!doctype html><html><head><title>Spec</title>${IN_BROWSER ? scriptsFor(html) : ""}${html}`);
  };
}

async function readSubmission(request: IncomingMessage) {
  const headers = { "content-type": String(request.headers["content-type"]) };
  const entries: [string, string][] = [];
  for (const [name, value] of await new Response(await buffer(request), { headers }).formData()) {
    if (typeof value === "string") entries.push([name, value.replaceAll("\r\n", "\n")]);
    else if (value.name) entries.push([name, showFile(value.name, value.type, await value.text())]);
  }
  return showEntries(entries);
}

/** `prelude` goes before each page. */
function staticApp(pages: Pages, heard: Heard, prelude = ""): App {
  const submit: RequestListener = async (request, response) => {
    heard.submissions.push(await readSubmission(request));
    response.writeHead(204).end();
  };
  const render = (html: string) => {
    const enctype = html.includes('type="file"') ? ' enctype="multipart/form-data"' : "";
    const optOut = (attribute: string, path: string) =>
      prelude && typeof pages[pathOf(path)] === "function"
        ? `${attribute} hx-boost="false" data-turbo="false"`
        : attribute;
    return (
      prelude +
      html
        .replace(/ (?:href|action)="(\/[^"]*)"/g, optOut)
        .replace(PLAIN_FORM, `<form method="post" action="/submit"${enctype}`)
    );
  };
  const server = createServer(pageListener({ ...pages, "/submit": submit }, heard, render));
  return { server, push: () => expect.unreachable("A static page cannot be pushed to.") };
}

function liveApp(pages: Pages, heard: Heard): App {
  let current = "";
  let files: { ref: string; name: string; type: string; path: string }[] = [];
  const contents = new Map<string, string>();

  const render = (html: string) =>
    html
      .replace(PLAIN_FORM, '<form phx-change="change" phx-submit="submit"')
      .replace(/<a href="([^"#]+)"/g, (link, href) =>
        typeof pages[pathOf(href)] === "string" ? `${link} data-phx-link="redirect" data-phx-link-state="push"` : link,
      )
      .replace(
        'type="file"',
        `$& data-phx-hook="Phoenix.LiveFileUpload" data-phx-update="ignore" data-phx-upload-ref="upload"
          data-phx-active-refs="${files.map(({ ref }) => ref)}" data-phx-done-refs="" data-phx-preflighted-refs=""`,
      );
  const http = pageListener(
    pages,
    heard,
    (html) => `<div id="main" data-phx-main data-phx-session="session" data-phx-static="static">${render(html)}</div>`,
  );

  function onEvent({ event, value, meta, uploads }: Message["payload"]) {
    if (event === "change") {
      heard.changes.push(meta._target);
      files = uploads?.upload ?? files;
      return uploads?.upload && { 0: render(current) };
    }
    if (event !== "submit") return void heard.events.push(event);
    const uploaded = files.map(({ path, name, type, ref }): [string, string] => [
      path,
      showFile(name, type || "application/octet-stream", contents.get(`lvu:${ref}`) ?? ""),
    ]);
    heard.submissions.push(showEntries([...new URLSearchParams(value), ...uploaded]));
  }

  function onMessage({ topic, event, payload, reply }: Message) {
    if (event === "chunk") contents.set(topic, (contents.get(topic) ?? "") + payload);
    if (event === "allow_upload") {
      const entries = Object.fromEntries(files.map(({ ref }) => [ref, "token"]));
      reply({ ref: "upload", entries, config: { chunk_size: 4 }, errors: {} });
      return true;
    }
    if (event !== "phx_join" || topic !== "lv:main") return false;
    const path = pathOf(payload.url ?? payload.redirect);
    if (payload.redirect) heard.rendered.push(path);
    current = pages[path] as string;
    reply({ rendered: { s: ["", ""], 0: render(current) }, liveview_version: "1.2.10" });
    return true;
  }

  const live = liveServer({ onEvent, onMessage });
  // Every page is a live view here, not only `/`.
  live.server.removeAllListeners("request").on("request", http);
  return {
    server: live.server,
    push(html) {
      current = html;
      live.push("diff", { 0: render(html) });
    },
  };
}

function driverOf(createApp: typeof liveApp, lacks: Feature[], own?: SessionOptions): Driver {
  const open: Driver["open"] = async (html, pages, options) => {
    const heard: Heard = { submissions: [], changes: [], events: [], rendered: [] };
    const { server, push } = createApp({ ...pages, "/": html }, heard);
    // A spec that expects a failure has nothing to wait for, and its scripts are only there to be passed over.
    const session = createSession(server, {
      timeout: 0,
      browser: IN_BROWSER && { pageErrors: false },
      ...own,
      ...options,
    });
    onTestFinished(() => session.close());
    await session.visit("/");
    expect(session.isLive).toBe(createApp === liveApp);
    return { ...heard, session, push };
  };
  return {
    has: (feature) => !lacks.includes(feature),
    open,
    async form(fields) {
      const opened = await open(`<form id="form">${fields}<button>Save</button></form>`);
      return { ...opened, save: () => opened.session.clickButton("Save").then(() => opened.submissions.pop()) };
    },
  };
}

const ONLY_LIVE: Feature[] = ["server pushes", "events"];

/** A static app whose links and forms a library takes over. */
const takenOver = (prelude: string, options: SessionOptions, ...lacks: Feature[]) =>
  driverOf((pages, heard) => staticApp(pages, heard, prelude), [...ONLY_LIVE, ...lacks], options);

const DRIVERS = {
  http: driverOf(staticApp, ONLY_LIVE),
  live: driverOf(liveApp, ["raw requests"]),
  // In a browser these would test the real libraries alone.
  ...(!IN_BROWSER && {
    "htmx 2": takenOver("</head><body hx-boost=true>", { htmx: { version: 2 } }),
    "htmx 4": takenOver("</head><body hx-boost:inherited=true>", { htmx: { version: 4 } }),
    // Turbo fetches the page again for a link to a fragment.
    turbo: takenOver('<script src="/assets/turbo.js"></script>', { turbo: true }, "local fragments"),
  }),
};

/** Declares the same tests once for each driver. */
export function onEachDriver(spec: (driver: Driver) => void) {
  for (const [name, driver] of Object.entries(DRIVERS)) describe(name, () => spec(driver));
}

/** Longer than any push takes to arrive, however busy the machine. */
export const PATIENT = { timeout: 20_000 };

/** Expects a chain to fail with an error of this name whose message holds `words`. */
export const fails = (chain: PromiseLike<unknown>, name: string, words: string) =>
  expect(chain).rejects.toMatchObject({ name, message: expect.stringContaining(words) });
