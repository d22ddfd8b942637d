import express from "express";
import session from "express-session";
import { createSession, visit } from "passerby";
import { describe, expect, test } from "vitest";
import { SECRET } from "../../../fixtures/frameworks/notebook.ts";
import { pageApp, serve } from "../../helpers/serve.ts";

/** A site with a shop mounted at /shop, whose cookie is for that path alone. */
function site() {
  const shop = express()
    .use(session({ secret: SECRET, cookie: { path: "/shop" }, resave: false, saveUninitialized: false }))
    .use(express.urlencoded())
    .get("/", (_request, response) =>
      response.send(`<form method="post" action="basket"><button name="item" value="Rope">Add rope</button></form>`),
    )
    .post("/basket", (request, response) => {
      request.session.item = request.body.item;
      response.redirect(`${request.baseUrl}/basket`);
    })
    .get("/basket", (request, response) => response.send(`<li>${request.session.item}</li><a href="/about">About</a>`));
  return express()
    .use("/shop", shop)
    .get("/about", (request, response) => response.send(`<p>Cookies: ${request.headers.cookie ?? "none"}</p>`));
}

describe.for([
  ["a base URL", async () => createSession(`${await serve(site())}/shop`)],
  ["a base URL with a last slash", async () => createSession(`${await serve(site())}/shop/`)],
  ["the origin of an app in this process", async () => createSession(site(), { origin: "http://localhost/shop" })],
])("a path in %s", ([, start]) => {
  test("goes before the paths that a test gives, and not before those of the page", async () => {
    const shopper = await start();

    await shopper
      .visit("/")
      .clickButton("Add rope")
      .assertHas("li", "Rope")
      .assertPath("/basket")
      .assertPath("/shop/basket");
    expect(shopper.path).toBe("/shop/basket");

    await shopper
      .unwrap(({ request }) => request("/basket", { body: new URLSearchParams({ item: "Lamp" }) }))
      .assertHas("li", "Lamp")
      .clickLink("About")
      .assertText("Cookies: none");
    expect(shopper.path).toBe("/about");
  });
});

test.for([
  ["/shop", "/", "/shop/"],
  ["/shop", "/basket?page=2#end", "/shop/basket?page=2#end"],
  ["/shop", "basket", "/shop/basket"],
  ["/shop", "?page=2", "/shop/?page=2"],
  ["/shop", "/shop", "/shop"],
  ["/shop", "/shop?page=2", "/shop?page=2"],
  ["/shop", "/shop/basket", "/shop/basket"],
  ["/shop", "/shopping", "/shop/shopping"],
  ["/shop", "http://localhost/about", "/about"],
  ["/eu/shop", "/basket", "/eu/shop/basket"],
  ["/café", "/menu", "/caf%C3%A9/menu"],
  ["/café", "/café/menu", "/caf%C3%A9/menu"],
])("under %s, visit(%j) goes to %s", async ([prefix, typed, expected]) => {
  const { url } = await visit(pageApp("Here"), typed, { origin: `http://localhost${prefix}` });

  expect(url).toBe(`http://localhost${expected}`);
});
