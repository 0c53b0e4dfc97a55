// Nominates a running line without leaving the console: F4, the line's number, and Enter.

import { all, topDialog } from "./page.js";
import { heed } from "./reception.js";
import { isClassA, lines, withoutALine } from "./running-lines.js";
import { openWith } from "./sheet.js";

/** For a finger. The keyboard types the value instead. */
function filler(input, value, words = "") {
  const button = Object.assign(document.createElement("button"), { type: "button", tabIndex: -1 });
  button.append(Object.assign(document.createElement("b"), { textContent: value }), words);
  button.addEventListener("click", () => {
    input.value = value;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    (input.form.querySelector("input:invalid") ?? input.form.querySelector(".main")).focus();
  });
  return button;
}

/** With several trains coming, the register cannot know which is meant. */
function open(named) {
  const content = document.querySelector("[data-nomination]").content.cloneNode(true);
  const { train, running_line: line } = content.querySelector("form").elements;
  const coming = withoutALine();
  const [trains, choices] = all(".fillers", content);
  train.defaultValue = named || (coming.length === 1 ? coming[0] : "");
  trains.append(...coming.filter((it) => it !== train.value).map((it) => filler(train, it)));
  for (const { name, state, words, train: there } of lines()) {
    choices.append(Object.assign(filler(line, name, `${words} ${there}`), { disabled: state !== "clear" }));
  }
  openWith(content);
  if (train.value) line.focus();
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-nominate]");
  if (button) open(button.dataset.nominate);
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "F4" || event.altKey || event.ctrlKey || topDialog()) return;
  event.preventDefault();
  open();
});
heed((train) => isClassA() && !lines().some((it) => it.state === "nominated" && it.train === train));
