"""The chart's time axis: where closed hours fold away, and its ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import SpanKind
from fjsp_desktop.model.identity import TimeMap
from fjsp_desktop.model.spans import within
from fjsp_desktop.results.axes import TARDINESS, Axis
from fjsp_desktop.results.figure_format import FigureFormat
from fjsp_desktop.results.wording import (
    CLOCK_STEPS,
    DAY,
    HOUR,
    MINUTE,
    TimeFormat,
    day_name,
    exact,
    round_step,
)
from fjsp_desktop.timing import Schedule

_SHORTEST_FOLD, _FOLD_WIDTH = 1.5 * HOUR, 20 * MINUTE
"""In seconds: a shorter break stays as it is, and a fold is as wide as this much open time."""
_WORK_IN_FOLD = 0.15
"""The share of its width that a closed time keeps while some machine works on through it."""
_COARSEST_HOURS = 3 * HOUR
"""With ticks further apart than this, a working day has too few to read, so days are named."""

_Times = TypeVar("_Times", float, NDArray[np.float64])


class Tick(NamedTuple):
    """A mark on the time axis. Ticks of one day, month or year share a `heading`.

    The label of one that `opens_day` names the day that follows it.
    """

    time: float
    label: str
    heading: str
    opens_day: bool = False


@dataclass(frozen=True, eq=False)
class TimeAxis:
    """Maps times to places on the axis, which are times less the closed hours folded before them.

    `folds` has a row of start and end for each fold. By each of the `edges`, `removed` is folded.
    """

    folds: NDArray[np.float64]
    edges: NDArray[np.float64]
    removed: NDArray[np.float64]

    @classmethod
    def linear(cls) -> Self:
        """An axis on which every hour is as wide as any other."""
        return cls(np.empty((0, 2)), np.zeros(1), np.zeros(1))

    @classmethod
    def folded(cls, schedules: Sequence[Schedule]) -> Self:
        """An axis, in the first schedule's time, that folds where most machines are closed."""
        seconds = schedules[0].shop.units.seconds
        maps = [TimeMap.between(schedule.shop, schedules[0].shop) for schedule in schedules]
        end = max(convert(each.makespan) for each, convert in zip(schedules, maps, strict=True))
        folds = closed_hours(schedules[0], end)
        folds = folds[folds[:, 1] - folds[:, 0] >= _SHORTEST_FOLD / seconds]
        if not len(folds):
            return cls.linear()
        parts = (each.segments.only(each.segments.is_busy) for each in schedules)
        spans = [m(np.column_stack([p.start, p.end])) for p, m in zip(parts, maps, strict=True)]
        worked = _covered(np.vstack(spans), 1)
        edges = np.unique(np.append(folds, worked))
        fold, work = (np.searchsorted(s.ravel(), edges[:-1], "right") for s in (folds, worked))
        least = (_FOLD_WIDTH / seconds / (folds[:, 1] - folds[:, 0]))[(fold - 1) // 2]
        kept = np.where(fold % 2, np.maximum(least, _WORK_IN_FOLD * (work % 2)), 1.0)
        return cls(folds, edges, np.append(0.0, np.cumsum(np.diff(edges) * (1 - kept))))

    def place(self, times: _Times) -> _Times:
        """Where a time, or each of an array, lies on the axis."""
        return times - np.interp(times, self.edges, self.removed) if len(self.folds) else times

    def time(self, places: _Times) -> _Times:
        """The time at a place, or at each of an array."""
        return places + np.interp(places, self._edge_places, self.removed)

    def ticks(self, words: TimeFormat, first: float, last: float, most: float) -> list[Tick]:
        """Round times between two places, about `most` of them at the most."""
        least, unit = (last - first) / max(most, 1.0), words.units.seconds
        step, lead = _tick_step(words, least, bool(len(self.folds))), _since_monday(words) / unit
        low, high = ((self.time(place) + lead) / step for place in (first, last))
        times = np.arange(math.ceil(low - 1e-9), math.floor(high + 1e-9) + 1) * step - lead
        if len(self.folds):
            times = self._outside_folds(times, least * 0.75)
        is_daily = words.in_days and round(step * unit) == DAY
        if is_daily and len(times) and self.place(times[0]) - first >= least * 0.75:
            opening = self.time(first)  # The day in which the axis begins is named too.
            times = np.append(self._outside_folds(np.array([opening]), 0.0), times)
        return [_tick(words, time, step) for time in times[self.place(times) <= last + least / 1e6]]

    def _outside_folds(self, times: NDArray[np.float64], gap: float) -> NDArray[np.float64]:
        """Ticks within a fold move to its end, and any that are then too close give way."""
        ends = self.folds.ravel()
        index = np.searchsorted(ends, times, "right")
        reopenings = np.unique(ends[index[index % 2 == 1]]).tolist()
        kept: dict[float, float] = {}
        for time in (*reopenings, *times[index % 2 == 0].tolist()):
            place = float(self.place(time))
            if all(abs(place - other) >= gap for other in kept.values()):
                kept[time] = place
        return np.array(sorted(kept))

    @cached_property
    def _edge_places(self) -> NDArray[np.float64]:
        return self.edges - self.removed


def figure_ticks(
    words: FigureFormat, axis: Axis, low: float, high: float, most: float
) -> dict[float, str]:
    """Labels at round values of an objective that is a time: dates, days or hours."""
    least, unit = (high - low) / max(most, 2.0), words.time.units.seconds
    if not least > 0:
        return {}
    if axis.name == "makespan" and words.time.start:
        ticks = TimeAxis.linear().ticks(words.time, low, high, max(most, 2))
        in_one_day = len({tick.heading for tick in ticks}) == 1
        return {
            t.time: t.label if t.opens_day or in_one_day else f"{t.heading[:3]} {t.label}"
            for t in ticks
        }
    whole = DAY if axis.name in ("makespan", TARDINESS) else HOUR
    if least * unit > whole / 2:
        step = round_step(max(least * unit / whole, 1)) * whole / unit
    else:
        step = next(seconds for seconds in CLOCK_STEPS if seconds >= least * unit) / unit
    counts = range(max(math.ceil(low / step), 0), math.floor(high / step) + 1)
    return {count * step: words.amount(axis, count * step) if count else "0" for count in counts}


def closed_hours(schedule: Schedule, end: float) -> NDArray[np.float64]:
    """The start and end of each stretch before `end` in which most machines are off shift."""
    used, closed = np.unique(schedule.machines).tolist(), schedule.shop.closed
    spans = [span for m in used if closed[m] for span in within(closed[m], 0.0, end)]
    if not any(span.kind == SpanKind.BREAK for span in spans):
        return np.empty((0, 2))
    return _covered(np.clip([(span.start, span.end) for span in spans], 0, end), len(used) // 2 + 1)


def _covered(spans: NDArray[np.float64], count: int) -> NDArray[np.float64]:
    """The sorted, disjoint stretches that at least `count` of the spans cover."""
    edges, index = np.unique(spans.ravel(), return_inverse=True)
    depth = np.cumsum(np.bincount(index, np.tile([1, -1], len(spans)), len(edges)))
    return edges[np.diff(depth >= count, prepend=False)].reshape(-1, 2)


def _tick_step(words: TimeFormat, least: float, is_folded: bool) -> float:
    unit = words.units.seconds
    seconds = least * unit
    if seconds > _COARSEST_HOURS and (is_folded or (words.in_days and not words.start)):
        seconds = max(seconds, DAY)
    elif words.start is None:
        return round_step(least)
    weeks = 7 * DAY * math.ceil(seconds / (7 * DAY))
    return next((step for step in CLOCK_STEPS if step >= seconds), weeks) / unit


def _since_monday(words: TimeFormat) -> float:
    """In seconds, so that weeks begin on Mondays and hours on the hour."""
    if (start := words.start) is None:
        return 0.0
    monday = datetime.combine(start.date() - timedelta(days=start.weekday()), datetime.min.time())
    return (start - monday).total_seconds()


def _tick(words: TimeFormat, time: float, step: float) -> Tick:
    seconds = step * words.units.seconds * (1 + 1e-9)
    if words.start is None:
        if words.in_days and seconds >= DAY:
            return Tick(time, f"Day {words.day_number(time)}", "", opens_day=True)
        decimals = max(1, -math.floor(math.log10(step)))
        return Tick(time, exact(time, decimals), f"Time ({words.units.time})")
    at = words.start + timedelta(seconds=round(time * words.units.seconds))
    if seconds >= 7 * DAY:
        return Tick(time, f"{at.day} {at:%b}", str(at.year), opens_day=True)
    if seconds >= DAY:
        return Tick(time, f"{at:%a} {at.day}", f"{at:%B} {at.year}", opens_day=True)
    label = f"{at:%H:%M}" if seconds >= MINUTE else f"{at:%H:%M:%S}"
    return Tick(time, label, f"{day_name(at)} {at.year}")
