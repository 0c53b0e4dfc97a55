// The station clock and the countdowns, both by the server's time.

import { all, now } from "./page.js";

const IST_S = 5.5 * 3600;

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function tick() {
  write(document.querySelector("[data-clock]"), new Date((now() + IST_S) * 1000).toISOString().slice(11, 19));
  for (const countdown of all("[data-until]")) {
    const left = Math.max(0, Math.ceil(countdown.dataset.until - now()));
    write(countdown, `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`);
  }
}

document.addEventListener("updated", tick);
setInterval(tick, 250);
tick();
