import fc from "fast-check";

export const oneOf = (...values) => fc.constantFrom(...values);
export const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** `arbitrary` once in `times`, else undefined, which is also what it shrinks to. */
export const onceIn = (times, arbitrary = fc.constant("")) =>
  fc.oneof(
    { withCrossShrink: true },
    { weight: times - 1, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary },
  );

const joined = (pieces, maxLength) => fc.array(pieces, { maxLength }).map((parts) => parts.join(""));

const PRINTABLE = [..."ab Z09 !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~", "%41", "&#65;"];
const FOREIGN = [..."éß€¥‾−ｱあ表中한яאع😀\u00a0\u0301\u200f\u2028\u3000"];
const CONTROLS = ["\n", "\r", "\r\n", "\t", "\f", "\u001b", "\u007f"];

/** What markup may hold. */
export const text = joined(weighted([5, oneOf(...PRINTABLE)], [3, oneOf(...FOREIGN)], [2, oneOf(...CONTROLS)]), 5);
/** What a keyboard can give. */
export const typedText = joined(oneOf(...PRINTABLE, ...FOREIGN), 6);
export const typedLines = joined(weighted([5, oneOf(...PRINTABLE, ...FOREIGN)], [1, oneOf("\n")]), 8);

export const name = weighted(
  [8, oneOf("a", "b", "c", "d", "user[name]", "list[]")],
  [1, oneOf("_charset_", "_CHARSET_", "isindex", "__proto__", "0", "")],
  [2, text],
);

const NUMBERS = "0 1 2 3 5 7 10 50 100 -1 -5 0.1 0.3 0.5 .5 1.5 2.50 007 1e2 1E-2 -0 0.0000001 1e21 123456789.125";
const EMAILS = ["a@b", "A.b+c@Example.COM", "sam@bücher.example", " a@b.c ", "a@b,c@d", "a@b , c@é.fr", "é@b", "a@"];
const COLORS = "red RebeccaPurple #abc #AbCd #11223344 transparent currentcolor #12 rgb(1,2,3) hsl(120,50%,50%)";

/** For each type: values that it can hold, and values that only markup can give it. */
export const TYPED_VALUES = {
  number: [NUMBERS.split(" "), ["+1", "1.", " 1", "1 ", "1,5", "1e", "0x10", "Infinity", "1e400", "-.5"]],
  // Chromium spells a range with an exponent in its own way.
  range: [NUMBERS.split(" ").filter((number) => !/\de\d/.test(number)), ["+1", "1.", " 1", "abc", ""]],
  date: [
    ["2024-02-29", "2024-03-01", "1970-01-01", "0001-01-01", "1969-12-25", "12024-01-01"],
    ["2023-02-29", "2024-1-1", "0000-01-01", "02024-01-01", "275760-09-13", "275760-09-14", " 2024-01-01"],
  ],
  month: [
    ["2024-02", "2024-12", "1970-01", "1969-11"],
    ["2024-13", "2024-2", "275760-09", "275760-10", "02024-01"],
  ],
  week: [
    ["2020-W53", "2024-W01", "1970-W01", "2024-W10"],
    ["2021-W53", "2024-w01", "2024-W00", "0001-W01", "275760-W37", "275760-W38"],
  ],
  time: [
    ["00:00", "09:30", "23:59", "12:00:00", "12:00:30", "12:00:30.5"],
    ["24:00", "9:30", "12:00:60", "12:00:00.1234", "12:00:00.", "12:00:00.000"],
  ],
  "datetime-local": [
    ["2024-02-29T09:30", "2024-03-01T00:00", "1970-01-01T00:00:30", "2024-02-29T09:30:00"],
    ["2024-02-29 09:30", "2024-02-29T09:30:00.500", "2024-02-29t09:30", "2024-02-29T09:30Z", "02024-02-29T09:30:01.0"],
  ],
  color: [
    ["#000000", "#ABCDEF", "#336699"],
    [...COLORS.split(" "), "rgb(10% 20% 30% / 50%)", "hwb(90 10% 20%)", ""],
  ],
  email: [EMAILS, ["a@b\n", "a@-b", "a@b..c", "a@b,", "a b@c", "a@faß.de", "a@B.Ü", "a@xn--bcher-kva.example"]],
  url: [
    ["http://a/", "mailto:a", " https://é.example/ü ", "a:", "//a", "http://", "http://a:99999"],
    ["http://a\n/", "1a:b", "http://[::1]/", "http://1.2.3.4.5/"],
  ],
};

export const step = oneOf("any", "ANY", "1", "2", "3", "0.1", "0.25", "1.5", "7", "60", "0", "-1", "0.001", "x");
export const pattern = oneOf(".*", "[a-z]*", "\\d+", "a|b", "[\\w-]+", "(", "\\p{L}*", ".{0,3}", "", "a)|(b", "[^,]*");
export const length = oneOf("0", "1", "2", "3", "5", "20", " 2", "+3", "2x", "-1", "x", "99999999999");

export const charset = oneOf(
  ..."windows-1252 iso-8859-1 ISO-8859-2 windows-1251 KOI8-R iso-8859-8-i windows-1256 macintosh".split(" "),
  ..."Shift_JIS EUC-JP ISO-2022-JP EUC-KR GBK gb18030 Big5".split(" "),
);

export const address = fc
  .tuple(oneOf("/to", "to/", "../to/x", "/start", "", " /to", "{origin}/to"), onceIn(4, text), onceIn(3, text))
  .map(([path, more = "", query]) => `${path}${more && `./x${more}`}${query === undefined ? "" : `?${query}`}`)
  // Chromium takes these for markup that was left open by mistake, and sends nothing.
  .filter((address) => !(address.includes("<") && /[\t\n\r]/.test(address)));

export const file = fc.record({
  name: typedText.map((stem) => `f${stem}.txt`),
  content: text,
  type: oneOf("text/plain", "image/png", "Application/X-Thing"),
});
