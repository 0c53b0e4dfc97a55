// A button that has just appeared or moved takes no press for a moment: the finger was aiming at something else.

import { all, page } from "./page.js";

const CONTROLS = "[data-part] :is(button, a)";

function placeOf(control) {
  const { x, y } = control.getBoundingClientRect();
  const what = control.dataset.open ?? control.form?.dataset.step ?? control.href;
  return `${what} at ${Math.round(x + scrollX)},${Math.round(y + scrollY)}`;
}

/** Makes a change to the page, and holds whatever it put in a new place. */
export function settling(change) {
  const before = new Set(all(CONTROLS).map(placeOf));
  const held = new Set(all(CONTROLS).filter(isHeld).map(placeOf));
  change();
  for (const control of all(CONTROLS)) {
    const place = placeOf(control);
    if (!before.has(place) || (held.has(place) && !isHeld(control))) hold(control);
  }
}

const releases = new WeakMap();
const isHeld = (control) => control.hasAttribute("aria-disabled");

export function hold(control) {
  if (!Number(page.settleMs)) return;
  control.setAttribute("aria-disabled", "true");
  clearTimeout(releases.get(control));
  releases.set(control, setTimeout(() => control.removeAttribute("aria-disabled"), page.settleMs));
}

// Enter in a field clicks the form's button, so this covers the keyboard too.
document.addEventListener(
  "click",
  (event) => {
    if (!event.target.closest("[aria-disabled=true]")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    event.target.dispatchEvent(new Event("too-soon", { bubbles: true }));
  },
  true,
);
