import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { createSecureContext, type SecureContext } from "node:tls";

// Node cannot make a certificate, and the packages that can are larger than all of passerby. The browser is told to
// trust the key itself, so the least that parses will do.

/** A DER value of this tag. */
function der(tag: number, ...parts: (Buffer | string)[]): Buffer {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.of(tag, ...size), body]);
}

const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const objectId = (hex: string): Buffer => der(0x06, Buffer.from(hex, "hex"));

const ECDSA_WITH_SHA256 = sequence(objectId("2a8648ce3d040302"));
const NAME = sequence(der(0x31, sequence(objectId("550403"), der(0x0c, "passerby"))));
const VALIDITY = sequence(der(0x17, "200101000000Z"), der(0x17, "491231235959Z"));
const VERSION_3 = der(0xa0, der(0x02, Buffer.of(2)));

export interface Identity {
  readonly secureContext: SecureContext;
  /** The base64 SHA-256 of the public key, by which Chromium is told to trust it. */
  readonly keyHash: string;
}

function createIdentity(): Identity {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const keyInfo = publicKey.export({ type: "spki", format: "der" });
  const body = sequence(VERSION_3, der(0x02, Buffer.of(1)), ECDSA_WITH_SHA256, NAME, VALIDITY, NAME, keyInfo);
  const certificate = sequence(body, ECDSA_WITH_SHA256, der(0x03, Buffer.of(0), sign("sha256", body, privateKey)));
  const cert = `-----BEGIN CERTIFICATE-----\n${certificate.toString("base64")}\n-----END CERTIFICATE-----\n`;
  return {
    secureContext: createSecureContext({ cert, key: privateKey.export({ type: "pkcs8", format: "pem" }) }),
    keyHash: createHash("sha256").update(keyInfo).digest("base64"),
  };
}

let identity: Identity | undefined;

/** What the proxy shows the browser for every https origin. Its key never leaves this process. */
export function proxyIdentity(): Identity {
  identity ??= createIdentity();
  return identity;
}
