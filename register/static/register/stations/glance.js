// Keeps the running lines up to date, and says so when it cannot.
const EVERY_MS = 4000;

async function refresh() {
  const shown = document.querySelector("[data-glance]");
  try {
    const reply = shown && await fetch(shown.dataset.glance, { redirect: "error", signal: AbortSignal.timeout(10000) });
    shown?.classList.toggle("stale", !reply.ok);
    if (reply?.status === 200) {
      const page = new DOMParser().parseFromString(await reply.text(), "text/html");
      shown.replaceWith(page.querySelector("[data-glance]"));
    }
  } catch {
    shown.classList.add("stale");
  }
  setTimeout(refresh, EVERY_MS);
}

setTimeout(refresh, EVERY_MS);
