// Working without a mouse. Dials go by letters, so that a train number typed astray presses nothing.

import { all } from "./page.js";
import { abandon } from "./parts.js";
import { enter } from "./sheet.js";

const isTyping = (element) => element.matches("select, input:not([type=radio], [type=checkbox])");

function goTo(lane) {
  lane.focus();
  enter(lane);
}

function nextDue() {
  const due = all(".slot .pressing, .chips .pressing");
  const after = (it) => document.activeElement.compareDocumentPosition(it) & Node.DOCUMENT_POSITION_FOLLOWING;
  const next = due.find(after) ?? due[0];
  if (next?.matches("button")) next.focus();
  else if (next) enter(next);
  return next;
}

function letter(target, name) {
  const lane = document.querySelector(`[data-lane-key="${name}"]`);
  if (lane) goTo(lane);
  const panels = all(".panel");
  const panel = target.closest(".panel") ?? (panels.length === 1 ? panels[0] : null);
  const button = panel?.querySelector(`[data-hotkey="${name}"]`);
  button?.click();
  return lane ?? button;
}

function handle({ target, key, code }) {
  if (document.querySelector("dialog[open]")) return false;
  if (key === "Escape" && target.closest("[data-part]")) return abandon(target.closest("[data-part]")) ?? true;
  if (isTyping(target)) return false;
  if (key === "+") return nextDue();
  return /^Key[A-Z]$/.test(code) && letter(target, code.at(-1)); // by position, so a Hindi layout works too
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  // A key that is held down must not record one step after another.
  if ((event.repeat && event.key === "Enter") || handle(event)) event.preventDefault();
});
