// JupyterLite's kernel loads this in place of pyodide.js. It cannot load a module by itself.
self.loadPyodide = async (options) =>
  (await import(`${options.indexURL}python.mjs`)).loadPyodide(options);
