// A panel knows its own section alone. This holds back its Line Clear while the station is not ready to receive.
// The register refuses that Line Clear in any case.

import { all } from "./page.js";
import { hold } from "./settling.js";

let lacksALine = () => false;

/** `test` says whether a train must have a running line nominated first. */
export function heed(test) {
  lacksALine = test;
}

function show(notice, wanted) {
  const slot = notice.parentElement;
  const inUse = slot.contains(document.activeElement) || slot.querySelector("[data-touched], [aria-busy]");
  if (notice.hidden !== wanted || inUse) return;
  notice.hidden = !wanted;
  all(".main", slot).forEach(hold);
}

function follow() {
  const runaways = all(".panel [data-runaway]");
  for (const notice of all("[data-if-runaway]")) show(notice, runaways.some((it) => !notice.closest(".panel").contains(it)));
  for (const notice of all("[data-if-no-line]")) show(notice, lacksALine(notice.dataset.ifNoLine));
}

for (const name of ["updated", "swapped", "lines-drawn"]) document.addEventListener(name, follow);
document.addEventListener("focusout", () => setTimeout(follow));
