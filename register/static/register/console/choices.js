// A digit picks the choice that shows it.

import { digitOf } from "./page.js";

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey || !event.target.matches(".tiles input")) return;
  const tiles = event.target.closest("fieldset");
  const choice = tiles.querySelector("kbd") && tiles.querySelectorAll("input")[digitOf(event) - 1];
  if (!choice) return;
  event.preventDefault();
  choice.focus();
  choice.click();
});
