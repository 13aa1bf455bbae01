// Runs a Python program in the Python that the built site gives to readers:
// node under_node.mjs SITE PYODIDE PROJECT PROGRAM. The project's folder is /project there.
import path from "node:path";
import { pathToFileURL } from "node:url";

const [site, runtime, project, program] = process.argv.slice(2);
const live = (file) => pathToFileURL(path.join(site, "live", file));
const { startPython } = await import(live("python.mjs"));
const { default: settings } = await import(live("python-settings.mjs"));

const wheels = settings.wheels.map((wheel) => path.join(site, "live", wheel));
const pyodide = await startPython(`${runtime}/`, wheels);
pyodide.mountNodeFS("/project", project);
try {
  pyodide.runPython(program);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
