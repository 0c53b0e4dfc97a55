// Submits a step's form, and shows a refusal in its place.

import { reachable, refresh } from "./link.js";
import { all, page, tell } from "./page.js";
import { abandon } from "./parts.js";
import { send } from "./sending.js";
import { hold } from "./settling.js";
import { showWhatApplies } from "./sheet.js";

function say(form, text, card) {
  form.querySelector(".said")?.remove();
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
  input.ariaInvalid = "true";
  input.focus();
  if (input.type === "text") input.select();
}

function bodyOf(form) {
  const body = new URLSearchParams(new FormData(form));
  if (body.has("clock")) for (const input of all("[data-paper-book] input")) body.set(input.name, input.value);
  // A train that was offered from the section in rear keeps its type and description.
  const offered = all("datalist option", form).find((it) => it.value === body.get("train"));
  for (const [name, value] of Object.entries(offered?.dataset ?? {})) if (!body.get(name)) body.set(name, value);
  return body;
}

async function submit(form) {
  const missing = form.querySelector("input:invalid, select:invalid");
  if (missing) return refuse(form, `${missing.closest("[data-label]").dataset.label}: ${page.missing}`, missing.name);
  const answers = [...new FormData(form)].map(([name, value]) => `${name}=${value}`);
  if (form.dataset.leadsOn?.split(" ").some((it) => answers.includes(it))) return form.querySelector(".details").click();
  if (!reachable()) return say(form, page.notSent);
  say(form, "");
  form.ariaBusy = "true";
  const answer = await send(form.getAttribute("action"), bodyOf(form), (text) => say(form, text));
  form.ariaBusy = null;
  if (answer.recorded || !form.isConnected) tell(answer.message);
  if (answer.recorded) finish(form);
  else refuse(form, answer.message, answer.field, answer.card);
  refresh();
}

function finish(form) {
  const sheet = form.closest("[data-sheet]");
  sheet?.close();
  // The same step may stand half filled in under its dial.
  for (const twin of all("[data-part] form")) {
    if (twin.dataset.step !== form.dataset.step) continue;
    hold(twin.querySelector(".main"));
    abandon(twin.closest("[data-part]"));
  }
  if (sheet && document.activeElement.matches("button, input")) document.activeElement.closest("[tabindex]")?.focus();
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
  if (!event.target.ariaBusy) submit(event.target);
});
document.addEventListener("input", ({ target }) => {
  if (!target.form?.dataset.step || target.form.ariaBusy) return;
  say(target.form, "");
  showWhatApplies(target.form);
  for (const input of all("[aria-invalid]", target.form)) input.ariaInvalid = null;
  if (target.name === "cause") offerDials(target);
});
document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-part] form:not([aria-busy]) .said")) abandon(target.closest("[data-part]"));
});
document.addEventListener("too-soon", () => tell(page.tooSoon));
