"""How each point of the Pareto plot looks, from the back to the front."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QPalette

from fjsp_desktop.gui.pareto import colours
from fjsp_desktop.gui.pareto.dots import Layer, Stamp
from fjsp_desktop.gui.pareto.scene import Marks, Scene


def crowd(scene: Scene, fills: NDArray[np.int64], palette: QPalette) -> Iterator[Layer]:
    """The overlays, what breaks a limit, and the front in its colours."""
    for overlay in scene.overlays:
        style, rows = colours.style(overlay.style), np.array(overlay.rows, dtype=np.intp)
        for kept, alpha in ((False, 60), (True, 220)):
            edge = colours.faded(style.colour, alpha).rgba()
            yield Stamp(7, 0, edge, 1.2, style.symbol), rows[scene.allowed[rows] == kept]
    allowed, grey = (
        scene.allowed[: scene.count],
        colours.faded(palette.placeholderText().color(), 70),
    )
    yield Stamp(6, grey.rgba()), np.flatnonzero(~allowed)
    size, edge = 9 if scene.count > 60 else 11, palette.base().color().rgba()
    for fill in dict.fromkeys(fills.tolist()):
        yield Stamp(size, fill, edge, 0.75), np.flatnonzero(allowed & (fills == fill))


def notable(
    scene: Scene, fills: NDArray[np.int64], marks: Marks, palette: QPalette
) -> Iterator[Layer]:
    """The picked and the starred points, outlined, and then the ringed ones."""
    text, base = palette.text().color().rgba(), palette.base().color().rgba()

    def point(row: int) -> Layer:
        if row in scene.starred:
            return Stamp(16, QColor(colours.STAR).rgba(), text, symbol="star"), [row]
        coloured = row < scene.count and scene.allowed[row]
        return Stamp(10, int(fills[row]) if coloured else palette.mid().color().rgba(), text), [row]

    yield from map(point, (*scene.titles, *scene.starred))
    rings = (
        Stamp(18, base, text, 2, dotted=True),
        Stamp(18, base, palette.link().color().rgba(), 2.5),
    )
    for row, ring in zip((marks.rival, marks.chosen), rings, strict=True):
        if row is not None:
            yield from ((ring, [row]), point(row))
