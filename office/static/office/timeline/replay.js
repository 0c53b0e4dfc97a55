// Shows the dials for the slider's time. One request is out at a time, and the latest position is asked for next.
const slider = document.getElementById("slider");
const frame = document.getElementById("frame");
let wanted = null;
let busy = false;

const shown = () => frame.firstElementChild.dataset;

async function show(instant) {
  wanted = instant;
  if (busy) return;
  busy = true;
  let failed = false;
  while (wanted) {
    const asked = wanted;
    const address = `${location.pathname}?${slider.dataset.query}&at=${encodeURIComponent(asked)}`;
    wanted = null;
    try {
      const reply = await fetch(address, { headers: { "X-Frame": "1" }, signal: AbortSignal.timeout(30000) });
      if (reply.redirected) return location.reload(); // signed out
      if (!reply.ok) throw new Error(reply.statusText);
      const html = await reply.text();
      const focused = frame.contains(document.activeElement) && document.activeElement.id;
      frame.innerHTML = html;
      if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
      slider.setAttribute("aria-valuetext", shown().written);
      if ("preparing" in shown()) wanted ??= asked;
      if (!wanted) history.replaceState(null, "", address);
      failed = false;
    } catch {
      failed = true;
    }
  }
  busy = false;
  document.getElementById("unreached").hidden = !failed;
}

slider.addEventListener("input", () => show(new Date(slider.value * 1000).toISOString()));
frame.addEventListener("click", (event) => {
  const instant = event.target.closest("[data-at]")?.dataset.at;
  if (!instant) return;
  event.preventDefault();
  slider.value = Math.ceil(Date.parse(instant) / 1000);
  show(instant);
});
if ("preparing" in shown()) show(shown().instant);
