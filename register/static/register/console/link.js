// Keeps the page in step with the register, and says so when it cannot.

import { all, announce, ask, now, page, setClock, signedOut } from "./page.js";
import { swap, update } from "./parts.js";

const POLL_MS = 600;
const WATCH_POLL_MS = 1500; // on a page that only watches for a danger
const POLL_WITH_PUSH_MS = 2000; // the stream can be up while the register is down
const STREAM_SILENCE_MS = 4000;
const LONGEST_QUIET_MS = 300000; // asking also renews the sign-in

let { version, staleAt, push } = document.querySelector("[data-version]").dataset;
let timer;
let askedAt = 0;
let pulse;
let listening = false;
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

/** When the page must be drawn again though nothing has been recorded: a wait ends, or the day does. */
const goodUntil = () => Math.min(staleAt, ...all("[data-good-until]").map((it) => it.dataset.goodUntil));

async function fetchChanges() {
  const shown = now() < goodUntil() ? version : "";
  const response = await ask(`${page.feed}&version=${shown}`);
  if (response.status === 403) signedOut();
  if (!response.ok) throw new Error(response.status);
  if (response.headers.get("X-Staff") !== page.staff) signedOut(); // somebody else has signed in here
  setClock(Number(response.headers.get("X-Now")));
  answeredAt = performance.now();
  return response.status === 200 ? response.text() : null;
}

function show(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html");
  const told = fresh.querySelector("[data-version]").dataset;
  version = told.version;
  if ("changes" in told) return swap(fresh);
  ({ staleAt, push } = told);
  update(fresh);
  if (push && !listening) listen();
}

export async function refresh() {
  askAgain = asking;
  if (asking) return;
  asking = true;
  askedAt = performance.now();
  clearTimeout(timer);
  // With the longest pause between polls, this is still under five seconds.
  const silence = setTimeout(() => setReachable(false), page.silenceMs);
  const html = await fetchChanges().catch(() => undefined);
  clearTimeout(silence);
  asking = false;
  failures = html === undefined ? failures + 1 : 0;
  const pushed = !failures && performance.now() - streamHeardAt < STREAM_SILENCE_MS;
  timer = setTimeout(refresh, askAgain ? 0 : pushed ? POLL_WITH_PUSH_MS : "watching" in page ? WATCH_POLL_MS : POLL_MS);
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
  askedAt = streamHeardAt;
  clearTimeout(timer);
  timer = setTimeout(refresh, Math.min(POLL_WITH_PUSH_MS, (goodUntil() - now()) * 1000));
}

function listen() {
  listening = true;
  const stream = new EventSource(push);
  stream.addEventListener("ping", pinged);
  stream.addEventListener("message", refresh);
  stream.addEventListener("station", ({ data }) => {
    if (JSON.parse(data).about === "failures") announce("failure-news");
    refresh();
  });
  stream.addEventListener("open", () => announce("stream-opened"));
  stream.addEventListener("error", () => {
    streamHeardAt = -Infinity;
    if (stream.readyState === EventSource.CLOSED) setTimeout(listen, 15000);
  });
}

export const isPushed = () => performance.now() - streamHeardAt < STREAM_SILENCE_MS;

/** The timers of a hidden page are slowed, so a worker's pulse stands in for them. */
function keepAwake() {
  if (!document.hidden || pulse) return;
  pulse = new Worker(new URL("pulse.js", import.meta.url));
  pulse.addEventListener("error", () => (pulse = null));
  pulse.addEventListener("message", () => {
    if (!document.hidden) return;
    announce("pulse");
    if (!asking && (askAgain || performance.now() - askedAt > POLL_WITH_PUSH_MS)) refresh();
  });
}

export function start() {
  if (push) listen();
  keepAwake();
  for (const name of ["visibilitychange", "link-up"]) document.addEventListener(name, keepAwake);
  document.addEventListener("visibilitychange", refresh);
  // The countdowns were drawn by the old clock. The register's notice of the jump comes a few seconds later.
  document.addEventListener("clock-jumped", () => [0, 8000].forEach((ms) => setTimeout(redraw, ms)));
  refresh();
}
