"""An explorer with a kernel behind it: ipywidgets sliders that redraw the figure."""

import html
from typing import Any

from frechetlab.explorers.drawing import Drawing
from frechetlab.explorers.encoding import data_url


def live_widget(explorer: Drawing) -> Any:
    """The sliders above the picture."""
    import ipywidgets as widgets

    sliders = [
        widgets.SelectionSlider(
            options=slider.labels,
            index=slider.start,
            description=slider.label,
            style={"description_width": "12em"},
            layout={"width": "40em", "max_width": "95%"},
        )
        for slider in explorer.sliders.values()
    ]
    picture = widgets.HTML()

    def redraw(_change: Any = None) -> None:
        try:
            frame = explorer.frame([slider.index for slider in sliders])
        except Exception as error:
            # An error in a callback goes only to a log, and the slider would just look dead.
            picture.value = f"<pre>{html.escape(f'{type(error).__name__}: {error}')}</pre>"
            raise
        picture.value = (
            f'<img class="explorer-frame" src="{data_url(frame.image)}" '
            f'alt="{html.escape(explorer.alt)}" style="width: 100%; max-width: 700px">'
            f"<p>{html.escape(frame.readout)}</p>"
        )

    redraw()
    for slider in sliders:
        slider.observe(redraw, "index")
    return widgets.VBox([*sliders, picture])
