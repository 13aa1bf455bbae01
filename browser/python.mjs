// Starts Pyodide with the book's library in it, so that a notebook needs no install cell.
// The build writes python-settings.mjs. Its addresses may be relative, so the site can be anywhere.
import settings from "./python-settings.mjs";

// Every start builds the cache anew, and the reader's first cell would show a warning in red.
const QUIET_START = `
import logging
logging.getLogger("matplotlib.font_manager").addFilter(lambda log: "font cache" not in str(log.msg))
`;

export async function startPython(indexURL, wheels, options = {}) {
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  const pyodide = await loadPyodide({ ...options, indexURL, packages: [] });
  // A package that fails to load is only reported, and the first cell would take the blame.
  const errors = [];
  await pyodide.loadPackage([...settings.packages, ...wheels], {
    messageCallback: () => {},
    errorCallback: (message) => errors.push(message),
  });
  if (errors.length) throw new Error(errors.join("\n"));
  pyodide.runPython(QUIET_START, { globals: pyodide.toPy({}) });
  return pyodide;
}

export async function loadPyodide(options) {
  const address = (path) => new URL(path, import.meta.url).href;
  try {
    return await startPython(address(settings.runtime), settings.wheels.map(address), options);
  } catch (error) {
    // The kernel would wait for ever in silence; notebook.mjs tells the reader.
    new BroadcastChannel("python-failed").postMessage(error.message);
    throw error;
  }
}
