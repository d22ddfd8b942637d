import { all, attr } from "passerby/html";
import { button, css, text } from "passerby/query";
import { expect, test } from "vitest";
import { complaint, open } from "../query/support.ts";
import { DRAWN, TEXTS } from "./visible-cases.ts";

test.for([...TEXTS, ...DRAWN])("%s shows %j", async ([html, shown]) => {
  await open(html)
    .assertText(shown, { exact: true })
    .assertHas(css("body").text(new RegExp(`^${shown}$`)));
});

test.for(DRAWN)("%s draws the elements that have an id", async ([html]) => {
  const drawn = all(await open(html), css("p, b, i, u")).map((node) => attr(node, "id"));
  expect(drawn.sort()).toEqual(html.match(/(?<=id=)\w/g)?.sort() ?? []);
});

test("what SVG only defines shows no text", async () => {
  await open("<svg><defs><g><text>a</text></g></defs><symbol><text>b</text></symbol></svg>c").assertText("c", {
    exact: true,
  });
});

test.for(["\u00ad", "\u200b", "\u200c", "\u200d", "\u200e", "\u2060", "\u2068", "\ufeff"])(
  "%j is no part of a text",
  async (mark) => {
    const session = await open(`<label>Zah${mark}lung <input></label><a href=/>Wei${mark}ter</a>`);
    await session.assertText("Zahlung").assertText(`Za${mark}hlung`).fillIn("Zahlung", "x").clickLink("Weiter");
    expect(await complaint(session.refuteText(mark))).toContain("not a blank string");
  },
);

test("a joiner that shapes an emoji or a word is kept", async () => {
  await open("👩\u200d🚀 می\u200cروم")
    .assertText(/👩\u200d🚀/)
    .refuteText("👩🚀")
    .refuteText("میروم");
});

test("the caption of an input button is text", async () => {
  const session = await open(
    "<p>a<input type=submit value=Delete><input type=reset><input type=button><input value=x><input type=hidden value=y>b",
  );
  await session
    .assertText("a Delete Reset b", { exact: true })
    .assertHas("p", "Delete")
    .assertHas(text("Delete").exact());
});

test("a textarea's text is what is in it now", async () => {
  const session = await open("<form><label>Bio <textarea>Before</textarea></label></form>").fillIn("Bio", "After");
  await session.assertHas("textarea", "After").assertHas(text("After")).assertHas("form", "After");
  await session.refuteHas("textarea", "Before").refuteHas(text("Before")).refuteHas("form", "Before");
});

test("a shadow tree's links, buttons and fields can be used, and its ids and forms are its own", async () => {
  const session = await open(`<form action=/outer><label for=f>Outer</label><input id=f name=outer>
    <x-box><template shadowrootmode=open>
      <label for=f>Stray</label><input id=f name=stray><button>Idle</button>
      <form action=/inner><input name=inner aria-label=Inner><button><slot></slot></button></form>
    </template><b>Send</b></x-box><button>Save</button></form>`);
  await session.assertHas("x-box input", { count: 2 }).within("x-box", (box) => box.assertHas(button("Send")));
  expect(await complaint(session.clickButton("Idle"))).toContain("it is in no form");
  await session.fillIn("Stray", "1").fillIn("Outer", "2").clickButton("Save").assertPath("/outer?outer=2");
  await session.fillIn("Inner", "3").click("b").assertPath("/inner?inner=3");
  expect(session.html).toContain('<template shadowrootmode="open">');
});

test("a failure says that no slot takes an element", async () => {
  const session = open("<x-box><template shadowrootmode=open></template><button>Go</button></x-box>");
  expect(await complaint(session.clickButton("Go"))).toContain(
    "<x-box> around it has a shadow root with no slot for it",
  );
});
