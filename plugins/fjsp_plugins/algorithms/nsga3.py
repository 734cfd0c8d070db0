"""NSGA-III (Deb and Jain 2014)."""

import itertools
import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Ints, IntTable, Out, Reals, RealTable
from fjsp_plugins.algorithms.generations import Rows, evolve
from fjsp_plugins.algorithms.normalising import Scale, first_scale, rescale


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
def unit_columns(objectives: int, size: int) -> RealTable:
    """The directions at length 1, one to a column."""
    lines = directions(objectives, size)
    return np.ascontiguousarray((lines / np.linalg.norm(lines, axis=1, keepdims=True)).T)


@sdk.inline
def associate(point: Reals, scale: Scale, units: RealTable, along: Reals) -> tuple[int, float]:
    """The direction nearest to a point once it is normalised, and its squared distance from it."""
    squared = 0.0
    for line in range(units.shape[1]):
        along[line] = 0.0
    for objective in range(len(units)):
        value = (point[objective] - scale.ideal[objective]) / scale.intercepts[objective]
        squared += value * value
        for line in range(units.shape[1]):
            along[line] += value * units[objective, line]
    nearest, longest = 0, along[0]
    for line in range(units.shape[1]):
        if along[line] > longest:
            nearest, longest = line, along[line]
    return nearest, squared - longest * longest


@sdk.kernel
def _take_turns(
    values: RealTable,
    ranks: Ints,
    last: int,
    scale: Scale,
    units: RealTable,
    order: Ints,
    tallies: Out[IntTable],
    room: Out[RealTable],
    turns: Out[Reals],
) -> None:
    """Add to each turn of the last front how full its niche is by then, taking rows in `order`.

    An empty niche takes its nearest point first. Earlier fronts go before, and later ones after.
    """
    niches, counts, nearest, gaps = tallies[0], tallies[1], tallies[2], room[0]
    rescale(scale, values, ranks)
    for row in range(len(values)):
        counts[row], nearest[row] = 0, -1
    for row in order:
        if ranks[row] <= last:
            niches[row], gaps[row] = associate(values[row], scale, units, room[1])
            niche, rival = niches[row], nearest[niches[row]]
            counts[niche] += ranks[row] < last
            if ranks[row] == last and (rival < 0 or gaps[row] < gaps[rival]):
                nearest[niche] = row
    for niche in range(units.shape[1]):
        if counts[niche] > 0:
            nearest[niche] = -1
    for row in order:
        if ranks[row] != last:
            turns[row] = -1.0 if ranks[row] < last else np.inf
        elif nearest[niches[row]] != row:
            turns[row] += counts[niches[row]] + (nearest[niches[row]] >= 0)
            counts[niches[row]] += 1


class Niching:
    """NSGA-III's survival. It remembers the ideal and the extreme points between generations."""

    def __init__(self, objectives: int, rng: np.random.Generator) -> None:
        self._rng, self._scale = rng, first_scale(objectives)

    def select(self, values: RealTable, count: int) -> Rows:
        """Whole fronts, then members of the last one for the emptiest niches."""
        ranks, size = sdk.pareto_ranks(values), len(values)
        last = int(np.bincount(ranks).cumsum().searchsorted(count))
        # A random fraction makes niches that are equally full take their turns in a random order.
        draws, turns = self._rng.random((2, size))
        order, units = draws.argsort().astype(np.int32), unit_columns(values.shape[1], count)
        room = np.empty((3, size), np.int32), np.empty((2, size))
        _take_turns(values, ranks, last, self._scale, units, order, *room, turns)
        rows: Rows = turns.argsort(kind="stable")[:count]
        return rows


def nsga3(search: sdk.Search) -> Iterator[sdk.Population]:
    """Pareto ranks, with reference directions to spread the front (Deb and Jain 2014)."""
    niching = Niching(len(search.objectives), search.rng)
    yield from evolve(search, lambda values, count: (niching.select(values, count), None))
