import { css } from "passerby/query";
import { expect, test } from "vitest";
import { fails, onEachDriver, PATIENT } from "./drivers.ts";

const row = (name: string) =>
  `<li><b>${name}</b><form><input aria-label="Note" name="${name}"><button>Save</button></form></li>`;
const LIST = `<h1>People</h1><ul>${row("Sam")}${row("Samwise")}${row("Frodo")}</ul>`;

onEachDriver(({ open, has }) => {
  test("scopes actions and assertions to the element with the text", async () => {
    const { session, submissions } = await open(LIST);
    await session.within("li", "Frodo", (li) => li.fillIn("Note", "x").clickButton("Save").refuteText("Sam"));
    expect(submissions).toEqual(["Frodo=x"]);
  });

  test("nests, takes a query, and ends with its function", async () => {
    const { session } = await open(LIST);
    await session
      .within("ul", (list) =>
        list.within(css("li").at(2), (li) => li.assertHas("b", { count: 1 }).assertText("Samwise")),
      )
      .assertHas("h1");
  });

  test("prefers the visible twin", async () => {
    const { session } = await open("<nav hidden>Phone</nav><nav>Desk</nav>");
    await session.within("nav", (nav) => nav.assertText("Desk"));
  });

  test("still sees the title and the path", async () => {
    const { session } = await open(LIST);
    await session.within("ul", (list) => list.assertHas("title", "Spec").assertPath("/"));
  });

  test.each([
    ["nothing matches", "table", "Nothing matches"],
    ["several match", "li", "ambiguous"],
  ])("does not call its function if %s", async (_, selector, words) => {
    const { session } = await open(LIST);
    await fails(
      session.within(selector, () => expect.unreachable()),
      "ElementError",
      words,
    );
  });

  test("looks its element up afresh on the next page", async () => {
    const { session } = await open('<main><a href="/next">Next</a></main>', { "/next": "<main>Second</main>" });
    await session.within("main", (main) => main.clickLink("Next").assertText("Second"));
  });

  test("fails a refutation once its element is gone", async () => {
    const { session } = await open('<main><a href="/next">Next</a></main>', { "/next": "Second" });
    const chain = session.within("main", (main) => main.clickLink("Next").refuteHas(".error"));
    await fails(chain, "ElementError", "The scope of within() is lost");
  });

  if (has("server pushes"))
    test("waits for its element", async () => {
      const { session, push } = await open("", {}, PATIENT);
      push("<aside>Late</aside>");
      await session.within("aside", (aside) => aside.assertText("Late"));
    });
});
