import { messageOf } from "../../errors/errors.ts";
import { MAX_HEADER_BYTES } from "./pool.ts";

const LOST_CONNECTION = new Set(["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"]);

const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException | undefined)?.code ?? "");

const isParserError = (error: unknown): boolean => (error as Error | undefined)?.name === "HTTPParserError";

/** undici drops the connection itself for a 100 or a 101 that the request did not ask for. */
const isUnaskedResponse = (error: unknown): boolean => /^bad (response|upgrade)$/.test(messageOf(error));

export const isLostConnection = (error: unknown): boolean => LOST_CONNECTION.has(codeOf(error));

export const sessionClosed = (): Error => new Error("the session was closed");

/** A parser's error holds the rest of the response, cookies included, and test runners print an error's cause. */
export function withoutRawData(error: unknown): unknown {
  if (isParserError(error)) Reflect.deleteProperty(error as Error, "data");
  return error;
}

/** A network error in plain words. `answered` is whether the response had begun. */
export function describeFault(error: unknown, answered: boolean): string {
  const code = codeOf(error);
  if (code === "ECONNREFUSED") return "the connection was refused (ECONNREFUSED). Is the server running?";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return `the host was not found (${code})`;
  if (code === "UND_ERR_HEADERS_OVERFLOW") return `its headers are larger than ${MAX_HEADER_BYTES} bytes`;
  if (isUnaskedResponse(error)) return "the server sent a response that nothing asked for, such as a 100 or a 101";
  const isMismatch = code === "UND_ERR_RES_CONTENT_LENGTH_MISMATCH";
  if (answered && (isMismatch || isLostConnection(error) || /Invalid EOF state/.test(messageOf(error)))) {
    return "the body is truncated: the connection closed before its end";
  }
  // Once undici has seen a Content-Length, it reports any fault in the headers as a mismatch.
  if (isMismatch) return "the response is not valid HTTP (its headers are malformed or cut off)";
  if (isParserError(error)) return messageOf(error).replace(/^[^(]*/, "the response is not valid HTTP ");
  if (isLostConnection(error)) {
    return code === "UND_ERR_SOCKET"
      ? "the server closed the connection without answering"
      : `the connection was reset (${code})`;
  }
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    return `the certificate is not trusted (${messageOf(error)}). Give its authority in the option tls.ca`;
  }
  if (/^ERR_SSL_(WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG)$/.test(code)) {
    return `the server does not speak TLS (${code}). Should the URL start with http:?`;
  }
  return messageOf(error) || code;
}
