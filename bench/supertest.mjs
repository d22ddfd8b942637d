// The flow with supertest and cheerio, used as plainly as they allow.
import { load } from "cheerio";
import supertest from "supertest";
import { listen } from "./app.mjs";
import { CHECKED, checkLastPage, SIGN_IN, TYPED } from "./flow.mjs";

async function supertestFlow(origin) {
  const agent = supertest.agent(origin).redirects(5);
  let response = await agent.get("/");
  let $ = load(response.text);
  async function go(request) {
    response = await request;
    $ = load(response.text);
  }
  const follow = (text) => go(agent.get($(`a:contains("${text}")`).attr("href")));
  const field = (label) => $(`#${$(`label:contains("${label}")`).attr("for")}`);
  function submit(typed, checked = []) {
    for (const [label, value] of Object.entries(typed)) field(label).val(value);
    for (const label of checked) field(label).attr("checked", "");
    const fields = $("form")
      .serializeArray()
      .map(({ name, value }) => [name, value]);
    return go(
      agent
        .post($("form").attr("action"))
        .type("form")
        .send(String(new URLSearchParams(fields))),
    );
  }
  await follow("Sign in");
  await submit(SIGN_IN);
  await follow("New user");
  await submit(TYPED, CHECKED);
  checkLastPage(new URL(response.redirects.at(-1)).pathname, (selector) => $(selector).text());
}

export const withSupertest = async () => supertestFlow.bind(undefined, await listen());
