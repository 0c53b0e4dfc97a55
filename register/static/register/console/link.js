// Keeps the page in step with the register, and says so when it cannot.

import { announce, ask, now, page, setClock } from "./page.js";
import { update } from "./parts.js";

const POLL_MS = 600;
const POLL_WITH_PUSH_MS = 2000; // the stream can be up while the register is down
const STREAM_SILENCE_MS = 4000;
const LONGEST_QUIET_MS = 300000; // asking also renews the sign-in

let { version, staleAt } = document.querySelector("[data-version]").dataset;
let timer;
let asking = false;
let askAgain = false;
let failures = 0;
let streamHeardAt = -Infinity;
let answeredAt = -Infinity;

export const reachable = () => !document.body.classList.contains("down");

function setReachable(is) {
  if (is === reachable()) return;
  document.body.classList.toggle("down", !is);
  document.querySelector("[data-unreachable]").hidden = is;
  announce(is ? "link-up" : "link-down");
}

async function fetchChanges() {
  const shown = now() < staleAt ? version : "";
  const response = await ask(`${page.feed}&version=${shown}`);
  if (response.status === 403) location.reload();
  if (!response.ok) throw new Error(response.status);
  if (response.headers.get("X-Staff") !== page.staff) location.reload(); // somebody else has signed in here
  setClock(Number(response.headers.get("X-Now")));
  answeredAt = performance.now();
  return response.status === 200 ? response.text() : null;
}

function show(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html");
  ({ version, staleAt } = fresh.querySelector("[data-version]").dataset);
  update(fresh);
}

export async function refresh() {
  askAgain = asking;
  if (asking) return;
  asking = true;
  clearTimeout(timer);
  // With the longest pause between polls, this is still under five seconds.
  const silence = setTimeout(() => setReachable(false), page.silenceMs);
  const html = await fetchChanges().catch(() => undefined);
  clearTimeout(silence);
  asking = false;
  failures = html === undefined ? failures + 1 : 0;
  const pushed = !failures && performance.now() - streamHeardAt < STREAM_SILENCE_MS;
  timer = setTimeout(refresh, askAgain ? 0 : pushed ? POLL_WITH_PUSH_MS : POLL_MS);
  if (html) show(html);
  if (failures !== 1) setReachable(!failures); // one dropped request is not an outage
}

function redraw() {
  staleAt = 0;
  refresh();
}

/** A ping that vouches for the register stands in for a poll. A thousand consoles polling would swamp it. */
function pinged({ data }) {
  streamHeardAt = performance.now();
  const settled = !asking && !askAgain && !failures && streamHeardAt - answeredAt < LONGEST_QUIET_MS;
  if (!JSON.parse(data).serving || !settled) return;
  clearTimeout(timer);
  timer = setTimeout(refresh, Math.min(POLL_WITH_PUSH_MS, (staleAt - now()) * 1000));
}

function listen() {
  const stream = new EventSource(page.push);
  stream.addEventListener("ping", pinged);
  stream.addEventListener("message", refresh);
  stream.addEventListener("error", () => {
    streamHeardAt = -Infinity;
    if (stream.readyState === EventSource.CLOSED) setTimeout(listen, 15000);
  });
}

export function start() {
  if (page.push) listen();
  document.addEventListener("visibilitychange", refresh);
  // The countdowns were drawn by the old clock. The register's notice of the jump comes a few seconds later.
  document.addEventListener("clock-jumped", () => [0, 8000].forEach((ms) => setTimeout(redraw, ms)));
  refresh();
}
