// Keeps the board current, and says so when it is not.
import { soundDangers } from "./board-alarm.js";

const board = document.getElementById("board");

async function refresh() {
  let live = false;
  try {
    const headers = { "X-Shown": board.firstElementChild.dataset.version };
    const reply = await fetch(location.href, { headers, signal: AbortSignal.timeout(3500) });
    if (reply.redirected) return location.reload(); // signed out
    if (reply.status === 200) {
      const html = await reply.text();
      const focused = board.contains(document.activeElement) && document.activeElement.id;
      const scrolled = document.getElementById("pinned").scrollTop;
      board.innerHTML = html;
      document.getElementById("pinned").scrollTop = scrolled;
      soundDangers();
      if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    }
    live = reply.ok;
  } catch {
    // unreachable: shown below
  }
  document.getElementById("stale").hidden = live;
  board.classList.toggle("stale", !live);
  setTimeout(refresh, 1000);
}
setTimeout(refresh, 1000);
