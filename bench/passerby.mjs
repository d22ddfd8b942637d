import { visit } from "../dist/index.mjs";

export function passerby(target, options) {
  return {
    async flow() {
      const session = await visit(target, "/", options)
        .clickLink("Sign in")
        .fillIn("Login", "admin@example.test")
        .fillIn("Password", "correct horse")
        .clickButton("Sign in")
        .clickLink("New user")
        .fillIn("Name", "Aragorn")
        .fillIn("Email", "strider@example.test")
        .fillIn("Age", 87)
        .fillIn("Born", "1931-03-01")
        .fillIn("Bio", "A ranger")
        .select("Race", "Human")
        .check("Ranger")
        .choose("North")
        .clickButton("Create")
        .assertPath("/users/*")
        .assertHas("[role=status]", "Created")
        .assertHas("h1", "Aragorn")
        .assertHas(".race", "Human")
        .refuteHas(".error");
      await session.close();
    },
    async table({ rows, picked }) {
      const session = await visit(target, `/orders/${rows}`);
      for (const n of picked) await session.check(`Pick order ${n}`);
      await session.clickButton("Ship").assertHas("[role=status]", "Shipped 3");
      await session.close();
    },
  };
}
