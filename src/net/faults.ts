import { messageOf } from "../errors/errors.ts";

const LOST_CONNECTION = new Set(["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"]);

const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException | undefined)?.code ?? "");

export const isLostConnection = (error: unknown): boolean => LOST_CONNECTION.has(codeOf(error));

/** A network error in plain words. `answered` is whether the response had begun. */
export function describeFault(error: unknown, answered: boolean): string {
  const code = codeOf(error);
  if (code === "ECONNREFUSED") return "the connection was refused (ECONNREFUSED). Is the server running?";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return `the host was not found (${code})`;
  if (code === "UND_ERR_RES_CONTENT_LENGTH_MISMATCH" || (answered && isLostConnection(error))) {
    return "the body is truncated: the connection closed before its end";
  }
  if (isLostConnection(error)) {
    return code === "UND_ERR_SOCKET"
      ? "the server closed the connection without answering"
      : `the connection was reset (${code})`;
  }
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    return `the certificate is not trusted (${messageOf(error)}). Give its authority in the option tls.ca`;
  }
  return messageOf(error) || code;
}
