// What is left of a secret on either side of the "…" where a text was cut.

export type Span = readonly [start: number, end: number];

/** So little of a secret may be left. */
const MAX_REMNANT_LENGTH = 2;
/** A cut may also fall within an escaped character, which is this long at most. */
const MAX_ESCAPE_LENGTH = 12;
const START_OF_ESCAPE = /(%[\da-f]{0,2}|&#?\w*|\\(u[\da-f]*)?)+$/i;
const END_OF_ESCAPE = /^(%?[\da-f]{1,2})*$|^[#\w]*;$|^\\*(u?[\da-f]*|.)$/i;

/** The length of the longest start of `second` that ends `first`, if that is more than may be left. */
function overlap(first: string, second: string): number {
  const start = second.slice(0, MAX_REMNANT_LENGTH + 1);
  if (start.length <= MAX_REMNANT_LENGTH) return 0;
  for (let at = first.indexOf(start, first.length - second.length); at >= 0; at = first.indexOf(start, at + 1))
    if (second.startsWith(first.slice(at))) return first.length - at;
  return 0;
}

/** How much of an escaped character a cut has left at the end of `piece`. */
const stumpAtEnd = (piece: string): number =>
  START_OF_ESCAPE.exec(piece.slice(-2 * MAX_ESCAPE_LENGTH))?.[0].length ?? 0;

function tailLength(piece: string, stump: number, secret: string): number {
  const beforeStump = stump && overlap(piece.slice(0, -stump), secret);
  return Math.max(overlap(piece, secret), beforeStump && beforeStump + stump);
}

function headLength(piece: string, secret: string): number {
  const hasEscapes = /\W/.test(secret);
  for (let stump = 0; stump <= (hasEscapes ? MAX_ESCAPE_LENGTH : 0); stump++) {
    const length = END_OF_ESCAPE.test(piece.slice(0, stump)) && overlap(secret, piece.slice(stump));
    if (length) return stump + length;
  }
  return 0;
}

export function remnantsIn(text: string, secrets: Iterable<string>): Span[] {
  const pieces = text.split("…");
  const spans: Span[] = [];
  let start = 0;
  for (const [index, piece] of pieces.entries()) {
    const [followsCut, precedesCut, end] = [index > 0, index < pieces.length - 1, start + piece.length];
    const stump = stumpAtEnd(piece);
    for (const secret of secrets) {
      const isInside = followsCut && precedesCut && piece.length > MAX_REMNANT_LENGTH && secret.includes(piece);
      const head = isInside ? piece.length : followsCut && headLength(piece, secret);
      const tail = precedesCut && tailLength(piece, stump, secret);
      if (head) spans.push([start, start + head]);
      if (tail) spans.push([end - tail, end]);
    }
    start = end + 1;
  }
  return spans;
}
