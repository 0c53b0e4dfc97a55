// Submits a step's form, and shows a refusal in its place.

import { doubtfulIn } from "./doubts.js";
import { reachable, refresh } from "./link.js";
import { all, announce, page, tell } from "./page.js";
import { abandon } from "./parts.js";
import { send, sendToStation } from "./sending.js";
import { hold } from "./settling.js";
import { enter, showWhatApplies } from "./sheet.js";

function say(form, text, card) {
  form.querySelector(".said")?.remove();
  form.classList.toggle("refused", Boolean(text));
  if (!text) return;
  const said = Object.assign(document.createElement("p"), { className: "said", role: "alert", textContent: text });
  // The card opens in a tab of its own, so that the console goes on ringing.
  const link = { href: card, target: "_blank", textContent: page.ruleCard };
  if (card) said.append(" ", Object.assign(document.createElement("a"), link));
  form.querySelector(".go").before(said);
  said.scrollIntoView({ block: "nearest" });
}

function refuse(form, text, field, card) {
  form.dataset.touched = ""; // so that no update takes the refusal away unread
  say(form, text, card);
  const input = all("input:not([type=hidden]), select", form).find((it) => it.name === field);
  // If the Station Master has moved on to another dial, the keyboard stays there.
  if (!input || !form.contains(document.activeElement)) return;
  input.closest("details")?.setAttribute("open", "");
  input.setAttribute("aria-invalid", "true");
  input.focus();
  if (input.type === "text") input.select();
}

/** Enter alone does not get past this, however often it is pressed. */
function offerToConfirm(form, words, confirm) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: words });
  button.addEventListener("click", confirm);
  form.querySelector(".said").append(button);
  return button;
}

function query(form, input) {
  refuse(form, `${input.value}: ${page.stray} `, input.name);
  offerToConfirm(form, page.meant, () => {
    input.dataset.meant = input.value.trim();
    input.focus();
    form.requestSubmit();
  });
}

/** The register doubts the step, and records it once the Station Master has confirmed it. */
function question(form, words) {
  const button = offerToConfirm(form, words, () => {
    form.querySelector(".main").focus();
    submit(form, true);
  });
  hold(button);
}

async function deliver(form, confirmed) {
  const [url, body] = [form.getAttribute("action"), bodyOf(form)];
  if (confirmed) body.set("confirmed", "true");
  if (!("ofStation" in form.dataset)) return send(url, body, (text) => say(form, text));
  const answer = await sendToStation(url, Object.fromEntries(body), form.dataset.unknown);
  announce("station-changed");
  if (!answer.recorded) return answer;
  const names = { "{line}": answer.fields.running_line, "{train}": answer.fields.train };
  return { recorded: true, message: form.dataset.recorded.replace(/\{\w+\}/g, (it) => names[it]) };
}

function bodyOf(form) {
  const body = new URLSearchParams(new FormData(form));
  if (body.has("clock")) for (const input of all("[data-paper-book] input")) body.set(input.name, input.value);
  // A train that was offered from the section in rear keeps its type and description.
  const isTrain = (body.get("purpose") ?? "train") === "train";
  const offered = all("datalist option", form).find((it) => isTrain && it.value === body.get("train"));
  for (const [name, value] of Object.entries(offered?.dataset ?? {})) if (!body.get(name)) body.set(name, value);
  return body;
}

async function submit(form, confirmed = false) {
  const ofTheBook = form.elements.clock && document.querySelector("[data-paper-book] input:invalid");
  const missing = form.querySelector("input:invalid, select:invalid") ?? ofTheBook;
  missing?.focus();
  if (missing) return refuse(form, `${missing.closest("[data-label]").dataset.label}: ${page.missing}`, missing.name);
  const doubtful = doubtfulIn(form);
  if (doubtful) return query(form, doubtful);
  const answers = [...new FormData(form)].map(([name, value]) => `${name}=${value}`);
  if (form.dataset.leadsOn?.split(" ").some((it) => answers.includes(it))) return form.querySelector(".details").click();
  if (!reachable()) return say(form, page.notSent);
  say(form, "");
  form.setAttribute("aria-busy", "true");
  const answer = await deliver(form, confirmed);
  form.removeAttribute("aria-busy");
  if (answer.recorded || !form.isConnected) tell(answer.message, answer.recorded ? "" : "doubt");
  if (answer.recorded) finish(form);
  else refuse(form, answer.message, answer.field, answer.card);
  if (answer.confirm) question(form, answer.confirm);
  refresh();
}

function finish(form) {
  const sheet = form.closest("[data-takeover]") ? null : form.closest("dialog");
  sheet?.close();
  // The same step may stand half filled in under its dial.
  for (const twin of all("[data-part] form")) {
    if (twin.dataset.step !== form.dataset.step) continue;
    hold(twin.querySelector(".main"));
    abandon(twin.closest("[data-part]"));
  }
  if (sheet?.matches("[data-sheet]") && document.activeElement.matches("button, input")) document.activeElement.closest("[tabindex]")?.focus();
}

/** One dial can be suspended only for some causes (BWM 6.14). */
function offerDials(select) {
  const either = !select.value || "oneDial" in select.selectedOptions[0].dataset;
  for (const radio of all("[name=line]", select.form)) {
    radio.disabled = Boolean(radio.value) && !either;
    if (!radio.value && !either) radio.checked = true;
  }
}

document.addEventListener("submit", (event) => {
  if (!event.target.dataset.step) return;
  event.preventDefault();
  if (!event.target.hasAttribute("aria-busy")) submit(event.target);
});
document.addEventListener("input", ({ target }) => {
  if (!target.form?.dataset.step || target.form.hasAttribute("aria-busy")) return;
  say(target.form, "");
  showWhatApplies(target.form);
  for (const input of all("[aria-invalid]", target.form)) input.removeAttribute("aria-invalid");
  if (target.name === "cause") offerDials(target);
});
document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-part] form:not([aria-busy]) .said")) say(target.closest("form"), "");
});

// In a short panel a step's words and questions are folded away. The first touch only unfolds them.
let folded = null;
document.addEventListener("pointerdown", ({ target }) => {
  const form = target.closest(".slot .to-read .main")?.form;
  folded = form?.querySelector(".asks").offsetHeight <= 1 ? form : null;
});
document.addEventListener("click", (event) => {
  if (!event.detail || !folded?.contains(event.target)) return;
  event.preventDefault();
  enter(folded);
  hold(folded.querySelector(".main"));
  folded = null;
});
document.addEventListener("keydown", (event) => {
  // A key that is held down must not record one step after another.
  if (event.repeat && event.key === "Enter") event.preventDefault();
});
document.addEventListener("too-soon", () => tell(page.tooSoon, "doubt"));
