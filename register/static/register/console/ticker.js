// The line beside the clock: open failures, and the way to the catch-up page after an outage.

import { isPushed } from "./link.js";
import { fragment } from "./page.js";

const BANNER_MS = 10000;
const QUIET_BANNER_MS = 60000; // with push, while it is empty and nothing has been recorded
const WORTH_CATCHING_UP_MS = 1500;
const banner = document.querySelector("[data-banner]");
let shown;
let downSince;
let quietUntil = 0;

async function drawBanner() {
  if (shown === "" && performance.now() < quietUntil) return;
  if (isPushed()) quietUntil = performance.now() + QUIET_BANNER_MS;
  const html = await fragment(banner.dataset.banner);
  if (html !== null && html !== shown) banner.innerHTML = shown = html;
}

if (banner) {
  setInterval(drawBanner, BANNER_MS);
  drawBanner();
}
for (const name of ["updated", "visibilitychange"]) document.addEventListener(name, () => (quietUntil = 0));
document.addEventListener("link-down", () => (downSince = performance.now()));
document.addEventListener("link-up", () => {
  if (performance.now() - downSince > WORTH_CATCHING_UP_MS) document.querySelector("[data-back]").hidden = false;
});
document.addEventListener("submit", () => (document.querySelector("[data-back]").hidden = true));
