// Reads server-sent events. Parsers on npm pass over an event without data, whose id and name count for some clients,
// and cannot say how large an event has grown.

const [LINE_FEED, RETURN, COLON] = [10, 13, 58];

/** The fields between two blank lines. */
export interface EventFields {
  event?: string;
  data?: string;
  id?: string;
  retry?: number;
}

/** Gives what takes each chunk. That gives false, and keeps nothing, once an event's fields exceed `maxBytes`. */
export function eventStreamReader(
  maxBytes: number,
  onEvent: (fields: EventFields) => void,
): (chunk: Buffer) => boolean {
  let fields: EventFields = {};
  let line: Buffer[] = [];
  let size = 0;
  let isFirstLine = true;
  let isComment = false;
  let followsReturn = false;

  function take(piece: Buffer): void {
    isComment ||= line.length === 0 && piece[0] === COLON;
    if (isComment || piece.length === 0) return;
    line.push(piece);
    size += piece.length;
  }

  function endLine(): void {
    const text = Buffer.concat(line).toString();
    const [, name, value = ""] = /^([^:]*):? ?(.*)$/s.exec(isFirstLine ? text.replace(/^\ufeff/, "") : text) ?? [];
    if (name === "data") fields.data = fields.data === undefined ? value : `${fields.data}\n${value}`;
    else if (name === "event") fields.event = value;
    else if (name === "id" && !value.includes("\0")) fields.id = value;
    else if (name === "retry" && /^\d+$/.test(value)) fields.retry = Number(value);
    else if (!text && !isComment && size > 0) {
      onEvent(fields);
      [fields, size] = [{}, 0];
    }
    [line, isFirstLine, isComment] = [[], false, false];
  }

  return (chunk) => {
    let start = 0;
    for (let at = 0; at < chunk.length && size <= maxBytes; at++) {
      const byte = chunk[at];
      if (byte === LINE_FEED || byte === RETURN) {
        take(chunk.subarray(start, at));
        if (size <= maxBytes && !(followsReturn && byte === LINE_FEED)) endLine();
        start = at + 1;
      }
      followsReturn = byte === RETURN;
    }
    take(chunk.subarray(start));
    if (size > maxBytes) [fields, line] = [{}, []];
    return size <= maxBytes;
  };
}
