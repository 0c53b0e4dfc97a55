// Sends a danger signal from any page in three keys: F2, the dial's letter, and Enter or the code's last digit.

import { dials } from "./dials.js";
import { all, announce, digitOf, isTyping, letterOf, takesWords, topDialog } from "./page.js";
import { hold } from "./settling.js";

const MID_WORD_MS = 500;
const dialog = document.querySelector("[data-sos]");
const leaf = dialog.querySelector("[data-leaf]");
let typedAt = -Infinity;

function open() {
  if (dialog.open) return;
  leaf.replaceChildren(dialog.querySelector("template").content.cloneNode(true));
  const form = leaf.querySelector("form");
  const pattern = form.querySelector(".tiles label");
  const stations = new Set(dials().map((it) => it.section.station));
  pattern.replaceWith(...dials().map((dial) => tile(pattern.cloneNode(true), dial, form, stations.size > 1)));
  for (const button of all(".go button", form)) {
    button.addEventListener("click", () => (form.elements.bell.value = button.value));
  }
  dialog.showModal();
  announce("dialog-opened");
  dialog.focus();
}

function tile(label, { line, words, section, letter }, form, namesStation) {
  label.querySelector("kbd").textContent = letter;
  label.querySelector("b").textContent = (namesStation ? `${section.station} – ` : "") + section.place;
  label.querySelector("small").textContent = words;
  const input = Object.assign(label.querySelector("input"), { value: line });
  input.dataset.letter = letter;
  input.addEventListener("change", () => {
    form.setAttribute("action", section.record);
    form.elements.station.value = section.station;
    form.elements.under_pn.disabled = !("underPn" in section);
    form.elements.both_lines.disabled = line === "single";
  });
  return label;
}

function press(event) {
  const { target } = event;
  if (isTyping(target)) return false;
  const line = letterOf(event) && leaf.querySelector(`[data-letter="${letterOf(event)}"]`);
  line?.focus?.();
  const sends = event.key === "Enter" && !target.closest("button, a") ? "6" : digitOf(event);
  const control = line || (sends && leaf.querySelector(`[data-key="${sends}"]`));
  if (control) control.click();
  return control;
}

function handle(event) {
  if (event.key === "F2") return open() ?? true;
  if (dialog.open) return press(event);
  if (letterOf(event) !== "X" || takesWords(event.target) || topDialog()) return false;
  open();
  // The X of a word that is being typed astray, such as BOXN, must not end in a danger signal.
  if (event.timeStamp - typedAt < MID_WORD_MS) all(".go button", leaf).forEach(hold);
  return true;
}

document.addEventListener(
  "keydown",
  (event) => {
    if (event.ctrlKey || event.altKey || event.metaKey || event.repeat) return;
    if (handle(event)) {
      event.preventDefault();
      event.stopPropagation();
    }
    if (letterOf(event)) typedAt = event.timeStamp;
  },
  true,
);
document.querySelector("[data-send-danger]").addEventListener("click", open);
dialog.addEventListener("close", () => dialog.open || leaf.replaceChildren());
