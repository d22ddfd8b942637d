import { expect, test } from "vitest";
import { onEachDriver } from "./drivers.ts";

onEachDriver(({ open }) => {
  const PAGE = `<h1>Sign <i>in</i></h1><p hidden>Gone</p><a href="https://help.example/?token=Zq7Lm2">Help: FAQ</a>
    <fieldset><legend>You</legend><label>Name <input required placeholder="First"></label>
    <label>Word <input type=password></label><label><input type=checkbox> Stay</label>
    <select aria-label=Age><option>1<option>2</select><button disabled aria-pressed=true>Go</button></fieldset>`;

  test("it shows roles, names, states and values, and no secret", async () => {
    const { session } = await open(PAGE);
    await session.fillIn("Name", "Sam").fillIn("Word", "zq").check("Stay").select("Age", "2");
    expect(session.outline).toBe(`- heading "Sign in" [level=1]
- 'link "Help: FAQ"':
  - /url: https://help.example/?token=***
- group "You":
  - text: You Name
  - textbox "Name" [required]:
    - /placeholder: First
    - text: Sam
  - text: Word
  - textbox "Word": "***"
  - checkbox "Stay" [checked]
  - text: Stay
  - combobox "Age":
    - option "1"
    - option "2" [selected]
  - button "Go" [disabled] [pressed]`);
  });

  test("it keeps to the scope", async () => {
    const { session } = await open("<ul><li>One<li>Two</ul><p hidden>Gone</p>");
    await session.within("li", "Two", (item) => expect(item.outline).toBe("- listitem: Two"));
    await session.within("p", (hidden) => expect(hidden.outline).toBe(""));
  });
});
