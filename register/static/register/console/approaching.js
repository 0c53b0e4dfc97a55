// Offers the trains that are coming from one section to the sections ahead. Only a train with no rival is filled in.

import { all, now, page } from "./page.js";
import { hold } from "./settling.js";

const REMEMBERED_S = 6 * 3600;
const AGAIN_MS = 30000;

function coming() {
  const sent = all("[data-sent]").flatMap((it) => Object.entries(JSON.parse(it.dataset.sent)));
  const gone = new Set(sent.filter(([, at]) => !at || now() - at < REMEMBERED_S).map(([train]) => train));
  const trains = all("[data-coming]").map((it) => it.dataset);
  return trains.filter((it) => !gone.has(it.coming) && now() < (it.listed ?? Infinity));
}

function list(datalist, trains) {
  const options = trains.map((it) => {
    const option = new Option(`${it.origin} ${it.description}`, it.coming);
    Object.assign(option.dataset, { train_type: it.type, description: it.description });
    return option;
  });
  if (options.map((it) => it.outerHTML).join("") !== datalist.innerHTML) datalist.replaceChildren(...options);
}

function fill(input, train) {
  if (input.defaultValue === (train?.coming ?? "")) return false;
  input.defaultValue = train?.coming ?? "";
  const label = input.previousElementSibling;
  label.querySelector(".origin")?.remove();
  const origin = { className: "origin", textContent: ` ${page.from.replace("{}", train?.origin)}` };
  if (train) label.append(Object.assign(document.createElement("small"), origin));
  return true;
}

function offer() {
  const trains = coming();
  for (const datalist of all("datalist[data-towards]")) {
    const form = datalist.closest("form");
    if (form.contains(document.activeElement) || "touched" in form.dataset) continue;
    const onward = trains.filter((it) => it.origin !== datalist.dataset.towards);
    const expected = onward.filter((it) => now() < (it.expected ?? Infinity));
    const isTrain = [null, "train"].includes(new FormData(form).get("purpose")) && !form.querySelector("[name=purpose]:invalid");
    list(datalist, onward);
    const changed = fill(form.elements.train, isTrain && expected.length === 1 ? expected[0] : null);
    if (changed && document.body.classList.contains("ready")) hold(form.querySelector(".main"));
  }
}

// A train that is coming from the rear is not the engine that is going to shunt.
document.addEventListener("change", ({ target }) => {
  const train = target.name === "purpose" && target.value !== "train" && target.form.elements.train;
  if (!train?.list || train.value !== train.defaultValue) return;
  fill(train, null);
  train.value = "";
});
for (const name of ["updated", "swapped", "form-opened"]) document.addEventListener(name, offer);
document.addEventListener("focusout", () => setTimeout(offer));
setInterval(offer, AGAIN_MS);
