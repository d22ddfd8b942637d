import { ElementError } from "passerby";
import { all, table } from "passerby/html";
import { expect, test } from "vitest";
import { open } from "../query/support.ts";

const PEOPLE = "<table><thead><tr><th>Name<th>Age<th>Race<tbody><tr><th> Aragorn\n <b>II</b><td>87<td>Human</table>";

test.for([
  [
    undefined,
    [
      ["Name", "Age", "Race"],
      ["Aragorn II", "87", "Human"],
    ],
  ],
  [{ headers: false }, [["Aragorn II", "87", "Human"]]],
  [{ as: "objects" }, [{ Name: "Aragorn II", Age: "87", Race: "Human" }]],
  [
    { only: ["Race", 2] },
    [
      ["Race", "Age"],
      ["Human", "87"],
    ],
  ],
  [{ only: ["Race", 2], except: "Age" }, [["Race"], ["Human"]]],
  [{ except: [1, "Race"] }, [["Age"], ["87"]]],
  [{ only: "Age" }, ["Age", "87"]],
  [{ only: 2, headers: false }, ["87"]],
  [{ only: "Age", as: "objects" }, [{ Age: "87" }]],
  [{ only: ["RACE", "Age"], as: "objects", update: (cell) => cell.toUpperCase() }, [{ RACE: "HUMAN", AGE: "87" }]],
  [{ only: 1, update: (cell) => cell.split(" ") }, [["Name"], ["Aragorn", "II"]]],
])("with the options %j", ([options, expected]) => {
  expect(table(PEOPLE, options)).toStrictEqual(expected);
});

test("colspan and rowspan pad with null, which update does not see", () => {
  const html = "<tr><th colspan=2>a<th>b<tr><td rowspan=2>c<td colspan=' 2'>d<tr><td colspan=0>e";
  expect(table(html, { update: (cell) => `${cell}!` })).toEqual([
    ["a!", null, "b!"],
    ["c!", "d!", null],
    [null, "e!"],
  ]);
  expect(table(html, { as: "objects" })).toEqual([
    { a: "c", b: null },
    { a: null, b: null },
  ]);
  expect(table(html, { only: "b" })).toEqual(["b", null, null]);
});

test("an empty cell with one field gives its value", async () => {
  const html = `<table><tr><td><input aria-label=A value=1><td><input type=hidden name=b value=false><input type=checkbox name=b value=true checked>
    <td><input type=checkbox name=c><td><input value=1><input value=2><td>text<input value=1></table>`;
  expect(table(html)).toEqual([["1", "true", "", "", "text"]]);
  expect(table(await open(html).fillIn("A", "typed"), { only: 1 })).toEqual(["typed"]);
});

test("rows of nested tables are skipped, and no rows give none", () => {
  const html = "<table><caption><table><tr><td>c</table></caption><tr><td>a<table><tr><td>b</table></table>";
  expect(table(html)).toEqual([["a b"]]);
  expect(table(all(PEOPLE, "tbody tr"), { only: 2 })).toEqual(["87"]);
  expect(table("<table></table>", { as: "objects", only: "Age" })).toEqual([]);
});

test("an unknown column throws", () => {
  expect(() => table(PEOPLE, { except: "age" })).toThrow(
    new ElementError('The table has no column "age". Did you mean "Age"? Its headers are: "Name", "Age", "Race".'),
  );
  expect(() => table(PEOPLE, { only: 4 })).toThrow("no column 4: it has 3 columns");
});

test.each([{ only: 0 }, { columns: [1] }, { as: "maps" }, { update: "trim" }])("%j is a TypeError", (options) => {
  expect(() => table(PEOPLE, options)).toThrow(TypeError);
});

test("a rowspan keeps the columns below it in place, to the end of its group at most", () => {
  const html = `<table><thead><tr><th rowspan=9>a<th>b<th>c<tbody>
    <tr><td>1<td rowspan=0 colspan=2>2<tr><td>3<tr><td>4<tbody><tr><td>5<td rowspan=2>6<td>7<tr><td>8<td>9</table>`;
  expect(table(html, { headers: false })).toEqual([
    ["1", "2", null],
    ["3", null, null],
    ["4", null, null],
    ["5", "6", "7"],
    ["8", null, "9"],
  ]);
});

test("a select or textarea gives what it holds now, and not all that is in its markup", async () => {
  const select = "<select aria-label=Rights><option value=a>Admin<option value=g selected>Guest</select>";
  const html = `<table><tr><td>${select}<td>Is ${select.replace("Rights", "Other")}<td><textarea aria-label=Bio>Old</textarea></table>`;
  expect(table(html)).toEqual([["g", "Is Guest", "Old"]]);
  expect(table(await open(html).select("Rights", "Admin").fillIn("Bio", "New"))).toEqual([["a", "Is Guest", "New"]]);
});
