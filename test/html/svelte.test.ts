import { ElementError } from "passerby";
import { getSvelte } from "passerby/html";
import { expect, test } from "vitest";

const component = (name, id, rest = "") => `<div phx-hook="SvelteHook" data-name="${name}" id="${id}" ${rest}></div>`;

const slots = JSON.stringify({ default: Buffer.from("<p>Grüße</p>").toString("base64") });
const HTML =
  component("Counter", "c1", `data-props="{&quot;n&quot;:1}" data-slots='${slots}' data-ssr`) +
  component("Counter", "c2", "data-ssr=false") +
  component("Chart", "c3", "data-ssr=true");

test("reads the first component that fits", () => {
  expect(getSvelte(HTML)).toStrictEqual({
    name: "Counter",
    id: "c1",
    props: { n: 1 },
    slots: { default: "<p>Grüße</p>" },
    ssr: true,
  });
  expect(getSvelte(HTML, { id: "c2" })).toStrictEqual({ name: "Counter", id: "c2", props: {}, slots: {}, ssr: false });
  expect(getSvelte(HTML, { name: "Chart" })).toMatchObject({ id: "c3", ssr: true });
  expect(getSvelte(component("A", "a")).ssr).toBe(false);
});

test("lists the components when none fits", () => {
  expect(() => getSvelte(HTML, { name: "Chart", id: "c1" })).toThrow(
    new ElementError(
      'There is no Svelte component named "Chart" with the id "c1". Components: Counter#c1, Counter#c2, Chart#c3.',
    ),
  );
  expect(() => getSvelte(HTML, { nmae: "Chart" })).toThrow(TypeError);
});

test("names the attribute that is no JSON object", () => {
  expect(() => getSvelte(component("A", "a", "data-props={n"))).toThrow("The data-props of A#a is no JSON object: {n");
});
