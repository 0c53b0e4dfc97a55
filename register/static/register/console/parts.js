// Brings the page up to date a part at a time, without disturbing what the Station Master is doing.

import { all, announce, isTyping, page, topDialog } from "./page.js";
import { settling } from "./settling.js";

const shown = new Map(all("[data-part]").map((part) => [part.id, part.outerHTML]));
const heldBack = new Map(); // the newest copy of each part that is in use
const partsIn = (root) => all("[data-part]", root).map((it) => it.id).sort().join();
let outgrown = false; // the station's sections or instruments have changed, so the page must be loaded again

/** Takes a whole feed. */
export function update(fresh) {
  outgrown = partsIn(fresh) !== partsIn(document);
  swap(fresh);
}

/** Takes any markup that holds parts, such as one section's fragment alone. The rest of the page is left as it is. */
export function swap(fresh) {
  for (const panel of all(".panel", fresh)) {
    const old = document.querySelector(`.panel[data-section="${panel.dataset.section}"]`);
    for (const { name, value } of old ? panel.attributes : []) old.setAttribute(name, value);
    outgrown ||= !old || partsIn(old) !== partsIn(panel);
  }
  for (const part of all("[data-part]", fresh).filter((it) => shown.has(it.id))) {
    if (part.outerHTML === shown.get(part.id)) {
      heldBack.delete(part.id);
      document.getElementById(part.id).querySelector(":scope > .changed")?.remove();
    } else heldBack.set(part.id, part);
  }
  for (const rows of all("[data-rows-of]", fresh)) document.dispatchEvent(new CustomEvent("rows", { detail: rows }));
  catchUp();
  announce("updated");
}

/** Shows whatever was held back and is no longer in use. */
export function catchUp() {
  const atWork = topDialog() || isTyping(document.activeElement) || document.querySelector("[data-touched], [aria-busy]");
  if (outgrown && !atWork) return location.reload();
  if (!heldBack.size) return;
  settling(() => {
    for (const [id, fresh] of heldBack) {
      const old = document.getElementById(id);
      if (!inUse(old)) replace(old, fresh);
      else if (old.dataset.key !== fresh.dataset.key && !old.querySelector("[aria-busy]")) sayChanged(old);
    }
    announce("swapped");
  });
}

/** Gives up what was typed in a part, in favour of what is due now. */
export function abandon(part) {
  for (const form of all("form:not([aria-busy])", part)) {
    form.reset();
    form.querySelector(".said")?.remove();
    form.classList.remove("refused");
    for (const input of all("[aria-invalid]", form)) input.removeAttribute("aria-invalid");
    delete form.dataset.touched;
  }
  if (part.contains(document.activeElement)) restFocus(part);
  catchUp();
}

/** Leaves the keyboard near where it was, but on nothing that Enter would press. */
export const restFocus = (element) => element.parentElement.closest("[tabindex]")?.focus({ preventScroll: true });

/** A step stays for as long as the keyboard is on it or something is typed in it. */
function inUse(part) {
  if (!("key" in part.dataset)) return false;
  return part.contains(document.activeElement) || Boolean(part.querySelector("[data-touched], [aria-busy]"));
}

function replace(old, fresh) {
  const focused = old.contains(document.activeElement) ? document.activeElement.outerHTML : null;
  const part = document.importNode(fresh, true);
  shown.set(old.id, fresh.outerHTML);
  heldBack.delete(old.id);
  old.replaceWith(part);
  if (!focused) return;
  const same = all("a, [data-open]", part).find((it) => it.outerHTML === focused);
  if (same) same.focus({ preventScroll: true });
  else restFocus(part);
}

function sayChanged(part) {
  if (part.querySelector(":scope > .changed")) return;
  const note = Object.assign(document.createElement("p"), { className: "changed", role: "status" });
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: page.showDue });
  button.addEventListener("click", () => abandon(part));
  note.append(page.changed, button);
  part.append(note);
}

document.addEventListener("input", ({ target }) => target.form?.setAttribute("data-touched", ""));
document.addEventListener("focusout", () => setTimeout(catchUp));
