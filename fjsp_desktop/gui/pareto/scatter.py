"""The Pareto plot: two objectives as axes, and a third as colour."""

import html
import math
from collections.abc import Sequence
from itertools import compress

import numpy as np
import pyqtgraph as pg
import PySide6  # noqa: F401 (pyqtgraph uses the Qt binding that is already imported)
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QBrush
from PySide6.QtWidgets import QVBoxLayout, QWidget

from fjsp_desktop.gui.look import is_dark, themed_plot
from fjsp_desktop.gui.pareto import colours
from fjsp_desktop.gui.pareto.labels import Labels, mapped
from fjsp_desktop.gui.pareto.pointer import Pointer
from fjsp_desktop.gui.pareto.scene import Columns, Marks, Scene

_NO_BRUSH = QBrush(Qt.BrushStyle.NoBrush)


class ScatterPlot(QWidget):
    """The wheel zooms in, and a drag pans, never beyond the points."""

    def __init__(self) -> None:
        super().__init__()
        self._scene: Scene | None = None
        self._columns, self._marks = Columns(), Marks()
        self._ranges: tuple[tuple[float, float], ...] = ()
        self._plot = themed_plot()
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot.setFrameShape(self._plot.Shape.NoFrame)
        self._box = self._plot.getPlotItem().getViewBox()
        self._box.disableAutoRange()
        self._bar = pg.ColorBarItem(interactive=False, colorMapMenu=False, width=10)
        self._limits = [pg.InfiniteLine(angle=angle) for angle in (90, 0)]
        layers = [pg.ScatterPlotItem() for _ in range(6)]
        self._others, self._barred, self._dots, self._rings, self._notable, self._halo = layers
        self._fills: list[QBrush] = []
        self._labels = Labels(self._box)
        for item in (*self._limits, *layers):
            self._plot.addItem(item)
        self._lay_out()
        self.pointer = Pointer(self._plot.viewport(), self._distances)

    def _lay_out(self) -> None:
        item = self._plot.getPlotItem()
        item.layout.setContentsMargins(4, 8, 4, 4)
        item.layout.addItem(self._bar, 2, 3)
        item.showGrid(x=True, y=True, alpha=0.12)
        self._bar.getAxis("left").setWidth(6)
        self._bar.axis.setWidth(None)
        self._bar.axis.enableAutoSIPrefix(False)
        for side in ("left", "top", "bottom"):
            self._bar.getAxis(side).setPen(pg.mkPen(None))
        for axis in (item.getAxis("left"), item.getAxis("bottom"), self._bar.axis):
            axis.tickStrings = _tick_strings
            axis.setStyle(maxTickLevel=0, hideOverlappingLabels=False)
            axis.setTickDensity(1.4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._plot)

    def show_scene(self, scene: Scene, columns: Columns, marks: Marks) -> None:
        """Draw everything anew."""
        self._scene, self._columns = scene, columns
        self._draw_axes(scene)
        self._draw_front(scene)
        self._draw_others(scene)
        self._draw_limits(scene)
        self._labels.place(self._points(), scene.titles, self.palette())
        self.hover(None)
        self.mark(marks)

    def mark(self, marks: Marks) -> None:
        """Ring the chosen point and its rival, and bring them into view."""
        self._marks, palette = marks, self.palette()
        pens = (
            pg.mkPen(palette.link().color(), width=2.5),
            pg.mkPen(palette.text().color(), width=2, style=Qt.PenStyle.DotLine),
        )
        ringed = {row: pen for row, pen in zip(marks[:2], pens, strict=True) if row is not None}
        points = self._points()[list(ringed)]
        self._rings.setData(*points.T, pen=list(ringed.values()), brush=palette.base(), size=18)
        self._draw_notable([*ringed])
        view = self._box.viewRect()
        if self._ranges and not all(view.contains(x, y) for x, y in points.tolist()):
            self._fit()

    def hover(self, row: int | None) -> None:
        """Ring the point under the pointer."""
        points = self._points()[[] if row is None else [row]]
        pen = pg.mkPen(self.palette().text().color(), width=1.5)
        self._halo.setData(*points.T, pen=pen, brush=_NO_BRUSH, size=14)

    def place_of(self, row: int) -> QPointF:
        """Where a row is drawn, in this widget's pixels."""
        return QPointF(*self._pixels()[row])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._scene:
            self.show_scene(self._scene, self._columns, self._marks)

    def _points(self) -> NDArray[np.float64]:
        return self._scene.values[:, self._columns[:2]] if self._scene else np.empty((0, 2))

    def _pixels(self) -> NDArray[np.float64]:
        self._box.updateMatrix()
        transform = self._box.childGroup.deviceTransform(self._plot.viewportTransform())
        return mapped(self._points(), transform)

    def _distances(self, place: QPointF) -> NDArray[np.float64]:
        across, down = (self._pixels() - np.array([place.x(), place.y()])).T
        return np.asarray(np.hypot(across, down))

    def _draw_axes(self, scene: Scene) -> None:
        item, palette = self._plot.getPlotItem(), self.palette()
        axes = (item.getAxis("bottom"), item.getAxis("left"), self._bar.axis)
        for axis, column, joint in zip(axes, self._columns, (", ", "<br>", "<br>"), strict=True):
            text = joint.join(map(html.escape, scene.heading(column)))
            label = f"<div align='center'>{text}</div>"
            if label != axis.labelText:
                axis.setLabel(label)
        ramp = colours.ramp(is_dark(self))
        self._bar.setColorMap(pg.ColorMap(None, ramp))
        self._bar.setLevels(scene.span(self._columns.colour, front_only=True))
        self._bar.axis.setPen(palette.placeholderText().color())
        self._bar.axis.setTextPen(palette.text().color())
        ranges = _padded(scene.span(self._columns.x), 0.07), _padded(scene.span(self._columns.y))
        if ranges != self._ranges:
            self._ranges = ranges
            self._fit()

    def _fit(self) -> None:
        (left, right), (bottom, top) = self._ranges
        least = {"minXRange": (right - left) / 1000, "minYRange": (top - bottom) / 1000}
        self._box.setLimits(xMin=left, xMax=right, yMin=bottom, yMax=top, **least)
        self._box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)

    def _draw_front(self, scene: Scene) -> None:
        palette, points = self.palette(), self._points()
        front, allowed = points[: scene.count], scene.allowed[: scene.count]
        brushes = [QBrush(colour) for colour in colours.ramp(is_dark(self))]
        self._fills = [brushes[shade] for shade in colours.shades(scene, self._columns.colour)]
        fills = list(compress(self._fills, allowed))
        edge, size = pg.mkPen(palette.base().color(), width=0.75), 9 if scene.count > 60 else 11
        self._dots.setData(*front[allowed].T, brush=fills, pen=edge, size=size)
        grey = QBrush(colours.faded(palette.placeholderText().color(), 70))
        self._barred.setData(*front[~allowed].T, brush=grey, pen=pg.mkPen(None), size=6)

    def _draw_notable(self, ringed: list[int]) -> None:
        """The picked, starred and ringed points, outlined and on top of the crowd."""
        scene, spots = self._scene, []
        if scene is None:
            return
        outline, points = pg.mkPen(self.palette().text().color()), self._points()
        for row in dict.fromkeys([*scene.titles, *scene.starred, *ringed]):
            fill = self._fills[row] if row < scene.count else self.palette().placeholderText()
            dot = {"brush": fill if scene.allowed[row] else self.palette().mid(), "size": 10}
            star = {"brush": pg.mkBrush(colours.STAR), "size": 16, "symbol": "star"}
            spots.append({"pos": points[row], **(star if row in scene.starred else dot)})
        self._notable.setData(spots=spots, pen=outline)

    def _draw_others(self, scene: Scene) -> None:
        self._others.clear()
        for overlay in scene.overlays:
            style, rows = colours.style(overlay.style), np.array(overlay.rows)
            for kept, alpha in ((False, 60), (True, 220)):
                points = self._points()[rows[scene.allowed[rows] == kept]]
                pen = pg.mkPen(colours.faded(style.colour, alpha), width=1.2)
                self._others.addPoints(
                    *points.T, symbol=style.symbol, pen=pen, brush=_NO_BRUSH, size=7
                )

    def _draw_limits(self, scene: Scene) -> None:
        pen = pg.mkPen(self.palette().placeholderText().color(), style=Qt.PenStyle.DashLine)
        for line, column in zip(self._limits, self._columns, strict=False):
            limit = scene.limits.get(scene.axes[column].name)
            line.setVisible(limit is not None)
            line.setPen(pen)
            line.setValue(limit or 0.0)


def _padded(span: tuple[float, float], share: float = 0.12) -> tuple[float, float]:
    room = (span[1] - span[0]) * share
    return span[0] - room, span[1] + room


def _tick_strings(values: Sequence[float], scale: float, spacing: float) -> list[str]:
    decimals = max(0, math.ceil(-math.log10(spacing) - 1e-9))
    return [f"{value:z,.{decimals}f}".replace(",", "\u202f") for value in values]
