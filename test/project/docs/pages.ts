import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { marked, type Token } from "marked";
import { repository } from "../../helpers/built.ts";

export interface Page {
  /** From the top of the repository, such as `docs/steps.md`. */
  name: string;
  path: string;
  markdown: string;
  /** Every token, nested ones too, in the order of the page. */
  tokens: Token[];
}

function readPage(name: string): Page {
  const path = join(repository, name);
  const markdown = readFileSync(path, "utf8");
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  return { name, path, markdown, tokens };
}

export const readme = readPage("README.md");

export const manual = readdirSync(join(repository, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => readPage(`docs/${name}`));

export const pages = [readme, ...manual];
