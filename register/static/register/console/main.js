import "./choices.js";
import "./forms.js";
import { start } from "./link.js";
import { announce } from "./page.js";

// Other posts' page has only the forms. Each of a Station Master's pages hears a danger, and the console has the rest.
const wanted = [
  ...(document.querySelector("[data-takeover]") ? ["takeover", "summary", "sos"] : []),
  ...(document.querySelector(".panel") ? ["keys", "clocks", "approaching", "printing", "today", "ticker", "reception"] : []),
  ...(document.querySelector("[data-running-lines]") ? ["running-lines", "nominating"] : []),
];
await Promise.all(wanted.map((name) => import(`./${name}.js`)));
announce("updated");
start();
document.body.classList.add("ready");
