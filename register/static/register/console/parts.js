// Brings the page up to date a part at a time, without disturbing what the Station Master is doing.

import { all, announce, page } from "./page.js";
import { settling } from "./settling.js";

const shown = new Map(all("[data-part]").map((part) => [part.id, part.outerHTML]));
const heldBack = new Map(); // the newest copy of each part that is in use
const sectionsIn = (root) => all("[data-section]", root).map((it) => it.dataset.section).join();

export function update(fresh) {
  if (sectionsIn(fresh) !== sectionsIn(document)) return location.reload();
  for (const part of all("[data-part]", fresh)) {
    if (part.outerHTML === shown.get(part.id)) {
      heldBack.delete(part.id);
      document.getElementById(part.id).querySelector(":scope > .changed")?.remove();
    } else heldBack.set(part.id, part);
  }
  catchUp();
  announce("updated");
}

/** Shows whatever was held back and is no longer in use. */
export function catchUp() {
  if (!heldBack.size) return;
  settling(() => {
    for (const [id, fresh] of heldBack) {
      const old = document.getElementById(id);
      if (!inUse(old, fresh)) replace(old, fresh);
      else if (old.dataset.key !== fresh.dataset.key && !old.querySelector("[aria-busy]")) sayChanged(old);
    }
  });
}

/** Gives up what was typed in a part, in favour of what is due now. */
export function abandon(part) {
  for (const form of all("form:not([aria-busy])", part)) {
    form.reset();
    form.querySelector(".said")?.remove();
    delete form.dataset.touched;
  }
  if (part.contains(document.activeElement)) restFocus(part);
  catchUp();
}

/** Leaves the keyboard near where it was, but on nothing that Enter would press. */
export const restFocus = (element) => element.parentElement.closest("[tabindex]")?.focus({ preventScroll: true });

function inUse(old, fresh) {
  if ("urgent" in old.dataset || !old.querySelector("form")) return false;
  if (old.querySelector("[data-touched], [aria-busy]")) return true;
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  return Boolean(focused) && (focused.matches("input") || old.dataset.key === fresh.dataset.key);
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
