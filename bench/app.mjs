// The app under test. It answers 422 to whatever is not exactly what a browser would have sent.
import { createServer } from "node:http";
import { body, layout, signInForm, table, userForm } from "./pages.mjs";

export const SIGN_IN = "login=admin%40example.test&password=correct+horse";
export const USER =
  "name=Aragorn&email=strider%40example.test&age=87&born=1931-03-01&bio=A+ranger&race=human&ranger=on&home=north";
export const pickedRows = (rows) => [3, rows / 2, rows - 1];
export const orders = (rows) =>
  pickedRows(rows)
    .map((n) => `ids=${n}`)
    .join("&");

const TOKEN = "@@token@@";
const page = (title, content) => layout(title, TOKEN, body(content));
const PAGES = {
  "/": page("Home", '<h1>Home</h1><a href="/sign-in">Sign in</a>'),
  "/sign-in": page("Sign in", signInForm(TOKEN)),
  "/dashboard": page("Dashboard", '<h1>Dashboard</h1><a href="/users/new">New user</a>'),
  "/users/new": page("New user", userForm(TOKEN)),
  "/users/1": page(
    "Aragorn",
    '<p role="status">Created</p><h1>Aragorn</h1><dl><dt>Race</dt><dd class="race">Human</dd></dl>',
  ),
};
const PRIVATE = /^\/(dashboard|users)/;

function markupOf(path) {
  const [, rows, shipped] = /^\/orders\/(\d+)(\?shipped)?$/.exec(path) ?? [];
  PAGES[path] ??=
    rows && layout("Orders", TOKEN, (shipped ? '<p role="status">Shipped 3</p>' : "") + table(Number(rows), TOKEN));
  return PAGES[path];
}

function outcomeOf(path) {
  if (path === "/sign-in")
    return [SIGN_IN, { location: "/dashboard", "set-cookie": "sid=signed-in-visitor; Path=/; HttpOnly; SameSite=Lax" }];
  if (path === "/users") return [USER, { location: "/users/1" }];
  return [orders(Number(path.split("/")[2])), { location: `${path}?shipped` }];
}

let tokens = 0;

const withInHead = (tag) => (markup) => markup.replace("<title>", `${tag}<title>`);

/** The same app, with the sheet that its pages link to, served with these headers. */
export const styledApp = (css, headers) => (request, response) => {
  if (request.url !== "/app.css") app(request, response, withInHead('<link rel="stylesheet" href="/app.css">'));
  else if (headers.etag && request.headers["if-none-match"] === headers.etag) response.writeHead(304, headers).end();
  else response.writeHead(200, { "content-type": "text/css", ...headers }).end(css);
};

/** The same app, with a script on every page. Only the last has a button that needs it. */
export const scriptedApp = (request, response) => {
  if (request.url === "/app.js")
    response
      .writeHead(200, { "content-type": "text/javascript" })
      .end("const follow = (button) => button.after('Followed')");
  else
    app(request, response, (markup) =>
      withInHead('<script src="/app.js"></script>')(markup).replace(
        "</dl>",
        '</dl><button onclick="follow(this)">Follow</button>',
      ),
    );
};

/** The same app, but no two of its pages have the same layout. */
export const restlessApp = (request, response) => app(request, response, withInHead(`<meta name=page${tokens}>`));

/** The same app, with every link and form boosted by htmx. */
export const boostedApp = (version, attribute) => (request, response) =>
  app(request, response, (markup) =>
    withInHead(`<script src="/htmx.org@${version}/htmx.min.js"></script>`)(markup).replace(
      "<body",
      `<body ${attribute}=true`,
    ),
  );

export function app(request, response, change) {
  const { method, url, headers } = request;
  if (PRIVATE.test(url) && headers.cookie !== "sid=signed-in-visitor") return response.writeHead(422).end("No cookie");
  if (method === "GET") {
    // A fresh token makes every response differ, as a real app's do.
    const markup = markupOf(url)?.replaceAll(TOKEN, `token${++tokens}`);
    return response
      .writeHead(markup ? 200 : 404, { "content-type": "text/html; charset=utf-8" })
      .end(change ? change(markup) : markup);
  }
  let received = "";
  request.on("data", (chunk) => {
    received += chunk;
  });
  request.on("end", () => {
    const [expected, redirect] = outcomeOf(url);
    // htmx 2 writes a space as %20.
    if (headers["hx-request"]) received = received.replaceAll("%20", "+");
    if (received.replace(/^_csrf=token\d+&/, "") === expected && received !== expected)
      response.writeHead(303, redirect).end();
    else response.writeHead(422).end(`Received ${received}`);
  });
}

export async function listen(server = createServer(app)) {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve).unref());
  return `http://127.0.0.1:${server.address().port}`;
}
