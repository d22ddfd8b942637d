import { createSession } from "passerby";
import { expect, test } from "vitest";

test.for([
  [{ proxy: { server: "http://localhost:1" } }, "cannot take proxy. It would let the browser reach past"],
  [{ clientCertificates: [] }, "cannot take clientCertificates"],
  [{ storageState: "state.json" }, "Use the option state."],
  [{ viewport: null }, "cannot take viewport"],
  [{ timeZoneId: "UTC" }, 'Did you mean "timezoneId"?'],
  [{ timezoneId: "Shire/Bree" }, "The option timezoneId of browser.context must be"],
  [{ locale: "de\r\nDE" }, "The option locale of browser.context must be"],
  [{ geolocation: { latitude: 91, longitude: 0 } }, "The option geolocation"],
  ["de-DE", "The option context of browser must be an object"],
])("the context %j is a TypeError that names the part", ([context, words]: [never, string]) => {
  expect(() => createSession(() => {}, { browser: { context } })).toThrow(
    expect.objectContaining({ name: "TypeError", message: expect.stringContaining(words) }),
  );
});
