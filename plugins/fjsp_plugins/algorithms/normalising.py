"""NSGA-III's scale for each objective, from the ideal point and the extreme points."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Ints, Out, Reals, RealTable

_TINY = 1e-6


class Scale(NamedTuple):
    """`ideal` and `extremes` are remembered between generations. `system` is room to solve in."""

    ideal: Out[Reals]
    extremes: Out[RealTable]
    intercepts: Out[Reals]
    system: Out[RealTable]


def first_scale(objectives: int) -> Scale:
    """One that has seen no point yet."""
    ideal, extremes = np.full(objectives, np.inf), np.full((objectives, objectives), np.inf)
    return Scale(ideal, extremes, np.empty(objectives), np.empty((objectives, objectives + 1)))


@sdk.inline
def _achievement(point: Reals, ideal: Reals, axis: int) -> float:
    worst = 0.0
    for objective in range(len(ideal)):
        weight = 1.0 if objective == axis else 1 / _TINY
        worst = max(worst, (point[objective] - ideal[objective]) * weight)
    return worst


@sdk.inline
def _find_extremes(scale: Scale, values: RealTable, ranks: Ints) -> None:
    """A non-dominated point replaces the extreme point of an axis if it is nearer to that axis."""
    for axis in range(len(scale.ideal)):
        least = _achievement(scale.extremes[axis], scale.ideal, axis)
        for row in range(len(values)):
            if ranks[row] == 0 and _achievement(values[row], scale.ideal, axis) < least:
                least = _achievement(values[row], scale.ideal, axis)
                for objective in range(len(scale.ideal)):
                    scale.extremes[axis, objective] = values[row, objective]


@sdk.inline
def _eliminate(system: RealTable) -> bool:
    """Gauss–Jordan elimination with pivoting. False if the system is singular."""
    size = len(system)
    for column in range(size):
        pivot = column
        for row in range(column, size):
            pivot = row if abs(system[row, column]) > abs(system[pivot, column]) else pivot
        if abs(system[pivot, column]) < 1e-10:
            return False
        for at in range(size + 1):
            system[column, at], system[pivot, at] = system[pivot, at], system[column, at]
        for row in range(size):
            factor = system[row, column] / system[column, column] * (row != column)
            for at in range(size + 1):
                system[row, at] -= factor * system[column, at]
    return True


@sdk.inline
def _cut_axes(scale: Scale) -> bool:
    """Find where the plane through the extreme points cuts the axes. False if that is no use."""
    size = len(scale.ideal)
    for row in range(size):
        for column in range(size):
            scale.system[row, column] = scale.extremes[row, column] - scale.ideal[column]
        scale.system[row, size] = 1.0
    usable = _eliminate(scale.system)
    for axis in range(size * usable):
        scale.intercepts[axis] = scale.system[axis, axis] / scale.system[axis, size]
        usable &= _TINY < scale.intercepts[axis] < np.inf
    return usable


@sdk.inline
def rescale(scale: Scale, values: RealTable, ranks: Ints) -> None:
    """Take in a pool. Without a usable plane, the front's maxima serve, or else the pool's."""
    for row in range(len(values)):
        for axis in range(len(scale.ideal)):
            scale.ideal[axis] = min(scale.ideal[axis], values[row, axis])
    _find_extremes(scale, values, ranks)
    if _cut_axes(scale):
        return
    for axis in range(len(scale.ideal)):
        front = pool = 0.0
        for row in range(len(values)):
            pool = max(pool, values[row, axis] - scale.ideal[axis])
            front = max(front, (values[row, axis] - scale.ideal[axis]) * (ranks[row] == 0))
        scale.intercepts[axis] = front if front > _TINY else pool if pool > _TINY else 1.0
