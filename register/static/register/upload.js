// The import page: refuses a file that is too large before sending it, and says when one could not be sent.
const form = document.getElementById("upload");
const file = form.elements.file;
const outcome = document.getElementById("outcome");
const unsent = document.getElementById("unsent");

form.addEventListener("change", () => {
  outcome.replaceChildren();
  file.setCustomValidity(file.files[0]?.size > Number(file.dataset.largest) ? form.dataset.tooLarge : "");
  if (file.validity.customError) file.reportValidity();
});

// A browser will not send a file that was saved again after it was chosen. A lapsed sign-in ends here too.
form.addEventListener("htmx:afterRequest", (event) => {
  unsent.hidden = outcome.childElementCount > 0 && event.detail.successful === true;
});
