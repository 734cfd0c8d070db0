"""The chart's layout in pixels, and hit testing."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from fjsp_desktop.app.chart.row_statistics import StatisticColumn
from fjsp_desktop.app.chart.schedule_scene import Intervals, ScheduleScene
from fjsp_desktop.app.chart.time_axis import TimeAxis
from fjsp_desktop.app.chart.view_state import ChartContent, ViewState
from fjsp_desktop.gui.gantt.chart_style import ChartStyle
from fjsp_desktop.model.identity import TimeMap

GUTTER = 9
"""The room kept for each scroll bar."""
INSET = 6
"""The room before the first time in sight and after the last, for the marks drawn there."""
_REACH = 4
_NAME_ROOM = 15
"""The ems that a row's name may take even in a narrow chart."""
_LEAST_LANES = (36, 44)
"""In em: the width that the lanes keep beside the first group of figures, and beside more."""
_ROOM_PER_BAR = 2
"""In em, for each bar of the fullest row. Figures beyond the first give way to crowded bars."""


class Boxes(NamedTuple):
    """Rectangles of one height. `owners` gives the operation or row of each."""

    owners: NDArray[np.intp]
    lefts: NDArray[np.float64]
    tops: NDArray[np.float64]
    widths: NDArray[np.float64]
    height: float

    def only(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Boxes":
        """The boxes that a mask or an index array selects."""
        lefts, tops, widths = self.lefts[chosen], self.tops[chosen], self.widths[chosen]
        return Boxes(self.owners[chosen], lefts, tops, widths, self.height)

    def rects(self) -> list[QRectF]:
        """The boxes as Qt rectangles."""
        parts = zip(self.lefts.tolist(), self.tops.tolist(), self.widths.tolist(), strict=True)
        return [QRectF(left, top, width, self.height) for left, top, width in parts]


@dataclass(frozen=True, eq=False)
class Pane:
    """The part of the chart that one scene has.

    `start` is the first place of the axis in sight, and `zoom` is in pixels per unit of the axis.
    `time_map` turns the scene's times into those of the axis.
    """

    scene: ScheduleScene
    columns: list[StatisticColumn]
    lanes: QRectF
    axis: TimeAxis
    time_map: TimeMap
    start: float
    zoom: float
    row_height: float
    scroll: float

    def x(self, time: float) -> float:
        """The x coordinate of a time."""
        place = self.axis.place(self.time_map(time))
        return float(self.lanes.left() + INSET + (place - self.start) * self.zoom)

    def xs(self, times: NDArray[np.float64]) -> NDArray[np.float64]:
        """The x coordinate of each time."""
        places = self.axis.place(self.time_map(times))
        return self.lanes.left() + INSET + (places - self.start) * self.zoom

    def place(self, x: float) -> float:
        """The place on the axis at an x coordinate."""
        return self.start + (x - self.lanes.left() - INSET) / self.zoom

    def time(self, x: float) -> float:
        """The time at an x coordinate."""
        return self.time_map.back(float(self.axis.time(self.place(x))))

    def times(self, xs: NDArray[np.float64]) -> NDArray[np.float64]:
        """The time at each x coordinate."""
        return self.time_map.back(self.axis.time(self.place(0.0) + xs / self.zoom))

    @property
    def pixel(self) -> float:
        """The open time that one pixel stands for."""
        return 1 / (self.zoom * self.time_map.scale)

    def top(self, row: int) -> float:
        """The y coordinate of a row's top."""
        return self.lanes.top() + row * self.row_height - self.scroll

    @property
    def rows(self) -> range:
        """The rows in sight."""
        last = math.ceil((self.scroll + self.lanes.height()) / self.row_height - 1e-6)
        first = int(self.scroll / self.row_height + 1e-6)
        return range(first, min(last, len(self.scene.row_names)))

    @property
    def bar_height(self) -> float:
        """How much of a row a bar fills."""
        return max(self.row_height - max(2 * int(self.row_height / 9.5), 1), 1.0)

    def boxes(self, intervals: Intervals, height: float) -> Boxes:
        """The visible intervals, centred in their rows, on whole pixels and cut at the edges."""
        if not len(intervals.owners):
            return Boxes(intervals.owners, np.empty(0), np.empty(0), np.empty(0), height)
        left, right, rows = self.lanes.left() - _REACH, self.lanes.right() + _REACH, self.rows
        lefts, rights = self.xs(intervals.starts), self.xs(intervals.ends)
        seen = (rights >= left) & (lefts <= right)
        seen &= (intervals.rows >= rows.start) & (intervals.rows < rows.stop)
        lefts, rights = np.maximum(lefts[seen], left), np.minimum(rights[seen], right)
        tops = self.top(0) + (intervals.rows[seen] + 0.5) * self.row_height - height / 2
        widths = rights.round() - lefts.round()
        return Boxes(intervals.owners[seen], lefts.round(), np.floor(tops + 0.5), widths, height)

    def bar(self, operation: int) -> QRectF | None:
        """An operation's bar, if it is in sight."""
        rects = self.boxes(self.scene.bars.only(np.array([operation])), self.bar_height).rects()
        return rects[0] if rects else None

    def operation_at(self, row: int, x: float) -> int | None:
        """The operation at or just beside a place. One of no length lies on top of the others."""
        bars = self.scene.blocks.only(self.scene.bars.rows == row)
        away = np.maximum(np.maximum(self.xs(bars.starts) - x, x - self.xs(bars.ends)), 0.0)
        near = np.flatnonzero(away <= _REACH)
        if not len(near):
            return None
        has_length = bars.ends[near] > bars.starts[near]
        in_setup = x < self.xs(self.scene.bars.starts[bars.owners[near]])
        return int(bars.owners[near[np.lexsort((in_setup, away[near], has_length))[0]]])


class Hit(NamedTuple):
    """What lies under a point. `time` is `None` over a row's name and figures."""

    pane: Pane
    row: int
    time: float | None
    operation: int | None


class ChartLayout:
    """The layout of a chart within a rectangle: names, lanes and statistics under one header."""

    def __init__(
        self, content: ChartContent, view: ViewState, style: ChartStyle, rect: QRectF
    ) -> None:
        self.content, self.view, self.style, self.rect = content, view, style, rect
        self.header = QRectF(rect.left(), rect.top(), rect.width(), 2 * style.line + 4)
        self.footer = QRectF(rect)
        self.footer.setTop(rect.bottom() - style.line - 3)
        self.caption_height = style.line + 3 if len(content.scenes) > 1 else 0
        groups = [group.name for scene in content.scenes for group in scene.groups]
        most = min(max(_NAME_ROOM * style.em / max(rect.width(), 1.0), 0.17), 0.22)
        own = self._names_width(content.longest_names, 0.15 if groups else most)
        spare = 0.24 - own / max(rect.width(), 1.0)
        self.names_left = rect.left() + (self._names_width(groups, spare) - 8 if groups else 0)
        self.left = self.names_left + own
        if content.strip:
            self.left = max(
                self.left, rect.left() + self._names_width([content.strip.range_text], 0.2)
            )
        self.column_widths = self._column_widths()
        self.right = rect.right() - GUTTER - sum(self.column_widths)
        if content.strip:
            self.right = min(self.right, rect.right() - style.width("8 888 kW") - 4)
        height = _strip_height(content, style)
        self.strip = QRectF(self.left, self.header.bottom(), self.right - self.left, height)
        body = rect.height() - margins(content, style)
        room = max(body // len(content.scenes) - self.caption_height, 1.0)
        self.row_height = self._row_height(room)
        self.page = min(room, self.row_height * content.row_count)
        self.most_scroll = max(round(self.row_height * content.row_count - self.page), 0)
        self.scroll = min(max(view.scroll, 0.0), self.most_scroll)
        self.panes = [self._pane(place) for place in range(len(content.scenes))]

    def hit(self, point: QPointF) -> Hit | None:
        """The row under a point, and the operation if there is one."""
        for pane in self.panes:
            row = math.floor((point.y() - pane.top(0)) / pane.row_height)
            if pane.lanes.top() <= point.y() < pane.lanes.bottom() and row in pane.rows:
                if not self.left <= point.x() <= self.right:
                    return Hit(pane, row, None, None)
                return Hit(pane, row, pane.time(point.x()), pane.operation_at(row, point.x()))
        return None

    def _pane(self, place: int) -> Pane:
        scene, content = self.content.scenes[place], self.content
        top = self.strip.bottom() + (place + 1) * self.caption_height + place * self.page
        lanes = QRectF(self.left, top, self.right - self.left, self.page)
        start, end = self.view.places(content.horizon)
        zoom = max(lanes.width() - 2 * INSET, 1.0) / (end - start)
        columns = [column for group in content.columns[place] for column in group]
        across = content.axis, content.time_map(scene), start, zoom
        return Pane(scene, columns, lanes, *across, self.row_height, self.scroll)

    def _names_width(self, names: list[str], most: float) -> int:
        wanted = max(map(self.style.width, sorted(names, key=len)[-8:])) + 1.4 * self.style.em
        return math.ceil(min(wanted, self.rect.width() * most))

    def _column_widths(self) -> list[int]:
        """For as many groups of figures as leave the lanes enough room."""
        style, widths, least = self.style, list[int](), _LEAST_LANES[0]
        fullest = self.content.most_bars
        for groups in zip(*self.content.columns, strict=True) if self.view.figures else ():
            more = [
                math.ceil(max(style.width(t) for c in alike for t in (c.heading, c.widest)))
                + style.em
                for alike in zip(*groups, strict=True)
            ]
            if self.rect.right() - self.left - sum(widths) - sum(more) < least * style.em:
                break
            widths += more
            least = max(_LEAST_LANES[1], min(fullest * _ROOM_PER_BAR, 2 * _LEAST_LANES[1]))
        return widths

    def _row_height(self, room: float) -> float:
        em, each = self.style.em, room / self.content.row_count
        if each >= em * 0.9:
            return math.floor(min(each, em * 3.6))
        return each if self.view.all_rows else round(em * 1.35)


def margins(content: ChartContent, style: ChartStyle) -> int:
    """The height that a chart needs besides its rows."""
    return 3 * style.line + 7 + GUTTER + _strip_height(content, style)


def _strip_height(content: ChartContent, style: ChartStyle) -> int:
    return 2 * style.line + 4 if content.strip else 0
