// The line beside the clock: open failures, and the way to the catch-up page after an outage.

import { fragment } from "./page.js";

const BANNER_MS = 10000;
const WORTH_CATCHING_UP_MS = 1500;
const banner = document.querySelector("[data-banner]");
let shown;
let downSince;

async function drawBanner() {
  const html = await fragment(banner.dataset.banner);
  if (html !== null && html !== shown) banner.innerHTML = shown = html;
}

if (banner) {
  setInterval(drawBanner, BANNER_MS);
  drawBanner();
}
document.addEventListener("link-down", () => (downSince = performance.now()));
document.addEventListener("link-up", () => {
  if (performance.now() - downSince > WORTH_CATCHING_UP_MS) document.querySelector("[data-back]").hidden = false;
});
document.addEventListener("submit", () => (document.querySelector("[data-back]").hidden = true));
