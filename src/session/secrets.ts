import type { Tab } from "../drivers/tab.ts";

export const MASK = "***";

/** Names and labels of fields that are likely to hold a secret. */
export const SECRET_NAME = /pass(?!enger|port)|pw|secret|token|\bpin\b/i;

/** A shorter password is masked only as a whole value: inside other text it would be mostly false alarms. */
const MIN_PASSWORD_LENGTH = 4;
/** A shorter cookie or header is a flag or a locale, not a credential. */
const MIN_CREDENTIAL_LENGTH = 8;
const CREDENTIAL_HEADER = /authorization|cookie|token|key|secret/;

const escapeHtml = (text: string): string => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const formEncode = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);

/** The ways in which a URL, a message or a page may spell a text. */
function spellings(text: string): string[] {
  const attribute = text.replace(/&/g, "&amp;").replace(/"/g, "&quot;");
  const encoded = [formEncode(text), encodeURIComponent(text.toWellFormed())];
  return [
    text,
    text.trim().replace(/\s+/g, " "),
    JSON.stringify(text).slice(1, -1),
    escapeHtml(text),
    attribute,
    ...encoded,
  ];
}

/** Keeps passwords, cookies and authorization headers out of messages and saved pages. */
export class Secrets {
  readonly #passwords = new Set<string>();
  readonly #tab: Tab;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  addPassword(password: string): void {
    if (password) this.#passwords.add(password);
  }

  isPassword(text: string): boolean {
    return this.#passwords.has(text);
  }

  /** `text` with every secret masked, also where the server has echoed one. */
  redact(text: string): string {
    // The word itself is in every sign-in form, and masking it there would give it away.
    const passwords = [...this.#passwords].filter(
      (each) => each.length >= MIN_PASSWORD_LENGTH && !/^password$/i.test(each),
    );
    const secrets = new Set([...passwords, ...this.#credentials()].flatMap(spellings).filter(Boolean));
    let redacted = text;
    for (const secret of [...secrets].sort((one, other) => other.length - one.length))
      redacted = redacted.replaceAll(secret, MASK);
    const inQuery = new Set([...this.#passwords].map(formEncode));
    return redacted.replace(/([?&][^\s=&]+=)([^\s&#")]+)/g, (pair, name: string, value: string) =>
      inQuery.has(value) ? name + MASK : pair,
    );
  }

  #credentials(): string[] {
    const { client, settings } = this.#tab;
    const cookies = client.jar.serializeSync()?.cookies.map((cookie) => String(cookie.value ?? "")) ?? [];
    const headers = Object.entries(settings.headers).flatMap(([name, value]) =>
      CREDENTIAL_HEADER.test(name)
        ? [value, ...value.split(/[\s;]+/).map((part) => part.replace(/^[\w-]+=(?=[^=])/, ""))]
        : [],
    );
    const { username, password } = settings.target.base;
    const basic = password ? [password, Buffer.from(`${username}:${password}`).toString("base64")] : [];
    return [...cookies, ...headers, ...basic].filter((secret) => secret.length >= MIN_CREDENTIAL_LENGTH);
  }
}
