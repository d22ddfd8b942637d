const { visit } = require("passerby");
require("passerby/jest");

const app = (_request, response) => response.setHeader("content-type", "text/html; charset=utf-8").end("<h1>Hi</h1>");

test("forgets to await", () => {
  visit(app, "/").assertHas("h2");
});
