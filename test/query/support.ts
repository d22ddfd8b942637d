import { visit } from "passerby";
import { all, attr } from "passerby/html";
import { pageApp } from "../helpers/serve.ts";

/** The ids of what a query matches, whatever its count. */
export const ids = (html, query) => all(html, query).map((node) => attr(node, "id"));

export const open = (html) => visit(pageApp(html), "/");

/** The first line of the message with which a chain fails. */
export const complaint = (chain) =>
  chain.then(
    () => "it passed",
    (error) => `${error.name}: ${error.message.split("\n")[0]}`,
  );
