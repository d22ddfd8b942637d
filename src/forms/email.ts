import { domainToASCII } from "node:url";

const DOMAIN_LABEL = "[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?";
const EMAIL = new RegExp(`^[\\w.!#$%&'*+/=?^\`{|}~-]+@${DOMAIN_LABEL}(?:\\.${DOMAIN_LABEL})*$`, "i");

export const isEmailAddress = (text: string): boolean => EMAIL.test(text);

/** Chromium maps these as IDNA 2003 did. */
const transitional = (domain: string): string =>
  domain
    .replace(/[ßẞ]/g, "ss")
    .replaceAll("ς", "σ")
    .replace(/\u200c|\u200d/g, "");

/** Browsers submit an international domain in its ASCII form, if that makes the address valid. */
export function withAsciiDomain(address: string): string {
  const start = address.indexOf("@") + 1;
  const domain = address.slice(start);
  if (!/\P{ASCII}/u.test(domain) || /(^|\.)-|-($|\.)|[\s#%/?\\]/.test(domain)) return address;
  const converted = address.slice(0, start) + domainToASCII(transitional(domain));
  return isEmailAddress(converted) ? converted : address;
}
