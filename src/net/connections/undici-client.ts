// undici's index loads all of fetch, and takes four times as long as its client. These two files are not its public
// API, so its version is pinned and the build bundles them. undici-client.test.ts fails if an upgrade moves them.

export { default as buildConnector } from "undici/lib/core/connect.js";
export { default as Client } from "undici/lib/dispatcher/client.js";
