"""The Pareto plot: two objectives as axes, and a third as colour."""

import html
import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
import PySide6  # noqa: F401 (pyqtgraph uses the Qt binding that is already imported)
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from fjsp_desktop.app.chart.time_axis import figure_ticks
from fjsp_desktop.gui.look import is_dark, themed_plot
from fjsp_desktop.gui.pareto import plot_colours
from fjsp_desktop.gui.pareto.markers import (
    Layer,
    Marker,
    MarkerItem,
    front_layers,
    highlight_layers,
    transformed,
)
from fjsp_desktop.gui.pareto.plot_data import NO_COLOUR, MarkedRows, PlotColumns, PlotData, span_of
from fjsp_desktop.gui.pareto.point_labels import PointLabels
from fjsp_desktop.gui.pareto.point_picker import PointPicker

_Ranges = tuple[tuple[float, float], ...]


class ScatterPlot(QWidget):
    """The wheel zooms, and a drag pans, never beyond the points."""

    def __init__(self) -> None:
        super().__init__()
        self._data: PlotData | None = None
        self._columns, self._selection = PlotColumns(), MarkedRows()
        self._ranges: _Ranges = ()
        self._focus: _Ranges = ()
        self._widened: QRectF | None = None
        """The view that was last opened up for a point out of sight."""
        self._plot = themed_plot()
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot.setFrameShape(self._plot.Shape.NoFrame)
        self._box = self._plot.getPlotItem().getViewBox()
        self._box.disableAutoRange()
        self._bar = pg.ColorBarItem(interactive=False, colorMapMenu=False, width=10)
        self._limits = [pg.InfiniteLine(angle=angle) for angle in (90, 0)]
        self._markers, self._fills = MarkerItem(), np.empty(0, dtype=np.int64)
        self._front_layers: list[Layer] = []
        self._hovered: int | None = None
        self._labels = PointLabels(self._box)
        for item in (*self._limits, self._markers):
            self._plot.addItem(item, ignoreBounds=True)
        self._lay_out()
        self._colour_bar()
        self.pointer = PointPicker(self._plot.viewport(), self._distances)

    def _lay_out(self) -> None:
        item = self._plot.getPlotItem()
        item.layout.setContentsMargins(0, 6, 4, 0)
        item.layout.addItem(self._bar, 2, 3)
        item.showGrid(x=True, y=True, alpha=0.12)
        self._bar.getAxis("left").setWidth(6)
        self._bar.axis.setWidth(None)
        self._bar.axis.enableAutoSIPrefix(False)
        for side in ("left", "top", "bottom"):
            self._bar.getAxis(side).setPen(pg.mkPen(None))
        for axis in (item.getAxis("left"), item.getAxis("bottom"), self._bar.axis):
            axis.setStyle(maxTickLevel=0, hideOverlappingLabels=False)
            axis.setTickDensity(1.4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._plot)

    def show_data(self, data: PlotData, columns: PlotColumns, selection: MarkedRows) -> None:
        """Draw everything anew."""
        self._data, self._columns, self._hovered = data, columns, None
        ramp = np.array(
            [colour.rgba() for colour in plot_colours.ramp(is_dark(self))], dtype=np.int64
        )
        self._fills = ramp[plot_colours.shades(data, columns.colour)]
        self._front_layers = list(front_layers(data, self._fills, self.palette()))
        self._draw_axes(data)
        self._draw_limits(data)
        self._labels.place(self._points(), data.titles, self.palette())
        self.mark(selection)

    def mark(self, selection: MarkedRows) -> None:
        """Ring the chosen point and its rival, and bring them into view."""
        self._selection, view = selection, self._box.viewRect()
        points = self._points()[[row for row in selection[:2] if row is not None]]
        if self._ranges and not all(view.contains(x, y) for x, y in points.tolist()):
            self._fit(self._ranges)
            self._widened = self._box.viewRect()
        elif view == self._widened and _holds(self._focus, points):
            self._fit(self._focus)
        self._draw_markers()

    def hover(self, row: int | None) -> None:
        """Ring the point under the pointer."""
        if row != self._hovered:
            self._hovered = row
            self._draw_markers()

    def place_of(self, row: int) -> QPointF:
        """Where a row is drawn, in this widget's pixels."""
        return QPointF(*self._pixels()[row])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._colour_bar()
            if self._data:
                self.show_data(self._data, self._columns, self._selection)

    def _colour_bar(self) -> None:
        self._bar.setColorMap(pg.ColorMap(None, plot_colours.ramp(is_dark(self))))
        self._bar.axis.setPen(self.palette().placeholderText().color())
        self._bar.axis.setTextPen(self.palette().text().color())

    def _draw_markers(self) -> None:
        if self._data:
            palette, hovered = self.palette(), [] if self._hovered is None else [self._hovered]
            highlights = highlight_layers(self._data, self._fills, self._selection, palette)
            halo = Marker(14, edge=palette.text().color().rgba(), width=1.5), hovered
            self._markers.set_points(self._points(), [*self._front_layers, *highlights, halo])

    def _points(self) -> NDArray[np.float64]:
        return self._data.values[:, self._columns[:2]] if self._data else np.empty((0, 2))

    def _pixels(self) -> NDArray[np.float64]:
        self._box.updateMatrix()
        transform = self._box.childGroup.deviceTransform(self._plot.viewportTransform())
        return transformed(self._points(), transform)

    def _distances(self, place: QPointF) -> NDArray[np.float64]:
        across, down = (self._pixels() - np.array([place.x(), place.y()])).T
        return np.asarray(np.hypot(across, down))

    def _draw_axes(self, data: PlotData) -> None:
        item = self._plot.getPlotItem()
        axes = (item.getAxis("bottom"), item.getAxis("left"), self._bar.axis)
        for axis, column in zip(axes, self._columns, strict=True):
            _word_ticks(axis, data, column)
        colour = self._columns.colour
        self._show_bar(is_shown=colour != NO_COLOUR and data.varies(colour))
        label = html.escape(", ".join(data.heading(colour)))
        if label != self._bar.axis.labelText:
            self._bar.axis.setLabel(label)
        self._bar.axis.setRange(*data.span(colour, front_only=True))
        focus = _ranges_of(data.focus(self._columns))
        (left, right), (bottom, top) = _ranges_of(self._points())
        ranges = (left, max(right, focus[0][1])), (bottom, max(top, focus[1][1]))
        if (ranges, focus) != (self._ranges, self._focus):
            self._ranges, self._focus = ranges, focus
            digits = len(f"{ranges[0][1]:.0f}")
            item.getAxis("bottom").setTickDensity(min(1.4, 4.5 / digits))
            self._fit(focus)

    def _show_bar(self, *, is_shown: bool) -> None:
        layout = self._plot.getPlotItem().layout
        if is_shown != self._bar.isVisible():
            self._bar.setVisible(is_shown)
            if is_shown:
                layout.addItem(self._bar, 2, 3)
            else:
                layout.removeItem(self._bar)

    def _fit(self, shown: _Ranges) -> None:
        (left, right), (bottom, top) = self._ranges
        least = {"minXRange": (right - left) / 1e5, "minYRange": (top - bottom) / 1e5}
        self._box.setLimits(xMin=left, xMax=right, yMin=bottom, yMax=top, **least)
        self._box.setRange(xRange=shown[0], yRange=shown[1], padding=0)

    def _draw_limits(self, data: PlotData) -> None:
        pen = pg.mkPen(self.palette().placeholderText().color(), style=Qt.PenStyle.DashLine)
        for line, column in zip(self._limits, self._columns, strict=False):
            limit = data.limits.get(data.axes[column].name)
            line.setVisible(limit is not None)
            line.setPen(pen)
            line.setValue(limit or 0.0)


def _holds(ranges: _Ranges, points: NDArray[np.float64]) -> bool:
    lows, highs = np.transpose(ranges)
    return bool(((lows <= points) & (points <= highs)).all())


def _ranges_of(points: NDArray[np.float64]) -> _Ranges:
    return _padded(span_of(points[:, 0]), 0.07, 0.05), _padded(span_of(points[:, 1]), 0.24, 0.08)


def _padded(span: tuple[float, float], below: float, above: float) -> tuple[float, float]:
    """A span with shares of its length added. The labels need the room under the points."""
    low, high = span
    return low - (high - low) * below, high + (high - low) * above


def _word_ticks(axis: pg.AxisItem, data: PlotData, column: int) -> None:
    """Give an axis round dates, days or hours where its figures are times, and else numbers."""
    objective, words = data.axes[column], data.words
    axis.__dict__.pop("tickValues", None)
    axis.tickStrings, axis.picture = _tick_strings, None
    if not words.is_time(objective):
        return
    room, labels = 80 if axis.orientation == "bottom" else 26, dict[float, str]()

    def values(low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        labels.update(ticks := figure_ticks(words, objective, low, high, size / room))
        return [(1.0, list(ticks))]

    axis.tickValues = values
    axis.tickStrings = lambda ticks, *_: [f" {labels.get(tick, '')} " for tick in ticks]


def _tick_strings(values: Sequence[float], scale: float, spacing: float) -> list[str]:
    decimals = max(0, math.ceil(-math.log10(spacing) - 1e-9))
    return [f" {value:z,.{decimals}f} ".replace(",", "\u202f") for value in values]
