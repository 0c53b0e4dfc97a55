// A danger signal stands over the page, and rings again and again, until it is acknowledged. It never takes the focus.

import { ring } from "./bells.js";
import { all, isTyping, topDialog, write } from "./page.js";
import { hold, settling } from "./settling.js";
import { enter } from "./sheet.js";

const AGAIN_MS = 10000;
const takeover = document.querySelector("[data-takeover]");
const first = takeover.querySelector("[data-first]");
const also = takeover.querySelector("[data-also]");
let shown;
let rungAt = -Infinity;

const alarms = () => all("[data-watch] template").map((it) => it.content.firstElementChild);

function follow() {
  const waiting = alarms();
  // The one that is being answered stays in front, whatever has come since.
  const alarm = waiting.find((it) => it.outerHTML === shown) ?? waiting[0];
  const others = waiting.filter((it) => it !== alarm);
  write(also.querySelector("b"), others.map((it) => it.dataset.brief).join("; "));
  also.hidden = !others.length;
  takeover.hidden = !alarm;
  document.body.classList.toggle("alarmed", Boolean(alarm));
  // A dialog makes the rest of the page inert, so the alarm goes inside it.
  const host = (alarm && topDialog()) || document.body;
  if (takeover.parentElement !== host) host.prepend(takeover);
  if (alarm?.outerHTML !== shown) {
    shown = alarm?.outerHTML;
    first.replaceChildren(...(alarm ? [document.importNode(alarm, true)] : []));
    all(".main", host === document.body ? first : host).forEach(hold);
    rungAt = -Infinity;
  }
  sound();
}

function sound() {
  const alarm = first.firstElementChild?.dataset;
  if (alarm && performance.now() - rungAt >= AGAIN_MS && ring(alarm.of, alarm.alarm)) rungAt = performance.now();
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "+" || takeover.hidden || isTyping(event.target)) return;
  event.preventDefault();
  enter(first);
});
const makeRoom = () => document.body.style.setProperty("--alarm", `${takeover.offsetHeight}px`);
new ResizeObserver(() => settling(makeRoom)).observe(takeover);
for (const name of ["updated", "dialog-opened"]) document.addEventListener(name, follow);
document.addEventListener("close", follow, true);
for (const name of ["pulse", "sound-allowed"]) document.addEventListener(name, sound);
setInterval(sound, 1000);
