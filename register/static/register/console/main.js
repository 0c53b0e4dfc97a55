import "./choices.js";
import "./forms.js";
import "./keys.js";
import { start } from "./link.js";

// Other posts' page has the forms, but no instruments.
if (document.querySelector(".panel")) {
  await Promise.all(["takeover", "clocks", "today", "ticker"].map((name) => import(`./${name}.js`)));
}
start();
document.body.classList.add("ready");
