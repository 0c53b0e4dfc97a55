// What is station-wide, put together from each section's fragment: the dangers, the counts and the tab's title.

import { watches } from "./dials.js";
import { all, page, write } from "./page.js";

const title = document.title;
const standing = document.querySelector("[data-standing]");
const awaiting = document.querySelector("[data-awaiting]");

function draw() {
  const dangers = all("[data-watch] [data-danger]").map((it) => `${it.parentElement.dataset.place}: ${it.dataset.danger}`);
  const runaway = watches().some((it) => "runaway" in it.dataset) ? `${page.runaway} · ` : "";
  write(standing, dangers.length ? `${page.danger} · ${runaway}${dangers.join("; ")}` : "");
  standing.hidden = !dangers.length;
  const [now, later] = ["now", "later"].map((urgency) => {
    const count = watches().reduce((sum, it) => sum + Number(it.dataset[urgency]), 0);
    write(awaiting.querySelector(`.${urgency} b`), String(count));
    awaiting.querySelector(`.${urgency}`).classList.toggle("none", !count);
    return count;
  });
  awaiting.hidden = "watching" in page && !(now + later);
  document.title = `${dangers.length ? `⚠ ${page.danger.toUpperCase()} · ` : ""}${now ? `(${now}) ` : ""}${title}`;
}

document.addEventListener("updated", draw);
// A PDF cannot show a danger, so it opens beside this page and not in its place.
document.addEventListener("click", ({ target }) => {
  const link = target.closest("a[href]");
  if (link?.pathname.endsWith(".pdf")) link.target = "_blank";
});
