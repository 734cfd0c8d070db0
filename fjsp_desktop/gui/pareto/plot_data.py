"""What the plots draw."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import Units
from fjsp_desktop.results import Axis
from fjsp_desktop.results.axes import COST, MAKESPAN, MOVED, TARDINESS
from fjsp_desktop.results.dominance import non_dominated
from fjsp_desktop.results.figure_format import FigureFormat
from fjsp_desktop.results.recommendation import within
from fjsp_desktop.results.wording import TimeFormat, format_figure

NO_COLOUR = -1
_ENOUGH_FOR_QUARTILES = 8
_PLAIN = FigureFormat(TimeFormat(Units()))
_BY_IMPORTANCE = (TARDINESS, MOVED, COST, "carbon", "makespan", "total_load")


class Overlay(NamedTuple):
    """Another run's rows of a data. `style` picks its colour and symbol."""

    name: str
    rows: range
    style: int


@dataclass(frozen=True, eq=False)
class PlotData:
    """Points × objectives. The first `count` rows are the front; NaN is a missing figure.

    `words` tells the figures. `titles` label rows in the plot, and `describe` gives a row's
    tooltip. The front of a `live` data is still being searched for, and cannot be chosen from.
    """

    axes: tuple[Axis, ...]
    values: NDArray[np.float64]
    count: int
    describe: Callable[[int], str]
    words: FigureFormat = _PLAIN
    name: str = ""
    limits: Mapping[str, float] = field(default_factory=dict)
    titles: Mapping[int, str] = field(default_factory=dict)
    starred: tuple[int, ...] = ()
    overlays: tuple[Overlay, ...] = ()
    live: bool = False

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """Which rows keep the limits."""
        return within(self.axes, self.values, self.limits)

    def heading(self, column: int) -> list[str]:
        """An objective's label, and its unit unless its figures say that themselves."""
        axis = self.axes[column]
        unit = "" if self.words.is_time(axis) else axis.unit
        return [line for line in (self.words.label(axis), unit) if line]

    def text(self, column: int, value: float) -> str:
        """A figure under its heading."""
        axis = self.axes[column]
        if self.words.is_time(axis):
            return self.words.brief(axis, value, self.span(column)[1])
        return format_figure(value)

    def varies(self, column: int) -> bool:
        """Whether the front's schedules differ in an objective."""
        values = self.values[: self.count, column]
        return bool(len(values) and np.ptp(values) > 1e-9 * max(np.abs(values).max(), 1.0))

    def focus(self, columns: "PlotColumns") -> NDArray[np.float64]:
        """The points that a plot opens on.

        With due dates most schedules trade lateness for figures that are not plotted, and would
        squeeze the rest into a corner. Those, and any far outlier, are left out until the user
        zooms out or chooses one.
        """
        points = self.values[:, columns[:2]]
        if self.live or not self.count or all(axis.name != TARDINESS for axis in self.axes):
            return points
        is_far = _far_outliers(points[: self.count])
        picked = (*non_dominated(points[: self.count]), *self.titles)
        front = [*(row for row in picked if not is_far[row]), *self.starred] or list(picked)
        low, high = np.nanmin(points[front], axis=0), np.nanmax(points[front], axis=0)
        is_near = (points <= high + (high - low) / 2).all(axis=1)
        is_near[self.count :] = True
        return points[is_near] if (low < high).all() else points

    def usual_columns(self) -> "PlotColumns":
        """The two figures that matter most for the shop, of those in which the schedules differ.

        Where the first three objectives are all, the third gives the colour.
        """
        ranks = {name: rank for rank, name in enumerate(_BY_IMPORTANCE)}
        up, across, *rest = sorted(
            range(len(self.axes)),
            key=lambda c: (
                not (self.live or self._tells_apart(c)),
                ranks.get(self.axes[c].name, 9),
            ),
        )
        if {self.axes[up].name, self.axes[across].name} == {COST, "carbon"}:
            across = MAKESPAN if self.live or self.varies(MAKESPAN) else across  # They go together.
        if self.axes[up].name == "makespan":
            up, across = across, up
        is_plain = len(rest) == 1 and all(a.name not in (TARDINESS, COST) for a in self.axes)
        return PlotColumns(across, up, rest[0] if is_plain else NO_COLOUR)

    def _tells_apart(self, column: int) -> bool:
        """Lateness does not if every schedule that is put forward is on time."""
        picked = self.values[list(self.titles), column]
        is_settled = self.axes[column].name == TARDINESS and len(picked) > 1 and not picked.any()
        return self.varies(column) and not is_settled

    def span(self, column: int, *, front_only: bool = False) -> tuple[float, float]:
        """The least and the greatest value of an objective."""
        return span_of(self.values[: self.count if front_only else None, column])

    def step(self, row: int | None, column: int, steps: int) -> int | None:
        """The row some steps along an objective, among the front's rows within the limits."""
        if self.live or not self.count:
            return None
        rows = np.flatnonzero(self.allowed[: self.count])
        rows = rows if len(rows) else np.arange(self.count)
        pool = rows if row is None or row in rows else np.append(rows, row)
        order = pool[np.argsort(self.values[pool, column], kind="stable")].tolist()
        if row is not None:
            place = order.index(row)
            order = order[place + 1 :] if steps > 0 else order[:place]
        if not order:
            return None
        return int(order[min(steps, len(order)) - 1 if steps > 0 else max(steps, -len(order))])


def _far_outliers(points: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The points beyond Tukey's far fence, if there are enough to tell."""
    lower, upper = np.percentile(points, [25, 75], axis=0)
    is_far = (points > upper + 3 * (upper - lower)) & (upper > lower)
    return np.asarray(is_far.any(axis=1) & (len(points) >= _ENOUGH_FOR_QUARTILES))


def span_of(values: NDArray[np.float64]) -> tuple[float, float]:
    """The least and the greatest of some values, set apart if they are equal."""
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if high - low > 1e-9 * max(abs(high), 1.0):
        return low, high
    room = abs(high) * 0.05 or 1.0
    return (low if low == 0 else low - room), high + room


class MarkedRows(NamedTuple):
    """The rows of the chosen schedule and of the one that it is compared with, and a caption."""

    chosen: int | None = None
    rival: int | None = None
    remark: str = ""


class PlotColumns(NamedTuple):
    """The objectives along the two axes, and the one that gives the colour, if any."""

    x: int = 0
    y: int = 2
    colour: int = 1
