import { visit } from "passerby";
import { expect, test } from "vitest";
import { complaint, open } from "../query/support.ts";
import { DOWNLOAD_NAMES, downloadApp } from "./download-cases.ts";

test.for(DOWNLOAD_NAMES)("%s is saved as %s", async ([parameter, expected]) => {
  await visit(downloadApp(parameter), "/")
    .clickLink("Get")
    .assertDownload(({ name }) => expect(name).toBe(expected));
});

test.for([
  [
    'href="data:text/plain;base64,MTIz" download="a/b.txt"',
    { name: "a_b.txt", mimeType: "text/plain", content: Buffer.from("123") },
  ],
  [
    'href="data:application/octet-stream,%00%FF"',
    { name: "download", mimeType: "application/octet-stream", content: Buffer.of(0, 255) },
  ],
] as const)("a link with %s is a download, and the page stays", async ([attributes, expected]) => {
  await open(`<h1>Codes</h1><a ${attributes}>Keep</a>`)
    .clickLink("Keep")
    .assertDownload((download) => expect(download).toEqual(expected))
    .assertText("Codes")
    .assertPath("/");
});

test.for([
  ['href="data:text/html,Hi"', "a browser does not open a data: URL from a link"],
  ['href="data:text/plain;base64,!" download', "is not a valid data: URL"],
])("a link with %s fails, and the page stays", async ([attributes, words]) => {
  const session = await open(`<h1>Codes</h1><a ${attributes}>Keep</a>`);
  expect(await complaint(session.clickLink("Keep"))).toContain(words);
  await session.assertText("Codes");
});
