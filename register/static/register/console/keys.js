// Working without a mouse. Dials go by letters, and whatever is typed astray leaves Enter with nothing to press.

import { dials } from "./dials.js";
import { all, digitOf, isTyping, letterOf, page, takesWords, tell, topDialog } from "./page.js";
import { abandon, restFocus } from "./parts.js";
import { hold } from "./settling.js";
import { enter, isOpening } from "./sheet.js";

const MID_WORD_MS = 500;
const TYPED_AHEAD_MS = 5000;
let letterAt = -Infinity;
let ahead = null; // digits typed at a dial whose field has yet to appear

function goTo(lane) {
  lane.focus();
  if (lane.querySelector(".changed") && !lane.querySelector("[data-touched]")) abandon(lane.querySelector(".slot"));
  enter(lane);
}

/** What the other end is waiting for comes before what waits for a train. */
function nextDue() {
  const shown = (selector) => all(selector).filter((it) => it.offsetParent);
  const others = shown(".panel .pressing.now").filter((it) => !it.contains(document.activeElement));
  const due = others.length ? others : shown(".panel .pressing");
  const after = (it) => document.activeElement.compareDocumentPosition(it) & Node.DOCUMENT_POSITION_FOLLOWING;
  const next = due.find(after) ?? due[0];
  if (next?.matches("button")) next.focus();
  else if (next) enter(next);
  return true;
}

function letter(event, name) {
  const midWord = event.timeStamp - letterAt < MID_WORD_MS;
  letterAt = event.timeStamp;
  const lane = document.querySelector(`[data-lane-key="${name}"]`);
  if (lane) goTo(lane);
  if (lane && midWord) all(".main", lane).forEach(hold);
  const panels = all(".panel");
  const panel = event.target.closest(".panel") ?? (panels.length === 1 ? panels[0] : null);
  const button = panel?.querySelector(`[data-hotkey="${name}"]`);
  button?.click();
  return lane ?? button;
}

function append(field, text) {
  field.value += text;
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

const pnField = (lane) => lane.querySelector(".pn-kind input[required]");

/** A Private Number may be heard and typed a moment before its field arrives. */
function typeAhead(lane, digit) {
  const field = pnField(lane);
  if (field) {
    field.focus();
    append(field, digit);
  } else if (lane.querySelector(".waiting")) {
    const fresh = ahead?.lane === lane && performance.now() - ahead.at < TYPED_AHEAD_MS;
    ahead = { lane, digits: (fresh ? ahead.digits : "") + digit, at: performance.now() };
  } else return false;
  return true;
}

function astray(target) {
  if (!target.closest(".panel")) return false;
  if (target.matches("button, a, input")) restFocus(target.closest("[data-part], footer"));
  tell(page.astray, "doubt");
  return true;
}

function handle(event) {
  const { target, key } = event;
  if (topDialog() || target.closest("[data-takeover]")) return false;
  if (isOpening()) return key.length === 1 || key === "Enter"; // it was meant for the form that is on its way
  if (key === "Escape" && target.closest("[data-part]")) return abandon(target.closest("[data-part]")) ?? true;
  if (key === "Escape" && target.matches(".notes")) return restFocus(target) ?? true;
  if (key === "Enter") letterAt = -Infinity;
  // Neither a train's name nor a number has a plus in it, and no number has a letter.
  if (key === "+" && (!takesWords(target) || target.closest(".train-kind"))) {
    return document.body.classList.contains("alarmed") ? enter(document.querySelector("[data-first]")) ?? true : nextDue();
  }
  if (takesWords(target)) return false;
  if (letterOf(event) && letter(event, letterOf(event))) return true;
  if (isTyping(target) || key.length > 1) return false;
  if (digitOf(event) && target.matches(".lane") && typeAhead(target, digitOf(event))) return true;
  if (key === " " && !target.matches(".main")) return false;
  return astray(target);
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey || event.defaultPrevented) return;
  if (handle(event)) event.preventDefault();
});
document.addEventListener("updated", () => {
  const field = ahead && performance.now() - ahead.at < TYPED_AHEAD_MS && pnField(ahead.lane);
  if (!field) return;
  append(field, ahead.digits);
  ahead = null;
});
all(".lane").forEach((lane, index) => {
  lane.dataset.laneKey = lane.querySelector(".key").textContent = dials()[index].letter;
});
