"""How much of a stretch of time a machine is open for."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsp_desktop.model import Shop
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.arrays import arrays_of


class OpenTime:
    """A clock for each machine that stands still while the machine is closed."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self._closed: dict[int, NDArray[np.float64]] = {}

    def before(self, machine: int, times: ArrayLike) -> NDArray[np.float64]:
        """For each time within the plan, how long the machine has been open by then."""
        if machine not in self._closed:
            self._closed[machine] = _closed_spans(
                self._schedule.shop, machine, self._schedule.makespan
            )
        return np.asarray(np.subtract(times, covered_before(self._closed[machine], times)))

    def between(self, machine: int, start: float, end: float) -> float:
        """The machine's open time from `start` to `end`."""
        return float(np.diff(self.before(machine, (start, end)))[0]) if start < end else 0.0


def _closed_spans(shop: Shop, machine: int, end: float) -> NDArray[np.float64]:
    """A row of start and end for each stretch from 0 to `end` in which a machine is closed."""
    calendars = arrays_of(shop).calendars
    own = slice(*calendars.offsets[machine : machine + 2])
    starts, ends = calendars.starts[own], calendars.ends[own]
    return np.column_stack([starts, ends])[(starts < end) & (ends > 0)].clip(0.0, end)


def covered_before(spans: NDArray[np.float64], times: ArrayLike) -> NDArray[np.float64]:
    """How much of some sorted, disjoint spans (rows of start and end) lies before each time."""
    at = np.asarray(times, dtype=np.float64)
    if not len(spans):
        return np.zeros_like(at)
    totals = np.append(0.0, np.cumsum(spans[:, 1] - spans[:, 0]))
    return np.asarray(np.interp(at, spans.ravel(), np.repeat(totals, 2)[1:-1]))
