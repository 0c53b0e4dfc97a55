// The dialog that holds a menu or a whole form. It is fetched when opened, and no update touches it.

import { all, fragment, page, tell } from "./page.js";
import { hold } from "./settling.js";

const sheet = document.querySelector("[data-sheet]");
let latest = 0;

/** Where the keyboard should start in a form: the first thing that must be answered. */
export function enter(root) {
  const first = root.querySelector("[required]") ?? root.querySelector(".main") ?? root.querySelector("[data-open]");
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
  const html = await fragment(url);
  if (mine !== latest || document.querySelector("[data-takeover][open]")) return;
  if (html === null) return tell(page.notSent);
  sheet.innerHTML = html;
  for (const [name, value] of typed) {
    for (const input of all("input:not([type=hidden])", sheet).filter((it) => it.name === name)) {
      if (input.type === "radio") input.checked = input.value === value;
      else input.value = value;
    }
  }
  if (!sheet.open) sheet.showModal();
  sheet.scrollTop = 0;
  all(".main", sheet).forEach(hold); // or a double press on the menu would record it
  const calledFor = all("form[data-step]", sheet).map(showWhatApplies)[0];
  if (calledFor && typed.length) calledFor.focus();
  else enter(sheet);
}

document.addEventListener("click", ({ target }) => {
  const opener = target.closest("[data-open]");
  if (opener) open(opener.dataset.open, "carry" in opener.dataset ? [...new FormData(opener.form)] : []);
  if (target.closest("[data-close]")) sheet.close();
});
sheet.addEventListener("submit", (event) => {
  const { search } = event.target.dataset;
  if (!search) return;
  event.preventDefault();
  open(`${search}&${new URLSearchParams(new FormData(event.target))}`);
});
sheet.addEventListener("close", () => sheet.open || sheet.replaceChildren());
