// The line beside the clock: open failures, and the way to the catch-up page after an outage.

import { isPushed } from "./link.js";
import { fragment } from "./page.js";

const BANNER_MS = 10000;
const QUIET_BANNER_MS = 900000; // while it is empty, and push would tell of a failure
const SENDING_MS = 45000; // a message that is still unsent after 30 seconds puts a notice on the banner
const WORTH_CATCHING_UP_MS = 1500;
const banner = document.querySelector("[data-banner]");
let shown;
let downSince;
let askedAt = -Infinity;
let busyUntil = 0;

async function drawBanner() {
  const time = performance.now();
  if (shown === "" && isPushed() && time > busyUntil && time - askedAt < QUIET_BANNER_MS) return;
  askedAt = time;
  const html = await fragment(banner.dataset.banner);
  if (html === null) askedAt = -Infinity;
  else if (html !== shown) banner.innerHTML = shown = html;
}

if (banner) {
  setInterval(drawBanner, BANNER_MS);
  drawBanner();
}
document.addEventListener("failure-news", () => (busyUntil = performance.now() + SENDING_MS));
for (const name of ["stream-opened", "visibilitychange"]) document.addEventListener(name, () => (askedAt = -Infinity));
document.addEventListener("link-down", () => (downSince = performance.now()));
document.addEventListener("link-up", () => {
  if (performance.now() - downSince > WORTH_CATCHING_UP_MS) document.querySelector("[data-back]").hidden = false;
});
document.addEventListener("submit", () => (document.querySelector("[data-back]").hidden = true));
