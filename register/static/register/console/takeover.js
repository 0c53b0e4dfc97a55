// A danger signal covers the screen, and rings again and again, until it is acknowledged.

import { ring } from "./bells.js";
import { all } from "./page.js";
import { hold } from "./settling.js";

const AGAIN_MS = 10000;
const takeover = document.querySelector("[data-takeover]");
const alarm = () => takeover.querySelector("[data-alarm]");

function follow() {
  if (!alarm()) return takeover.close();
  if (takeover.open) return;
  takeover.showModal();
  takeover.focus(); // not its button: an Enter meant for something else must not acknowledge it unread
  all("button", takeover).forEach(hold);
}

takeover.addEventListener("cancel", (event) => event.preventDefault());
takeover.addEventListener("close", follow);
document.addEventListener("updated", follow);
setInterval(() => alarm() && ring(alarm().dataset.of, alarm().dataset.alarm), AGAIN_MS);
follow();
