// Today's register under the dials. It follows the section being worked.
// An ordinary train's row comes with its panel. After any other entry the table is fetched again, in the next lull.

import { all, fragment } from "./page.js";

const LULL_MS = 800;
const MOST_ROWS = 20;
const book = document.querySelector("[data-book]");
const tabs = all("[data-register]");
const pages = new Map(); // of each section that has been shown
let timer;

const chosen = () => tabs.find((tab) => tab.getAttribute("aria-pressed") === "true").dataset;
const seqOf = (section) => Number(document.getElementById(`${section}-head`).dataset.seq);
const isFresh = (section) => Number(pages.get(section)?.dataset.seq) >= seqOf(section);

/** Changes the table without losing what is unfolded in it, or the keyboard's place. */
function keepingPlace(change) {
  const opened = all("details[open]", book).map((it) => it.textContent);
  const focused = book.contains(document.activeElement) && document.activeElement;
  change();
  for (const details of all("details", book)) details.open = opened.includes(details.textContent);
  if (!focused || focused.isConnected) return;
  const alike = all("a, summary, [tabindex]", book).filter((it) => it.tagName === focused.tagName);
  (alike.find((it) => it.textContent === focused.textContent) ?? alike[0])?.focus({ preventScroll: true });
}

async function draw() {
  const { of: section, register } = chosen();
  if (!isFresh(section)) {
    const html = await fragment(register);
    if (html === null) return;
    const fetched = new DOMParser().parseFromString(html, "text/html").body.firstElementChild;
    if (!(Number(pages.get(section)?.dataset.seq) > fetched.dataset.seq)) pages.set(section, document.adoptNode(fetched));
    if (!isFresh(section)) drawSoon();
  }
  const page = pages.get(section);
  if (section === chosen().of && !page.isConnected) keepingPlace(() => book.replaceChildren(page));
}

function drawSoon() {
  clearTimeout(timer);
  timer = setTimeout(draw, LULL_MS);
}

function takeRows({ detail: { content, dataset: told } }) {
  const page = pages.get(told.rowsOf);
  const seq = Number(page?.dataset.seq);
  if (!(seq >= told.since && seq < told.seq) || page.dataset.day !== told.day) return;
  const table = page.querySelector("table");
  const old = (row) => table.querySelector(`[data-row="${row.dataset.row}"]`);
  // A train that began before the rows shown has no known place among them.
  if (all("tbody", content).some((row) => !old(row) && Number(row.dataset.row) <= seq)) return;
  keepingPlace(() => {
    for (const row of all("tbody", content)) {
      if (old(row)) old(row).replaceWith(row);
      else table.tHead.after(row);
    }
    for (const row of [...all("tbody:not([data-row])", table), ...all("[data-row]", table).slice(MOST_ROWS)]) row.remove();
  });
  page.dataset.seq = told.seq;
}

function choose(section) {
  for (const tab of tabs) tab.setAttribute("aria-pressed", tab.dataset.of === section);
}

for (const tab of tabs) {
  tab.addEventListener("click", () => {
    choose(tab.dataset.of);
    draw();
  });
}
document.addEventListener("submit", ({ target }) => {
  const panel = target.closest(".panel");
  if (panel) choose(panel.dataset.section);
});
document.addEventListener("rows", takeRows);
for (const name of ["updated", "link-up"]) document.addEventListener(name, drawSoon);
draw();
