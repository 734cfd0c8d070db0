"""NSGA-III (Deb and Jain 2014)."""

import itertools
import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Ints, Out, Reals, RealTable
from fjsp_plugins.algorithms.generations import Rows, evolve, split_fronts

_TINY = 1e-6


@cache
def directions(objectives: int, size: int) -> RealTable:
    """The largest Das–Dennis set that does not outnumber the population."""
    parts = 0
    while objectives > 1 and math.comb(parts + objectives, objectives - 1) <= size:
        parts += 1
    if parts == 0:
        return np.full((1, objectives), 1 / objectives)
    slots = parts + objectives - 1
    bars = np.array(list(itertools.combinations(range(slots), objectives - 1)))
    lines: RealTable = (np.diff(bars, axis=1, prepend=-1, append=slots) - 1) / parts
    return lines


@cache
def _unit_columns(objectives: int, size: int) -> RealTable:
    lines = directions(objectives, size)
    return np.ascontiguousarray((lines / np.linalg.norm(lines, axis=1, keepdims=True)).T)


@sdk.kernel
def _associate(
    points: RealTable, units: RealTable, along: Out[Reals], niches: Out[Ints], gaps: Out[Reals]
) -> None:
    for row in range(len(points)):
        squared = 0.0
        for line in range(len(along)):
            along[line] = 0.0
        for objective in range(len(units)):
            value = points[row, objective]
            squared += value * value
            for line in range(len(along)):
                along[line] += value * units[objective, line]
        nearest, longest = 0, along[0]
        for line in range(len(along)):
            if along[line] > longest:
                nearest, longest = line, along[line]
        niches[row], gaps[row] = nearest, np.sqrt(max(squared - longest * longest, 0.0))


def associate(points: RealTable, size: int) -> tuple[Ints, Reals]:
    """Each normalised point's nearest direction, and its distance from that line."""
    units = _unit_columns(points.shape[1], size)
    niches, gaps = np.empty(len(points), np.int32), np.empty(len(points))
    _associate(points, units, np.empty(units.shape[1]), niches, gaps)
    return niches, gaps


def intercepts(extremes: RealTable, first_front: RealTable, everyone: RealTable) -> Reals:
    """Where the plane through the extreme points cuts the axes. All are relative to the ideal."""
    try:
        slopes = np.linalg.solve(extremes, np.ones(len(extremes)))
        if slopes.min() > 1e-300 and slopes.max() < 1 / _TINY:
            return 1 / slopes
    except np.linalg.LinAlgError:
        pass
    front, worst = first_front.max(axis=0), everyone.max(axis=0)
    return np.where(front > _TINY, front, np.where(worst > _TINY, worst, 1.0))


@sdk.kernel
def _find_extremes(points: RealTable, ideal: Reals, extremes: Out[RealTable]) -> None:
    """Let points replace the extreme point of an axis if they are nearer to that axis."""
    for axis in range(len(ideal)):
        least = _achievement(extremes[axis], ideal, axis)
        for row in range(len(points)):
            value = _achievement(points[row], ideal, axis)
            if value < least:
                least = value
                for objective in range(len(ideal)):
                    extremes[axis, objective] = points[row, objective]


@sdk.inline
def _achievement(point: Reals, ideal: Reals, axis: int) -> float:
    worst = 0.0
    for objective in range(len(ideal)):
        weight = 1.0 if objective == axis else 1 / _TINY
        worst = max(worst, (point[objective] - ideal[objective]) * weight)
    return worst


@sdk.kernel
def _queue(
    niches: Ints, gaps: Reals, counts: Out[Ints], nearest: Out[Ints], turns: Out[Ints]
) -> None:
    """How full each candidate's niche is when its turn comes. An empty one takes its nearest."""
    for row in range(len(niches)):
        niche = niches[row]
        if counts[niche] == 0 and (nearest[niche] < 0 or gaps[row] < gaps[nearest[niche]]):
            nearest[niche] = row
    for row in range(len(niches)):
        niche = niches[row]
        if nearest[niche] == row:
            turns[row] = 0
        else:
            turns[row] = counts[niche] + (nearest[niche] >= 0)
            counts[niche] += 1


class Niching:
    """NSGA-III's survival. It remembers the ideal and the extreme points between generations."""

    def __init__(self, objectives: int, rng: np.random.Generator) -> None:
        self._rng = rng
        self._ideal = np.full(objectives, np.inf)
        self._extremes = np.full((objectives, objectives), np.inf)

    def select(self, values: RealTable, count: int) -> Rows:
        """Whole fronts, then members of the last one for the emptiest niches."""
        ranks = sdk.pareto_ranks(values)
        sure, last = split_fronts(ranks, count)
        rows = np.concatenate([sure, self._rng.permutation(last)])
        first_front = values[ranks == 0]
        self._ideal = ideal = np.minimum(self._ideal, first_front.min(axis=0))
        _find_extremes(first_front, ideal, self._extremes)
        if len(rows) == count:
            return rows
        reach = intercepts(self._extremes - ideal, first_front - ideal, values - ideal)
        niches, gaps = associate((values[rows] - ideal) / reach, count)
        counts = np.bincount(niches[: len(sure)], minlength=count).astype(np.int32)
        turns, nearest = np.empty(len(last), np.int32), np.full(count, -1, np.int32)
        _queue(niches[len(sure) :], gaps[len(sure) :], counts, nearest, turns)
        # Niches that are equally full take their turns in a random order.
        order = np.argsort(turns + self._rng.random(len(last)))
        return np.concatenate([sure, rows[len(sure) + order[: count - len(sure)]]])


def nsga3(search: sdk.Search) -> Iterator[sdk.Population]:
    """Pareto ranks, with reference directions to spread the front (Deb and Jain 2014)."""
    niching = Niching(len(search.objectives), search.rng)
    yield from evolve(search, lambda values, count: (niching.select(values, count), None))
