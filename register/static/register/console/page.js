// What the server told the page: its addresses, its translated texts and the time.

export const page = document.querySelector("[data-page]").dataset;

let clockError = page.now * 1000 - Date.now();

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

/** Fetches from the register. A redirect means that the sign-in has ended. */
export async function ask(url, options = {}, patience = 15000) {
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(patience), ...options });
  if (response.type === "opaqueredirect") location.reload();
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
export function tell(text) {
  const told = document.querySelector("[data-told]");
  told.textContent = text;
  clearTimeout(forgetTold);
  forgetTold = setTimeout(() => (told.textContent = ""), 6000);
}
