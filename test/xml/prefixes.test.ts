import { all, text } from "passerby/xml";
import { expect, test } from "vitest";

const XML = `<r><n:id xmlns:n="urn:a">1</n:id><x xmlns:n="urn:b"><y><n:id>2</n:id></y></x><z><n:id xmlns:n="urn:c">3</n:id></z></r>`;

test.for([
  ["/r/x", "on the node"],
  ["/r/x/y", "around it"],
])("from %s, a prefix means what is declared %s", ([path]) => {
  expect(all(all(XML, path)[0], ".//n:id").map(text)).toEqual(["2"]);
});

test("with no declaration around the node, it means the first inside it", () => {
  expect(all(all(XML, "/r/z")[0], "n:id").map(text)).toEqual(["3"]);
  expect(all(XML, "//n:id").map(text)).toEqual(["1"]);
});
