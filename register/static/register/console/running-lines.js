// The station's running lines, above the panels. They are fetched again after each entry.

import { all, announce, ask } from "./page.js";

const LULL_MS = 150;
const AGAIN_MS = 4000;
const place = document.querySelector("[data-running-lines]");
let timer;
let latest = 0;

export const isClassA = () => place.dataset.class === "A";
export const lines = () =>
  all("[data-running-line]", place).map((it) => ({
    name: it.dataset.runningLine,
    state: it.className,
    words: it.querySelector(".state").textContent,
    train: it.querySelector(".state + b").textContent,
  }));
export const withoutALine = () => place.querySelector(".notice > a + b")?.textContent.split(", ") ?? [];

async function draw() {
  const mine = ++latest;
  const url = place.querySelector("[data-glance]")?.dataset.glance ?? place.dataset.runningLines;
  const response = await ask(url).catch(() => null);
  const html = response?.ok ? await response.text().catch(() => null) : null;
  if (mine !== latest) return;
  place.classList.toggle("stale", html === null);
  if (html === null) return drawIn(AGAIN_MS);
  if (!html) return;
  const hadFocus = place.contains(document.activeElement);
  place.innerHTML = html;
  if (hadFocus) place.focus({ preventScroll: true });
  fit();
  announce("lines-drawn");
}

/** Short of room, a clear line shows only its number. A mark says if there is still more. */
function fit() {
  const overflows = () => place.scrollHeight > place.clientHeight + 4;
  place.classList.remove("tight");
  place.classList.toggle("tight", overflows());
  place.parentElement.classList.toggle("more", overflows());
}

function drawIn(ms) {
  clearTimeout(timer);
  timer = setTimeout(draw, ms);
}

for (const name of ["updated", "link-up", "visibilitychange"]) document.addEventListener(name, () => drawIn(LULL_MS));
document.addEventListener("station-changed", draw);
new ResizeObserver(fit).observe(place);
draw();
