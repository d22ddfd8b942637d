import type { Text } from "passerby";

export const PAGE = `<h1>Hello,&nbsp;\n <b>Sam</b>wise</h1><p>42<br>rings</p><p>Cafe\u0301</p>
  <p hidden>attribute</p><p style="display:none">display</p><p style="visibility:hidden">visibility</p>
  <details><summary>More</summary>folded</details><dialog>dialog</dialog>
  <script>script</script><style>style</style><template>template</template><!-- comment -->`;

/** Whether `assertText` holds on the page. `refuteText` must say the opposite. */
export const CASES: [holds: boolean, text: Text | number][] = [
  [true, "Hello, Samwise"],
  [false, "hello"],
  [true, /hello/i],
  [true, 42],
  [true, "Samwise 42 rings"],
  [false, "42rings"],
  [true, "Caf\u00e9"],
  [true, "More"],
  [false, "Spec"],
  ..."attribute display visibility folded dialog script style template comment"
    .split(" ")
    .map((hidden): [boolean, string] => [false, hidden]),
];
