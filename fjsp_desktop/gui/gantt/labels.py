"""The labels on the bars."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.gui.gantt.canvas import Canvas, shortened
from fjsp_desktop.gui.gantt.geometry import Boxes, Pane
from fjsp_desktop.gui.gantt.scene import one_line


class _Fitter:
    """Words labels in the canvas's font, measuring each text once."""

    def __init__(self, canvas: Canvas, *, is_tall: bool) -> None:
        self._metrics, self._is_tall = canvas.metrics, is_tall
        self.width = cache(canvas.metrics.horizontalAdvance)

    def lines(self, name: str, step: str, room: float) -> list[str]:
        """The name and the step, the name alone, or enough of the name to know it by."""
        if self.width(name) > room:
            return self._squeezed(name, room)
        step = one_line(step)
        if self._is_tall:
            step = f"op. {step}" if step.isdigit() else step
            return [name, step] if self.width(step) <= room else [name]
        full = f"{name} · {step}"
        return [full if self.width(full) + 4 <= room else name]

    def _squeezed(self, name: str, room: float) -> list[str]:
        first, _, rest = name.partition(" ")
        if self._is_tall and self.width(first) <= room:
            return [first, shortened(rest, self._metrics, room)]
        text = shortened(name, self._metrics, room) if len(name) > 5 else ""
        return [text] if len(text) >= (5 if name[-1:].isdigit() else 4) else []


def paint_labels(canvas: Canvas, pane: Pane, bars: Boxes, fills: NDArray[np.intp]) -> None:
    """Label the bars that have room, in the middle of what can be seen of each."""
    style, scene = canvas.style, pane.scene
    canvas.use(font := style.for_row(pane.row_height))
    size = font.pixelSize()
    if bars.height < size:
        return
    fitter = _Fitter(canvas, is_tall=bars.height >= 2.5 * size)
    lefts = np.maximum(bars.lefts, pane.lanes.left())
    widths = np.minimum(bars.lefts + bars.widths, pane.lanes.right()) - lefts
    roomy = np.flatnonzero(widths >= size * 1.2)
    parts = (bars.owners[roomy], lefts[roomy], bars.tops[roomy], widths[roomy])
    for operation, left, top, width in zip(*(part.tolist() for part in parts), strict=True):
        step = scene.shop.operations[operation].label
        lines = fitter.lines(scene.bar_name(operation), step, width - 3)
        for place, text in enumerate(lines):
            middle = top + bars.height / 2 + (place - (len(lines) - 1) / 2) * size * 1.15
            canvas.painter.setPen(style.label_inks[fills[operation]])
            canvas.write(left + (width - fitter.width(text)) / 2, middle, text)
