// What a person sees. `npm run test:browser` holds both lists against Chromium.

const shadow = (inside: string, light = "") =>
  `<x-box><template shadowrootmode=open>${inside}</template>${light}</x-box>`;

/** Markup, and its visible text. Chromium's `innerText` is the same. */
export const TEXTS = [
  [
    "a<progress value=1 max=2>b</progress><meter>c</meter><canvas>d</canvas><video>e</video><audio controls>f</audio>g",
    "ag",
  ],
  ["<object>a</object>", "a"],
  ["a<svg><desc>b</desc><title>c</title><metadata>d</metadata>e<g>f</g></svg>g", "ag"],
  ["<svg><text>a<tspan>b</tspan><title>c</title></text><text>d</text></svg>", "ab d"],
  ["<svg><a href=x><text>a</text>b</a><tspan>c</tspan><rect><text>d</text></rect></svg>", "a"],
  [
    "<svg><text display=none>a</text><g visibility=hidden><text>b</text><text visibility=visible>c</text></g></svg>",
    "c",
  ],
  ['<svg><text display=none style="display: inline">a</text><text hidden>b</text></svg>', "a b"],
  [
    "<svg><switch><text systemLanguage=de>a</text><foreignObject width=99 height=99><p>b</p></foreignObject><text>c</text></switch></svg>",
    "b",
  ],
  [
    "<math><semantics><mtext>a</mtext><annotation>b</annotation></semantics><mphantom><mn>1</mn></mphantom>c</math>",
    "a",
  ],
  ['<span style="display: block">1</span><span style="display: list-item">5</span>0', "1 5 0"],
  [
    '<div style="display: inline">1</div><div style="display: inline-block">5</div><p style="display: contents">0</p>',
    "150",
  ],
  ['<div style="display: flex"><span>1</span><b style="display: contents"><i>5</i><i>0</i></b></div>', "1 5 0"],
  ['1<span style="float: left">5</span>0<span style="position: absolute">7</span>', "1 5 0 7"],
  ['1<span style="DISPLAY: block flow">5</span>0<div style="display: inline flex">7</div>', "1 5 07"],
  [
    '<p hidden style="display: undefined">a</p><p hidden style="display:">b</p><p hidden style="display: block inline">c</p>d',
    "d",
  ],
  ['<p style="display: none; display: nope">a</p><p style="display: none; display: block">b</p>', "b"],
  ['<p style="display: none ! important; display: block">a</p><p style="display: no/**/ne">b</p>', "b"],
  [
    '<p hidden style="display: initial">a</p><p hidden style="display: revert">b</p><p hidden style="display: revert-layer">c</p>',
    "a b",
  ],
  ['<dialog style="display: revert">a</dialog><p hidden=until-found style="display: block">b</p>c', "c"],
  [
    '<p style="visibility: hidden; visibility: nope">a<b style="visibility: initial">b</b><b style="visibility: inherit">c</b></p>',
    "b",
  ],
  ['<div style="content-visibility: hidden">a</div><span style="content-visibility: hidden">b</span>', "b"],
];

/** Markup, and its visible text, where `innerText` does not tell. Chromium draws just the elements that have an id. */
export const DRAWN = [
  [shadow("<p id=a>a</p>", "<p>b</p>"), "a"],
  [shadow("<b id=a>a</b><slot><i>x</i></slot>c", "<u id=b>b</u>"), "abc"],
  [shadow("<slot name=n><i id=a>a</i></slot>", "<u slot=other>b</u>"), "a"],
  [shadow("<slot name=n></slot><slot></slot><slot name=n></slot>", "b<u id=a slot=n>a</u>"), "ab"],
  [shadow("<p hidden><slot></slot></p>a", "<u>b</u>"), "a"],
  [shadow("<slot><i>a</i></slot>", " "), ""],
  [shadow(shadow("<b id=a>a<slot></slot></b>", "<slot></slot>"), "<u id=b>b</u>"), "ab"],
  ["<div><template shadowrootmode=closed>a</template><template shadowrootmode=open>b</template><u>c</u></div>", "a"],
  [
    "<ul><template shadowrootmode=open>a</template><u id=a>b</u></ul><p id=b><template shadowrootmode=no>c</template></p>",
    "b",
  ],
  ["<canvas><b>a</b></canvas><video><p>b</p></video><progress><i>c</i></progress>", ""],
];
