import { expect, test } from "vitest";
import { fails, onEachDriver } from "./drivers.ts";

onEachDriver(({ form }) => {
  test("empties an input and a textarea", async () => {
    const { session, save } = await form(
      '<input aria-label="Age" type="number" name="age" value="3"><textarea aria-label="Bio" name="bio">Hi</textarea>',
    );
    await session.clear("Age").clear("Bio");
    expect(await save()).toBe("age=&bio=");
  });

  test("refuses a read-only field", async () => {
    const { session, save } = await form('<input aria-label="Name" name="n" value="Sam" readonly>');
    await fails(session.clear("Name"), "ElementError", "is read-only");
    expect(await save()).toBe("n=Sam");
  });
});
