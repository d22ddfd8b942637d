import { type Chain, visit } from "passerby";
import { expect } from "vitest";
import { pageApp } from "../../helpers/serve.ts";

/** The error that a chain fails with, as a runner prints it. */
export const failureOf = (chain: PromiseLike<unknown>) =>
  chain.then(() => expect.unreachable("The chain did not fail."), String);

export const page = (html: string) => visit(pageApp(html), "/");

/** The failure of `steps` on a page, without the two lines that every failure ends in. */
export const causeOf = async (html: string, steps: (chain: Chain) => Chain) =>
  (await failureOf(steps(page(html)))).replace(/\n {2}Page: {2}.*\n {2}Steps: .*$/, "");
