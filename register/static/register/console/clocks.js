// The station clock, the countdowns, and whatever time alone shows or hides: all by the server's time.

import { all, now, write } from "./page.js";

const IST_S = 5.5 * 3600;
const EARLY_CHECK_S = 15 * 60;

/** One time check serves the station, whether it is in a section's register or in the station's log. */
function isDone(prompt) {
  if (!("timeCheck" in prompt.dataset)) return false;
  const inTheLog = document.querySelector(".desk").dataset.clockChecked >= prompt.dataset.from - EARLY_CHECK_S;
  return inTheLog || Boolean(document.querySelector(".panel [data-time-checked]"));
}

function tick() {
  write(document.querySelector("[data-clock]"), new Date((now() + IST_S) * 1000).toISOString().slice(11, 19));
  for (const countdown of all("[data-until]")) {
    const left = Math.max(0, Math.ceil(countdown.dataset.until - now()));
    write(countdown, `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`);
  }
  for (const timed of all(".panel :is([data-from], [data-to])")) {
    const shown = now() >= (timed.dataset.from ?? 0) && now() < (timed.dataset.to ?? Infinity) && !isDone(timed);
    if (timed.hidden === shown) timed.hidden = !shown;
  }
  for (const notes of all(".notes")) {
    const more = notes.scrollHeight > notes.clientHeight + 4 && !notes.matches(":focus-within");
    notes.parentElement.classList.toggle("more", more);
  }
}

for (const name of ["updated", "swapped"]) document.addEventListener(name, tick);
setInterval(tick, 250);
tick();
