// Today's register under the dials. It follows the section being worked, and waits for a lull before it redraws.

import { all, fragment } from "./page.js";

const LULL_MS = 800;
const book = document.querySelector("[data-book]");
const tabs = all("[data-register]");
let shown;
let timer;

const chosen = () => tabs.find((tab) => tab.getAttribute("aria-pressed") === "true");
const wanted = () => `${chosen().dataset.of} ${document.getElementById(`${chosen().dataset.of}-head`).dataset.seq}`;

async function draw() {
  const asked = wanted();
  if (asked === shown) return;
  const html = await fragment(chosen().dataset.register);
  if (html === null || asked !== wanted()) return;
  const opened = all("details[open]", book).map((it) => it.textContent);
  const focusable = "a, summary, [tabindex]";
  const focused = book.contains(document.activeElement) && document.activeElement;
  book.innerHTML = html;
  shown = asked;
  for (const details of all("details", book)) details.open = opened.includes(details.textContent);
  if (!focused) return;
  const alike = all(focusable, book).filter((it) => it.tagName === focused.tagName);
  (alike.find((it) => it.textContent === focused.textContent) ?? alike[0])?.focus({ preventScroll: true });
}

function drawSoon() {
  clearTimeout(timer);
  timer = setTimeout(draw, LULL_MS);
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
for (const name of ["updated", "link-up"]) document.addEventListener(name, drawSoon);
draw();
