import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

const input = (attributes = "") => `<label>Photo <input type="file" id="photo" name="photo" ${attributes}></label>`;
const file = (name: string) => ({ name, content: `in ${name}` });

onEachDriver(({ form }) => {
  test.each([
    ["text, with the type of its name", { name: "a.txt", content: "hello" }, "a.txt text/plain: hello"],
    ["bytes, with a type", { name: "a", content: Buffer.from("hello"), type: "image/png" }, "a image/png: hello"],
    ["a File", new File(["hello"], "a.csv"), "a.csv text/csv: hello"],
  ])("sends %s", async (_, given, received) => {
    const { session, save } = await form(input());
    await session.upload("Photo", given);
    expect(await save()).toBe(`photo=[${received}]`);
  });

  test("reads a path", async () => {
    const path = fileURLToPath(new URL("../../../tsconfig.json", import.meta.url));
    const { session, save } = await form(input());
    await session.upload("Photo", path);
    expect(await save()).toBe(`photo=[tsconfig.json application/json: ${readFileSync(path)}]`);
  });

  test("sends several files to a multiple input", async () => {
    const { session, save } = await form(input("multiple"));
    await session.upload("Photo", [file("a.txt"), file("b.txt")]);
    expect(await save()).toBe("photo=[a.txt text/plain: in a.txt]&photo=[b.txt text/plain: in b.txt]");
  });

  test("replaces the last file, through a visible label, whatever accept says", async () => {
    const { session, save } = await form(input('hidden accept=".png"'));
    await session.upload("Photo", file("a.txt")).upload("Photo", file("b.txt"));
    expect(await save()).toBe("photo=[b.txt text/plain: in b.txt]");
  });

  test.each([
    ["two files for one", "", [file("a.txt"), file("b.txt")], "ElementError", "takes one file"],
    ["a disabled input", "disabled", file("a.txt"), "ElementError", "is disabled"],
    ["a path that names no file", "", "no-such-file.png", "NavigationError", "no-such-file.png"],
    ["a file without content", "", { name: "a.txt" }, "TypeError", "content"],
  ])("refuses %s", async (_, attributes, given, name, words) => {
    const { session } = await form(input(attributes));
    await fails(session.upload("Photo", given), name, words);
  });
});
