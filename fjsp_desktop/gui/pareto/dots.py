"""All the points of the plot as one item, which stamps a small picture for each.

pyqtgraph's own scatter item takes several times as long to refill, and a run refills it ten times
a second.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
import PySide6  # noqa: F401 (pyqtgraph uses the Qt binding that is already imported)
from numpy.typing import NDArray
from pyqtgraph.graphicsItems.ScatterPlotItem import renderSymbol
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPixmap, QTransform


class Stamp(NamedTuple):
    """How a point looks. Colours are `QColor.rgba()` values, and 0 is none."""

    size: int
    fill: int = 0
    edge: int = 0
    width: float = 1.0
    symbol: str = "o"
    dotted: bool = False


Layer = tuple[Stamp, Sequence[int] | NDArray[np.intp]]
"""A stamp and the rows that get it."""


class Dots(pg.GraphicsObject):  # type: ignore[misc]
    """Later layers cover earlier ones."""

    def __init__(self) -> None:
        super().__init__()
        self._points: NDArray[np.float64] = np.empty((0, 2))
        self._layers: Sequence[Layer] = ()

    def stamp(self, points: NDArray[np.float64], layers: Sequence[Layer]) -> None:
        """Draw other points."""
        self._points, self._layers = points, layers
        self.update()

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self.prepareGeometryChange()

    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def paint(self, painter: QPainter, *_: object) -> None:
        ratio, pixels = (
            painter.device().devicePixelRatioF(),
            mapped(self._points, painter.transform()),
        )
        painter.resetTransform()
        for stamp, rows in self._layers:
            picture = _picture(stamp, ratio)
            corners = np.rint(pixels[rows] * ratio - picture.width() / 2) / ratio
            for x, y in corners[np.isfinite(corners).all(axis=1)].tolist():
                painter.drawPixmap(QPointF(x, y), picture)


def mapped(points: NDArray[np.float64], to: QTransform) -> NDArray[np.float64]:
    """Points under a transform that only scales and shifts."""
    return np.asarray(points * (to.m11(), to.m22()) + (to.dx(), to.dy()))


@lru_cache(maxsize=512)
def _picture(stamp: Stamp, ratio: float) -> QPixmap:
    line = Qt.PenStyle.DotLine if stamp.dotted else Qt.PenStyle.SolidLine
    pen = pg.mkPen(QColor.fromRgba(stamp.edge), width=stamp.width * ratio, style=line)
    brush = QBrush(QColor.fromRgba(stamp.fill))
    return QPixmap.fromImage(renderSymbol(stamp.symbol, stamp.size, pen, brush, dpr=ratio))
