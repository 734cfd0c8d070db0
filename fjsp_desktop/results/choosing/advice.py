"""Which schedules of a front to put forward, given the user's limits and priorities."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.shop import TOLERANCE, Schedule

if TYPE_CHECKING:
    from fjsp_desktop.results.front import Axis

MAKESPAN, TOTAL_LOAD, CARBON = range(3)
"""The columns of the objectives that every run has."""


class Picks(NamedTuple):
    """The rows of a front that head the results."""

    fastest: int
    balanced: int
    greenest: int

    def titles(self) -> dict[int, str]:
        """What each picked row is called. One row may be picked more than once."""
        found: dict[int, list[str]] = {}
        for title, row in zip(self._fields, self, strict=True):
            found.setdefault(row, []).append(title)
        return {row: ", ".join(titles).capitalize() for row, titles in found.items()}


def within(
    axes: Sequence["Axis"], values: NDArray[np.float64], limits: Mapping[str, float]
) -> NDArray[np.bool_]:
    """Which rows keep every limit. A figure that is missing (NaN) breaks none."""
    most = np.array([limits.get(axis.name, np.inf) for axis in axes])
    return np.asarray(~(values > most + TOLERANCE).any(axis=1))


def keeps_limits(schedule: Schedule, limits: Mapping[str, float]) -> bool:
    """Whether one schedule keeps every limit on the figures that it has."""
    figures = schedule.figures
    return all(figures.get(name, most) <= most + TOLERANCE for name, most in limits.items())


def pick(
    axes: Sequence["Axis"],
    values: NDArray[np.float64],
    limits: Mapping[str, float],
    importance: Mapping[str, float],
) -> Picks:
    """The picks among the rows within the limits, or among all rows if none is.

    The balanced one is nearest to the best of every objective, each scaled by its range over the
    whole front and weighed by its importance, which is 1 unless given. See also `_beaten`.
    """
    allowed = within(axes, values, limits)
    barred = ~allowed if allowed.any() else allowed
    above = values - values.min(axis=0)
    spread = above.max(axis=0)
    squares = np.square(above / np.where(spread > 0, spread, 1.0))
    weights = np.array([importance.get(axis.name, 1.0) for axis in axes])
    makespan, load, carbon = values.T[:3]
    fastest, greenest = (
        _first(barred, makespan, carbon, load),
        _first(barred, carbon, makespan, load),
    )
    beaten = _beaten(values, fastest, greenest, weights)
    balanced = _first(barred, beaten, (squares * weights).sum(axis=1), squares.sum(axis=1))
    return Picks(fastest, balanced, greenest)


def _beaten(
    values: NDArray[np.float64], fastest: int, greenest: int, weights: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """The rows later than the greenest or dirtier than the fastest, which only gain total load.

    They are no compromise between those two, unless load matters more than what they lose, the
    user has added objectives, or carbon tells no schedules apart.
    """
    if values.shape[1] > 3 or np.ptp(values[:, CARBON]) <= TOLERANCE:
        return np.zeros(len(values), dtype=np.bool_)
    most = np.array([values[greenest, MAKESPAN], np.inf, values[fastest, CARBON]])
    counts = weights >= weights[TOTAL_LOAD]
    return np.asarray(((values > most + TOLERANCE) & counts).any(axis=1))


def _first(*keys: NDArray[np.generic]) -> int:
    return int(np.lexsort(keys[::-1])[0])
