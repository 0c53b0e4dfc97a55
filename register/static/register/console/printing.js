// A form that has just been written is offered for printing before its line's next step.

import { all } from "./page.js";
import { restFocus } from "./parts.js";
import { hold } from "./settling.js";

const KEPT = 50;
const printed = () => JSON.parse(sessionStorage.printed ?? "[]");

function hidePrinted() {
  for (const offer of all("[data-print]")) offer.hidden = printed().includes(offer.dataset.print);
}

document.addEventListener("click", ({ target }) => {
  const offer = target.closest("a, button")?.closest("[data-print]");
  if (!offer) return;
  sessionStorage.printed = JSON.stringify([offer.dataset.print, ...printed()].slice(0, KEPT));
  restFocus(offer);
  hidePrinted();
  all(".main", offer.parentElement).forEach(hold);
});
for (const name of ["updated", "swapped"]) document.addEventListener(name, hidePrinted);
