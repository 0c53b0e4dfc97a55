// The open failures refresh themselves, but never under someone's hands.
const inUse = (part) => part.querySelector("details[open]") || part.contains(document.activeElement) || part.matches(":active");

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const signedOut = new URL(detail.xhr.responseURL).pathname !== new URL(detail.requestConfig.path, location).pathname;
  if (signedOut || inUse(detail.target)) detail.shouldSwap = false;
  if (signedOut) location.reload();
});
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  document.getElementById("stale").hidden = detail.xhr.status === 200;
});
