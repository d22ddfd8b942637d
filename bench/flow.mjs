// What the other tools enter and check in the flow.
import assert from "node:assert/strict";

export const SIGN_IN = { Login: "admin@example.test", Password: "correct horse" };
export const TYPED = {
  Name: "Aragorn",
  Email: "strider@example.test",
  Age: "87",
  Born: "1931-03-01",
  Bio: "A ranger",
  Race: "human",
};
export const CHECKED = ["Ranger", "North"];

export function checkLastPage(path, textOf) {
  assert.equal(path, "/users/1");
  assert.deepEqual(["[role=status]", "h1", ".race", ".error"].map(textOf), ["Created", "Aragorn", "Human", ""]);
}
