"""Working a notebook in the browser, in JupyterLab or JupyterLite."""

from playwright.sync_api import expect

PANEL = "jupyterapp.shell.currentWidget"
KERNEL = f"window.jupyterapp && {PANEL}?.sessionContext?.session?.kernel"
TALL = {"width": 1200, "height": 30_000}  # a notebook draws only the cells in the window
_CELLS = f"{PANEL}.context.model.toJSON().cells.filter(cell => cell.cell_type == 'code')"


def command(page, name):
    page.evaluate(f"jupyterapp.commands.execute('{name}').then(() => 0)")


def code_cells(page):
    return page.evaluate(_CELLS)


def complaints(page):
    outputs = [output for cell in code_cells(page) for output in cell["outputs"]]
    return [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]


def wait_for_the_last_cell(page):
    """Or for an error, after which it would never run."""
    failed = "cell => cell.outputs.some(output => output.output_type == 'error')"
    ran = f"{_CELLS}.findLast(cell => cell.source).execution_count"
    page.wait_for_function(f"{ran} || {_CELLS}.some({failed})", polling=1000)


def run_through(page, text):
    """Run the cells up to the first one that holds `text`, and that one."""
    page.evaluate(
        f"""text => {{
            const notebook = {PANEL}.content;
            notebook.activeCellIndex = 1 + notebook.widgets.findIndex(
                ({{model}}) => model.type == "code" && model.sharedModel.source.includes(text));
        }}""",
        text,
    )
    command(page, "notebook:run-all-above")


def run_new_cell(page, source):
    """What it showed, as text."""
    page.evaluate(
        f"""source => {{
            {PANEL}.context.model.sharedModel.insertCell(0, {{cell_type: "code", source}});
            {PANEL}.content.activeCellIndex = 0;
        }}""",
        source,
    )
    command(page, "notebook:run-cell")
    outputs = code_cells(page)[0]["outputs"]
    return "".join("".join(o.get("data", {}).get("text/plain", str(o))) for o in outputs)


def move_a_slider(page):
    """The kernel must redraw its figure."""
    image = page.locator("img.explorer-frame").first
    before = image.get_attribute("src")
    page.locator(".widget-slider .noUi-handle").first.press("ArrowRight")
    expect(image).not_to_have_attribute("src", before)
    expect(image).to_be_visible()


def upload(page, file):
    """Gives the widget's answer about this file."""
    with page.expect_file_chooser() as chooser:
        page.locator("button.widget-upload").first.click()
    chooser.value.set_files(file)
    return page.locator(".widget-html", has_text=file.name)


def write_large_file(path):
    """Over 10 MiB, in few enough rows to be fitted quickly."""
    rows = (f"{1 + i % 97},{'remark ' * 1600}" for i in range(1000))
    path.write_text("\n".join(["hours,notes", *rows]))
    return path


def remedy_in(refusal):
    expect(refusal).to_contain_text("too large for this button")
    return refusal.inner_text().partition("then run: ")[2]
