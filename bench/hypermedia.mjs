// An app for htmx and Turbo.
import { body, layout } from "./pages.mjs";

const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index + 1)).join("");
const page = (script, content) => layout("Contacts", "token", body(`<script src="${script}"></script>${content}`));

const htmxRow = (id) =>
  `<tr><td>Contact ${id}</td><td><button hx-get="/htmx/edit">Edit ${id}</button> <button hx-delete="/htmx/delete">Delete ${id}</button></td></tr>`;
const htmxPage = (count, version = "2.0.11", inherited = "") =>
  page(
    `/htmx.org@${version}/htmx.min.js`,
    `<p id=count>${count}</p><label>Search <input name=q hx-get=/htmx/search hx-trigger="input changed delay:300ms" hx-target=#rows></label>
     <button id=more hx-get=/htmx/row hx-target="#last" hx-swap=innerHTML>Refresh</button>
     <table><tbody id=rows hx-target${inherited}="closest tr" hx-swap${inherited}=outerHTML>${rows(count, htmxRow)}</tbody><tfoot id=last></tfoot></table>`,
  );

const frame = (id, content = `Contact ${id} <a href="/turbo/edit">Edit ${id}</a>`) =>
  `<turbo-frame id=c${id}>${content}</turbo-frame>`;
const turboPage = (content) => page("/turbo.js", `<p id=count>20</p><a href=/turbo/list>All contacts</a>${content}`);
const stream = (action, target, content) =>
  `<turbo-stream action=${action} target=${target}><template>${content}</template></turbo-stream>`;

const ANSWERS = {
  "/htmx/20": htmxPage(20),
  "/htmx4/20": htmxPage(20, "4.0.1", ":inherited"),
  "/htmx/200": htmxPage(200),
  "/htmx/2000": htmxPage(2000),
  "/htmx/search": rows(5, htmxRow),
  "/htmx/row": htmxRow(0),
  "/htmx/edit": `<tr><td><input name=name aria-label="New name"></td><td><button hx-put=/htmx/save hx-include="closest tr">Save</button></td></tr>`,
  "/htmx/save": htmxRow(99),
  "/htmx/delete": "<p id=count hx-swap-oob=true>19</p>",
  "/turbo": turboPage(""),
  "/turbo/list": turboPage(rows(20, frame)),
  "/turbo/edit": turboPage(
    frame(
      3,
      '<form method=post action=/turbo/save><input name=name aria-label="New name"><button>Save</button></form>',
    ),
  ),
  "/turbo/save": stream("replace", "c3", frame(99)) + stream("update", "count", "21"),
};

export function hypermediaApp(request, response) {
  const type = request.url === "/turbo/save" ? "text/vnd.turbo-stream.html" : "text/html";
  request.resume().on("end", () => {
    response.writeHead(200, { "content-type": `${type}; charset=utf-8` }).end(ANSWERS[request.url.split("?")[0]]);
  });
}
