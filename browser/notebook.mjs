// The book's additions to JupyterLite's notebook page: word of the first start, and a fresh copy.
import settings from "./python-settings.mjs";

const notices = Object.assign(document.createElement("div"), { className: "book-notices" });
notices.setAttribute("role", "status");
document.body.append(notices);

function notify(...parts) {
  const notice = document.createElement("p");
  const close = Object.assign(document.createElement("button"), { textContent: "Close" });
  close.onclick = () => notice.remove();
  notice.append(...parts, " ", close);
  notices.append(notice);
  return notice;
}

async function until(find) {
  while (!find()) await new Promise((resolve) => setTimeout(resolve, 100));
  return find();
}

async function reportTheStart(panel) {
  const notice = notify(
    `Starting Python. The first time, this downloads about ${settings.megabytes} MB. ` +
      "Cells that you run meanwhile will wait for it.",
  );
  const failures = new BroadcastChannel("python-failed");
  const hasRunBefore = panel.content.widgets.some(({ model }) => model.executionCount);
  failures.onmessage = ({ data }) => {
    const source = new URL(settings.runtime, import.meta.url).host;
    notice.remove();
    notify(`Python could not start. Check that you can reach ${source}, and reload the page. (${data})`);
  };
  const kernel = await until(() => panel.sessionContext.session?.kernel);
  await kernel.requestExecute({ code: "", silent: true, store_history: false }).done;
  failures.close();
  notice.remove();
  if (hasRunBefore) notify("These outputs are from an earlier visit. Run all brings the sliders back.");
}

// The book's own version of a notebook, or null if the reader made it.
async function original(path) {
  if (!settings.notebooks.includes(path)) return null;
  const response = await fetch(new URL(`files/${path}`, import.meta.url), { cache: "no-cache" });
  if (!response.ok) throw new Error(`the site answered ${response.status}`);
  return response.json();
}

async function takeFreshCopy(app, { context, sessionContext }) {
  const fresh = await original(context.path);
  if (!fresh) return notify("This notebook is your own, so the book has no fresh copy of it.");
  await context.save();
  const { path } = await app.serviceManager.contents.copy(context.path, "");
  context.model.fromJSON(fresh);
  await context.save();
  const link = Object.assign(document.createElement("a"), { textContent: path, target: "_blank" });
  link.href = `?path=${encodeURIComponent(path)}`;
  notify("This is a fresh copy. Your version is kept as ", link, ", under File ▸ Open.");
  await sessionContext.restartKernel();
}

// The notebook would take the arrow keys from a slider, to fold its headings with.
document.addEventListener("focusin", ({ target }) => {
  if (target.matches?.(".noUi-handle")) target.dataset.lmSuppressShortcuts = "true";
});

const app = await until(() => window.jupyterapp);
app.commands.addCommand("book:fresh-copy", {
  label: "Fresh copy",
  caption: "Start again from the book's notebook. Your version is kept under another name.",
  execute: () =>
    takeFreshCopy(app, app.shell.currentWidget).catch((error) =>
      notify(`No fresh copy could be taken: ${error.message}.`),
    ),
});

const panel = await until(() => app.shell.currentWidget);
await panel.context.ready;
reportTheStart(panel);
const published = (await original(panel.context.path))?.metadata.frechetlab.digest;
if (published && published !== panel.context.model.getMetadata("frechetlab")?.digest) {
  notify("The book has a newer version of this notebook. Choose Fresh copy to get it.");
}
