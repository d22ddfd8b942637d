import { findOne, text } from "passerby/html";
import { expect, test } from "vitest";
import { open } from "../query/support.ts";

test.for([
  ["<p>$<!-- -->5</p>", "$5"],
  ["<p>a<!--1--><!--2-->b<b>c</b><!--3-->d</p>", "ab c d"],
  ["<p>a<!-- --> <!-- -->b</p>", "a b"],
])("a comment parts no text in %s", ([html, expected]) => {
  expect(text(html)).toBe(expected);
});

test("a page's text has that of its shadow trees, and what was typed into a textarea", async () => {
  const session = await open(
    "<div><template shadowrootmode=open>a <slot></slot> c</template>b</div><textarea aria-label=Bio>Old</textarea>",
  ).fillIn("Bio", "New");
  expect(text(findOne(session, "body"))).toBe("a b c New");
});
