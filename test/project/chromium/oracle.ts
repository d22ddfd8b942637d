import { launchChromium } from "../../../fixtures/conformance/http/launch.mjs";

/** Runs in the host page: loads a case into its frame, and takes the steps. Only real input has to come from outside. */
function installPlayer() {
  const frame = document.querySelector("iframe");
  let outcome;
  let stepsLeft;
  /** A DevTools command that the last step needs. */
  let input;
  // `departs` marks a case that meets one of Chromium's departures from the standard, as docs/fidelity.md lists them.
  const DEPARTING = [
    "[type=hidden][name=_charset_ i][dirname]",
    "[type=radio][required][name='']",
    "select[required] > :is(hr, optgroup):first-child",
  ].join();

  function usable(selector) {
    const element = frame.contentDocument.querySelector(selector);
    if (!element?.checkVisibility({ visibilityProperty: true })) return undefined;
    return element.matches(":disabled, [inert], [inert] *") ? undefined : element;
  }

  function type(field, text) {
    const page = field.ownerDocument;
    if (field.readOnly && !/^(color|range)$/.test(field.type)) return false;
    if (/^(date|datetime-local|month|week|time|color|range)$/.test(field.type)) {
      // These are set through a picker, whose keys depend on the locale.
      field.value = text;
      const step = Number(field.step) > 0 ? Number(field.step) : 1;
      if (field.type === "range" && Math.abs(text - field.value - step / 2) < 1e-9) outcome.departs = true;
      return true;
    }
    field.focus();
    field.select();
    page.execCommand("delete");
    // The length limits are checked only after real input, which is slower.
    if (text && field.matches("[minlength], [type=email][maxlength]")) input = ["Input.insertText", { text }];
    else if (text) page.execCommand("insertText", false, text);
    return true;
  }

  function pick(select, text, selected) {
    const option = [...select.options].find((each) => each.label.replace(/\s+/g, " ").trim() === text);
    if (!option || option.matches(":disabled") || !(selected || select.multiple)) return false;
    option.selected = selected;
    return true;
  }

  function upload(field, files) {
    if (files.length > 1 && !field.multiple) return false;
    const transfer = new DataTransfer();
    for (const { name, content, type } of files) transfer.items.add(new File([content], name, { type }));
    field.files = transfer.files;
    return true;
  }

  function aim(field) {
    field.focus();
    input = ["Input.dispatchKeyEvent", { type: "keyDown", text: "\r", key: "Enter", windowsVirtualKeyCode: 13 }];
    const inputs = [...field.ownerDocument.querySelectorAll("input, button")].filter(
      (each) => each.form === field.form,
    );
    const button = inputs.find((each) => /^(submit|image)$/.test(each.type));
    if (!button && inputs.some((each) => /^(date|month|week|time)/.test(each.type))) outcome.departs = true;
    if (button?.matches(":disabled"))
      outcome.departs ||= !/^(text|search|url|tel|email|password|number)$/.test(field.type);
  }

  function take([step, target, value]) {
    const selector = step === "press" ? value.selector : step === "click" ? target : `[aria-label="${target}"]`;
    const element = usable(selector);
    if (!element) return false;
    if (step === "fillIn") return type(element, value);
    if (step === "select" || step === "unselect") return pick(element, value, step === "select");
    if (step === "upload") return upload(element, value);
    if (step === "press") aim(element);
    else if (step === "click" || element.checked === (step === "uncheck")) element.click();
    return true;
  }

  window.play = async (path, steps) => {
    await new Promise((resolve) => {
      frame.onload = resolve;
      frame.contentWindow.location.replace(path);
    });
    outcome = { taken: [], invalid: [], sends: false };
    const listen = (name, listener) => frame.contentWindow.addEventListener(name, listener, true);
    listen("invalid", (event) => {
      // Without this, the browser would spend its time drawing the message.
      event.preventDefault();
      outcome.invalid.push(event.target.name);
    });
    listen("submit", ({ target, submitter }) => {
      const method = submitter?.getAttribute("formmethod") ?? target.getAttribute("method");
      const enctype = submitter?.getAttribute("formenctype") ?? target.getAttribute("enctype");
      const isOverridden = submitter?.matches("[formmethod], [formenctype]");
      const isAlwaysPost = /^post$/i.test(method) && target.method === "post";
      const isStateful = /2022/.test(target.acceptCharset || target.ownerDocument.characterSet);
      if (/^text\/plain$/i.test(enctype) && ((isOverridden && !isAlwaysPost) || isStateful)) outcome.departs = true;
      outcome.sends = method?.toLowerCase() !== "dialog";
    });
    listen("reset", ({ target }) => {
      outcome.departs ||= [...target.elements].some(
        (each) => each.type === "email" && /[^\0-~]/.test(each.defaultValue),
      );
    });
    listen("click", ({ target }) => {
      outcome.sends ||= target.matches("a[href]");
    });
    stepsLeft = steps;
    outcome.departs ||= frame.contentDocument.querySelector(DEPARTING) !== null;
    return resume();
  };
  window.resume = () => {
    input = undefined;
    while (stepsLeft.length > 0 && !input) outcome.taken.push(take(stepsLeft.shift()));
    return { ...outcome, input };
  };
}

/** One Chromium with one page, whose frame shows each case in turn: far cheaper than a tab for each. */
export async function startOracle(server) {
  const browser = await launchChromium([
    "--disable-features=RenderDocument,PaintHolding,AutofillServerCommunication",
    "--enable-features=NetworkServiceInProcess2",
  ]);
  const page = await browser.newPage({ viewport: { width: 200, height: 100 } });
  server.load({ pages: { "/": "<iframe></iframe>" } });
  await page.goto(server.origin);
  await page.evaluate(installPlayer);
  const session = await page.context().newCDPSession(page);

  async function evaluate(expression) {
    const { result, exceptionDetails } = await session.send("Runtime.evaluate", {
      expression,
      awaitPromise: true,
      returnByValue: true,
      userGesture: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  }

  return {
    version: browser.version(),
    /** Which steps could be taken, which fields were refused, and whether a request is on its way. */
    async play({ start, steps }) {
      let outcome = await evaluate(`play(${JSON.stringify(start)}, ${JSON.stringify(steps)})`);
      while (outcome.input) {
        await session.send(...outcome.input);
        outcome = await evaluate("resume()");
      }
      return outcome;
    },
    close: () => browser.close(),
  };
}
