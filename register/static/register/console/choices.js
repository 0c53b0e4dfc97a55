// A digit picks the choice that shows it.

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.altKey || event.metaKey || !event.target.matches(".tiles:has(kbd) input")) return;
  const digit = event.code.match(/^(?:Digit|Numpad)([1-9])$/)?.[1]; // by position, so a Hindi layout works too
  const choice = digit && event.target.closest("fieldset").querySelectorAll("input")[digit - 1];
  if (!choice || event.key.startsWith("Arrow")) return;
  event.preventDefault();
  choice.focus();
  choice.click();
});
