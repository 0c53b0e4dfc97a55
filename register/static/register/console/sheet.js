// The dialog that holds a menu or a whole form. It is fetched when opened, and no update touches it.

import { all, announce, fragment, page, tell } from "./page.js";
import { hold } from "./settling.js";

const sheet = document.querySelector("[data-sheet]");
const leaf = sheet.querySelector("[data-leaf]");
let latest = 0;
let opening = false;

export const isOpening = () => opening;

/** Where the keyboard should start in a form: the first thing that must be answered. */
export function enter(root) {
  const shown = (selector) => all(selector, root).find((it) => it.offsetParent);
  const first = shown("[required]") ?? shown(".main") ?? shown("[data-open]");
  first?.focus();
  if (first?.type === "text") first.select();
}

/** Shows each particular that an earlier answer calls for, and gives the first of them. */
export function showWhatApplies(form) {
  const answers = new FormData(form);
  const shown = all("[data-only-with]", form).filter((input) => {
    const [name, ...values] = input.dataset.onlyWith.split(" ");
    input.disabled = !values.includes(answers.get(name));
    input.closest(".question").hidden = input.disabled;
    return !input.disabled;
  });
  return shown[0];
}

async function open(url, typed = []) {
  const mine = ++latest;
  opening = true;
  const html = await fragment(url);
  if (mine !== latest) return;
  opening = false;
  if (document.querySelector("[data-sos][open]")) return;
  if (html === null) return tell(page.notSent, "doubt");
  leaf.innerHTML = html;
  show(typed);
}

/** Opens a form that the page has made itself. */
export function openWith(content) {
  latest++;
  opening = false;
  leaf.replaceChildren(content);
  show([]);
}

function show(typed) {
  sheet.classList.toggle("wide", Boolean(leaf.querySelector(".groups")));
  announce("form-opened");
  for (const [name, value] of typed) {
    for (const input of all("input:not([type=hidden])", leaf).filter((it) => it.name === name)) {
      if (input.type === "radio") input.checked = input.value === value;
      else input.value = value;
    }
  }
  if (!sheet.open) sheet.showModal();
  announce("dialog-opened");
  sheet.scrollTop = 0;
  all(".main", sheet).forEach(hold); // or a double press on the menu would record it
  const calledFor = all("form[data-step]", leaf).map(showWhatApplies)[0];
  if (calledFor && typed.length) calledFor.focus();
  else enter(leaf);
}

document.addEventListener("click", ({ target }) => {
  const opener = target.closest("[data-open]");
  if (opener) open(opener.dataset.open, "carry" in opener.dataset ? [...new FormData(opener.form)] : []);
  target.closest("[data-close]")?.closest("dialog").close();
});
sheet.addEventListener("submit", (event) => {
  const { search } = event.target.dataset;
  if (!search) return;
  event.preventDefault();
  open(`${search}&${new URLSearchParams(new FormData(event.target))}`);
});
sheet.addEventListener("close", () => sheet.open || leaf.replaceChildren());
