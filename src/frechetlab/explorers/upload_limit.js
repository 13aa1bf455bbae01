// Refuses a large file before it is sent: Jupyter would drop the connection, and Python never see it.
// upload.py defines MOST_BYTES and REFUSAL.
window.frechetlabUploadLimit ??= (() => {
  let button;

  function refuseIfLarge(event) {
    const [file] = event.target.files;
    if (!file || file.size <= MOST_BYTES) return;
    event.stopImmediatePropagation();
    const alert = document.createElement("p");
    alert.setAttribute("role", "alert");
    alert.className = "tex2jax_ignore mathjax_ignore";
    alert.textContent = REFUSAL.replaceAll('"NAME"', () => JSON.stringify(file.name));
    button.parentElement.querySelector(".widget-html-content").replaceChildren(alert);
  }

  // The widget keeps its <input> out of the document, so catch it as the button clicks it.
  function catchInput(event) {
    if (!event.target.closest?.(".frechetlab-upload")) return;
    button = event.target.closest(".frechetlab-upload");
    HTMLInputElement.prototype.click = function () {
      this.addEventListener("change", refuseIfLarge, { capture: true });
      HTMLElement.prototype.click.call(this);
    };
    setTimeout(() => delete HTMLInputElement.prototype.click);
  }

  document.addEventListener("click", catchInput, { capture: true });
  return true;
})();
