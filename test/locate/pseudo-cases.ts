/** Markup in which just the elements with an id match the selector. `npm run test:browser` holds it against Chromium. */
export const PSEUDO_CASES = [
  [
    "<input id=a type=number max=3 value=5><input type=number max=3 value=1><input type=number value=5><input type=number max=3 value=5 disabled>",
    ":out-of-range",
  ],
  [
    "<input id=a type=number max=3 value=1><input id=b type=range><input id=c type=date min=2020-01-01><input type=number value=1><input id=d type=number><input max=3>",
    ":in-range",
  ],
  [
    "<form><button type=button></button><button id=a></button><button></button><input id=b type=checkbox checked><select><option><option id=c selected></select></form><button></button>",
    ":default",
  ],
  [
    "<input id=a type=radio name=r><input type=radio name=s><input type=radio name=s checked><progress id=b></progress><progress value=1></progress><input type=checkbox>",
    ":indeterminate",
  ],
  [
    "<input id=a required><input type=hidden required><input type=range required><select id=b required></select><input>",
    ":required",
  ],
  ["<input required><textarea id=a></textarea><p>", ":optional"],
  ["<p dir=rtl id=a><b id=b>x</b><b dir=ltr>x</b></p><p id=c dir=auto>אב</p>", ":dir(rtl)"],
  ["<x-y id=a></x-y><p id=b is=x-z></p><p></p>", ":not(:defined)"],
  [
    "<input required><video></video>",
    ":is(:autofill, :fullscreen, :picture-in-picture, :target, :user-invalid, :user-valid, :focus-visible, :state(on), :host)",
  ],
];
