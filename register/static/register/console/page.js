// What the server told the page: its addresses, its translated texts and the time.

export const page = document.querySelector("[data-page]").dataset;

let clockError = page.now ? page.now * 1000 - Date.now() : 0;

/** The server's time, in seconds. */
export const now = () => (Date.now() + clockError) / 1000;

export function setClock(seconds) {
  // A slow answer makes the server's clock look behind, so small setbacks are ignored.
  const error = seconds * 1000 - Date.now();
  const jumped = Math.abs(error - clockError) > 120000;
  if (error > clockError || error < clockError - 5000) clockError = error;
  if (jumped) announce("clock-jumped");
}

export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const announce = (name) => document.dispatchEvent(new Event(name));
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const topDialog = () => document.querySelector("[data-sos][open]") ?? document.querySelector("dialog[open]");

export const isTyping = (element) => element.matches("select, textarea, input:not([type=radio], [type=checkbox])");
export const takesWords = (element) => isTyping(element) && !element.closest(".pn-kind, .digits-kind");
// Keys go by their position, so that a Hindi layout works too.
export const letterOf = ({ code }) => code?.match(/^Key([A-Z])$/)?.[1];
export const digitOf = ({ code, key }) => (key.length === 1 ? code.match(/^(?:Digit|Numpad)(\d)$/)?.[1] : undefined);

export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** The sign-in has ended or changed. A page that only watches may hold a half-filled form, so it just stops. */
export function signedOut() {
  if ("watching" in page) throw new Error("signed out");
  location.reload();
}

/** Fetches from the register. A redirect means that the sign-in has ended. */
export async function ask(url, options = {}, patience = 15000) {
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(patience), ...options });
  if (response.type === "opaqueredirect") signedOut();
  return response;
}

/** The markup at an address, or null if it cannot be had. */
export async function fragment(url) {
  try {
    const response = await ask(url);
    return response.ok ? await response.text() : null;
  } catch {
    return null;
  }
}

let forgetTold;

/** Says what has just been recorded. */
export function tell(text, tone = "") {
  const told = document.querySelector("[data-told]");
  told.textContent = text;
  told.className = tone;
  clearTimeout(forgetTold);
  forgetTold = setTimeout(() => (told.textContent = ""), 6000);
}
