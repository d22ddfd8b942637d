import { answer, sessionOn } from "../common/routes.ts";

export const sheet = (css: string, headers = {}) => answer(200, css, { "content-type": "text/css", ...headers });

export const LINK = "<link rel=stylesheet href=/app.css>";

export function open(html: string, routes = {}, options = {}) {
  const opened = sessionOn({ "/": `<!doctype html>${html}`, ...routes }, { stylesheets: true, ...options });
  return { ...opened, page: opened.session.visit("/") };
}

/** A page with this sheet. */
export const styled = (css: string, html: string, options = {}) =>
  open(LINK + html, { "/app.css": sheet(css) }, options).page;
