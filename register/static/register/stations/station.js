// Alt and a digit opens a step. The cursor goes to the first thing that is wrong or missing.
const steps = [...document.querySelectorAll(".station-steps details")];

function focusIn(step) {
  const inputs = [...step.querySelectorAll("input:not([type=hidden]), select")];
  const wanted = step.querySelector("[aria-invalid]") || inputs.find((it) => it.required && !it.value) || inputs[0];
  wanted.focus({ preventScroll: true });
  wanted.select?.();
}

document.addEventListener("keydown", (event) => {
  const chosen = event.altKey && !event.ctrlKey && steps[Number(event.code.match(/^Digit(\d)$/)?.[1]) - 1];
  if (!chosen) return;
  event.preventDefault();
  steps.forEach((step) => { step.open = step === chosen; });
  focusIn(chosen);
});

steps.filter((step) => step.open).forEach(focusIn);
