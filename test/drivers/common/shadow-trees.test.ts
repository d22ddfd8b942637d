import { expect, test } from "vitest";
import { sessionOn } from "./routes.ts";

const CARD = "<div><template shadowrootmode=open>In the shadow</template>In the light</div>";

test.for([2, 4] as const)("htmx %i attaches the shadow trees of an answer", async (version) => {
  const { session } = sessionOn({ "/": "<button hx-get=/a>Go</button>", "/a": CARD }, { htmx: { version } });
  await session.visit("/").clickButton("Go").assertText("In the shadow");
  await expect(session.assertText("In the light")).rejects.toThrow("In the light");
});

test("Turbo leaves those of a visited page as templates", async () => {
  const script = "<script src=/turbo.js></script>";
  const { session } = sessionOn({ "/": `${script}<a href=/a>Go</a>`, "/a": script + CARD }, { turbo: true });
  await session.visit("/").clickLink("Go").assertText("In the light");
  await expect(session.assertText("In the shadow")).rejects.toThrow("In the shadow");
  await session.reloadPage().assertText("In the shadow");
});
