import { fileURLToPath } from "node:url";
import { Rolldown } from "tsdown";
import { test } from "vitest";
import { packageFile } from "../helpers/in-browser.ts";
import { fails } from "../session/steps/drivers.ts";
import { AT_ONCE, open, slowly } from "./open.ts";

test("Alpine", async () => {
  await open(
    `<script defer src="/alpine.js"></script>
    <div x-data="{ open: false, name: '', size: 'S', tags: [] }">
      <button @click="open = !open">Options</button>
      <form x-show="open" x-transition @click.outside="open = false" @keydown.escape.window="open = false" @submit.prevent="tags.push(name + size)">
        <label>Name <input x-model="name"></label><label>Size <select x-model="size"><option>S<option>M</select></label>
      </form>
      <template x-for="tag in tags"><li x-text="tag"></li></template>
    </div>`,
    { "/alpine.js": packageFile("alpinejs/dist/cdn.min.js") },
  )
    .refuteText("Name", AT_ONCE)
    .clickButton("Options")
    .select("Size", "M")
    .fillIn("Name", "Sam")
    .submit()
    .assertHas("li", "SamM", AT_ONCE)
    .press("Escape")
    .refuteText("Name");
});

test("an animated Bootstrap modal", async () => {
  const session = await open(
    `<link rel="stylesheet" href="/bootstrap.css"><script src="/bootstrap.js"></script>
    <button class="btn" data-bs-toggle="modal" data-bs-target="#dialog">Rename</button><h1 id="out"></h1>
    <div class="modal fade" id="dialog" tabindex="-1"><div class="modal-dialog"><div class="modal-content">
      <label>Title <input id="title" class="form-control"></label>
      <button class="btn" data-bs-dismiss="modal" onclick="out.append(document.getElementById('title').value)">Save</button>
    </div></div></div>`,
    {
      "/bootstrap.css": packageFile("bootstrap/dist/css/bootstrap.min.css"),
      "/bootstrap.js": packageFile("bootstrap/dist/js/bootstrap.bundle.min.js"),
    },
  );
  await fails(session.clickButton("Save", AT_ONCE), "ElementError", "display: none");
  for (const title of ["One", "Two"])
    await session.clickButton("Rename").fillIn("Title", title).clickButton("Save").refuteText("Title");
  await session.assertHas("h1", "OneTwo");
});

test("a client-rendered React app", async () => {
  const { output } = await Rolldown.build({
    input: fileURLToPath(new URL("react-board.js", import.meta.url)),
    transform: { define: { "process.env.NODE_ENV": '"production"' } },
    write: false,
  });
  await open('<div id="root"></div><script type="module" src="/board.js"></script>', {
    "/board.js": output[0].code,
    "/cards": slowly("Lantern"),
  })
    .assertHas(".card", "Lantern", AT_ONCE)
    .clickButton("New card")
    .fillIn("Due", "2030-01-02")
    .check("Urgent")
    .fillIn("Title", "Rope")
    .press("Enter")
    .assertHas(".card", "Rope 2030-01-02 true", AT_ONCE)
    .clickButton("New card")
    .submitForm("form", { title: "Map", due: "2031-01-01", urgent: true })
    .assertHas(".card", "Map 2031-01-01 true", AT_ONCE)
    .refuteHas("form", AT_ONCE);
});
