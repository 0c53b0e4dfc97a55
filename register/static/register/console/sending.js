// Sends a step once. A lost answer is asked for again under the same id, but nothing is kept to send later.

import { ask, now, page, pause, setClock } from "./page.js";

const PATIENCE_MS = 4000;
const LAST_CHANCE_S = 2; // after the last try, the server itself turns the step away
const neverArrived = new Map(); // ids by content, so that sending the same again cannot record it twice

function newId() {
  // crypto.randomUUID needs HTTPS, which a station's closed network may not have.
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

async function answerFrom(url, options) {
  try {
    const response = await ask(url, options, PATIENCE_MS);
    if (response.status === 403 && !response.headers.get("Content-Type").includes("json")) location.reload();
    return response.status < 500 ? { recorded: response.ok, ...(await response.json()) } : null;
  } catch {
    return null;
  }
}

/** Gives the register's answer: `recorded`, `message` and perhaps `field` and `card`. `report` hears of a delay. */
export async function send(url, body, report) {
  const content = `${url} ${body}`;
  const id = neverArrived.get(content) ?? newId();
  neverArrived.delete(content);
  const giveUpAt = performance.now() + Number(page.retryMs);
  const secondsLeft = () => (giveUpAt - performance.now()) / 1000;
  body.set("id", id);
  do {
    body.set("expires", now() + secondsLeft() + LAST_CHANCE_S);
    const answer = await answerFrom(url, { method: "POST", body, headers: { "X-CSRFToken": page.csrf } });
    if (answer?.code === "expired") {
      setClock(answer.now); // with time still left, the server's clock has jumped: the next try goes by the new one
    } else if (answer) {
      return answer;
    } else {
      report(page.unknown);
    }
    await pause(500);
  } while (secondsLeft() > 0);
  await pause(Math.max(0, secondsLeft() + LAST_CHANCE_S) * 1000);
  const query = new URLSearchParams({ id, expires: body.get("expires") });
  const answer = await outcome(new URL(`outcome?${query}`, new URL(url, location.href)));
  if (answer.absent) neverArrived.set(content, id);
  return answer;
}

/** A step in the station's own log, which takes JSON. Sent again after a lost answer, it keeps its id. */
export async function sendToStation(url, fields, unknown) {
  const content = `${url} ${JSON.stringify(fields)}`;
  const id = neverArrived.get(content) ?? newId();
  const headers = { "X-CSRFToken": page.csrf, "Content-Type": "application/json" };
  const answer = await answerFrom(url, { method: "POST", body: JSON.stringify({ ...fields, id }), headers });
  if (answer) neverArrived.delete(content);
  else neverArrived.set(content, id);
  return answer ?? { message: unknown };
}

async function outcome(url) {
  for (;;) {
    const answer = await answerFrom(url);
    if (answer) return answer;
    await pause(1000);
  }
}
