"""A chart's content, and its zoom, scroll position and highlight."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fjsp_desktop.app.chart.energy_strip import EnergyStrip
from fjsp_desktop.app.chart.row_statistics import StatisticColumn, columns
from fjsp_desktop.app.chart.schedule_scene import ScheduleScene
from fjsp_desktop.app.chart.time_axis import TimeAxis
from fjsp_desktop.model.identity import TimeMap

_DEEPEST_ZOOM = 1e5


@dataclass(frozen=True, eq=False)
class ChartContent:
    """One scene, or two on one time axis, which has the first one's start and unit."""

    scenes: tuple[ScheduleScene, ...]
    is_folded: bool = True
    prefers_price: bool = False

    def time_map(self, scene: ScheduleScene) -> TimeMap:
        """From a scene's times to those of the axis."""
        return TimeMap.between(scene.shop, self.scenes[0].shop)

    @cached_property
    def axis(self) -> TimeAxis:
        """What turns times into places."""
        schedules = [scene.schedule for scene in self.scenes]
        return TimeAxis.folded(schedules) if self.is_folded else TimeAxis.linear()

    @cached_property
    def strip(self) -> EnergyStrip | None:
        """The energy strip of the first scene, if its shop has a series."""
        return EnergyStrip.of(self.scenes[0].schedule, prefers_price=self.prefers_price)

    @cached_property
    def horizon(self) -> float:
        """The place at which the axis ends."""
        end = max(self.time_map(scene)(scene.schedule.makespan) for scene in self.scenes)
        return float(self.axis.place(end)) or 1.0

    @cached_property
    def typical_bar(self) -> float:
        """The mean length of an operation."""
        return float(np.mean(self.scenes[0].schedule.durations))

    @cached_property
    def row_count(self) -> int:
        """The rows of the scene that has most."""
        return max(len(scene.row_names) for scene in self.scenes)

    @cached_property
    def most_bars(self) -> int:
        """The bars in the first scene's fullest row."""
        return int(np.bincount(self.scenes[0].bars.rows).max())

    @cached_property
    def longest_names(self) -> list[str]:
        """The few names of rows, or their heading, that decide how wide their column is."""
        names = [name for scene in self.scenes for name in (*scene.row_names, scene.rows.value)]
        return sorted(names, key=len)[-8:]

    @cached_property
    def columns(self) -> list[list[list[StatisticColumn]]]:
        """For each scene, those groups of figures that all the scenes have."""
        groups = [
            alike
            for alike in zip(*map(columns, self.scenes), strict=True)
            if all(alike) and len({group[0].title for group in alike}) == 1
        ]
        return [[alike[place] for alike in groups] for place in range(len(self.scenes))]

    @cached_property
    def largest_carbon(self) -> float:
        """What a full bar in a carbon column stands for."""
        every = (column for groups in self.columns for group in groups for column in group)
        values = (c.values for c in every if c.is_carbon and c.values is not None)
        return max((float(v.max()) for v in values), default=0.0) or 1.0


@dataclass(frozen=True)
class ViewState:
    """`window` is the stretch of the axis in sight, or `None` for all. `scroll` is in pixels.

    The lit `job`, the `operation` picked in it and the marked `machine` go by name, so they outlive
    a change of schedule.
    """

    window: tuple[float, float] | None = None
    scroll: float = 0.0
    all_rows: bool = False
    figures: bool = True
    critical: bool = False
    job: str | None = None
    operation: str | None = None
    machine: str | None = None

    def places(self, horizon: float) -> tuple[float, float]:
        """The first and the last place in sight."""
        return self.window or (0.0, horizon)

    def showing(self, start: float, length: float, horizon: float) -> Self:
        """With that stretch in sight, or the nearest one that lies within the plan."""
        if length >= horizon * (1 - 1e-9):
            return replace(self, window=None)
        length = max(length, horizon / _DEEPEST_ZOOM)
        start = min(max(start, 0.0), horizon - length)
        return replace(self, window=(start, start + length))

    def showing_times(self, start: float, end: float, content: ChartContent) -> Self:
        """With the stretch between two times in sight."""
        first, last = (float(content.axis.place(time)) for time in (start, end))
        first, last = max(first, 0.0), min(last, content.horizon)
        return self.showing(first, last - first, content.horizon) if first < last else self

    def carried_over(self, old: ChartContent, new: ChartContent) -> Self:
        """With the same hours in sight on another axis."""
        if self.window is None:
            return self
        first, last = (float(new.axis.place(old.axis.time(place))) for place in self.window)
        return self.showing(first, last - first, new.horizon)

    def zoomed(self, factor: float, around: float, horizon: float) -> Self:
        """Magnified, with the place `around` staying where it is."""
        start, end = self.places(horizon)
        length = max((end - start) / factor, horizon / _DEEPEST_ZOOM)
        return self.showing(around - (around - start) * length / (end - start), length, horizon)

    def panned(self, distance: float, horizon: float) -> Self:
        """Moved along the axis."""
        start, end = self.places(horizon)
        return self.showing(start + distance, end - start, horizon)
