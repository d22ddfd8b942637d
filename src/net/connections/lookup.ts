import dns from "node:dns";
import type { LookupFunction } from "node:net";
import { setImmediate } from "../../support/clock.ts";

const IPV4_LOOPBACK = { address: "127.0.0.1", family: 4 };
const LOOPBACK = [IPV4_LOOPBACK, { address: "::1", family: 6 }];

/** Resolves a name. As in browsers, `localhost` and all under it are this machine, whatever the resolver says. */
export const lookup: LookupFunction = (hostname, options, callback) => {
  if (!/(^|\.)localhost\.?$/i.test(hostname)) dns.lookup(hostname, options, callback);
  else if (options.all) setImmediate(() => callback(null, LOOPBACK));
  else setImmediate(() => callback(null, IPV4_LOOPBACK.address, IPV4_LOOPBACK.family));
};
