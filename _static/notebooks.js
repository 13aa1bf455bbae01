// The buttons under a chapter's title need the site's address, which only the browser knows.
document.addEventListener("DOMContentLoaded", () => {
  const [run, download, wheel] = [".run-live", "[download]", ".wheel"].map((link) =>
    document.querySelector(`.notebook-links a${link}`),
  );
  if (!run) return;

  if (location.protocol === "file:") {
    run.addEventListener("click", (event) => {
      event.preventDefault();
      alert(
        "A notebook cannot run from a page that was opened as a file. In the book's folder, type\n\n" +
          "python -m http.server --bind 127.0.0.1 --directory _build/html\n\n" +
          "and open http://127.0.0.1:8000.",
      );
    });
    return;
  }

  // Write the wheel's address into the notebook's first code cell, so that it installs by itself.
  download.addEventListener("click", async (event) => {
    event.preventDefault();
    const copy = Object.assign(document.createElement("a"), {
      href: download.href,
      download: download.pathname.split("/").pop(),
    });
    try {
      const notebook = await (await fetch(download.href)).json();
      const cell = notebook.cells.find(({ id }) => id === "install");
      cell.source = cell.source.replace('ADDRESS = ""', () => `ADDRESS = ${JSON.stringify(wheel.href)}`);
      const type = "application/x-ipynb+json";
      copy.href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type }));
    } finally {
      copy.click();
    }
  });
});
