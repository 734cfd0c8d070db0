"""HypE (Bader and Zitzler 2011)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Flags, Ints, IntTable, Out, Reals, RealTable
from fjsp_plugins.algorithms.generations import Rows, evolve, require_at_most, split_fronts
from fjsp_plugins.algorithms.repeats import Distinct, distinct

REFERENCE = 1.1
"""The far corner of the sampled box, where the worst value in the pool is 1."""
PARAMETERS = (
    sdk.Parameter(
        "samples", 10_000, "Monte Carlo samples for each estimate", minimum=100, maximum=50_000
    ),
)
_GRID = 2**31 - 1
"""Points and samples are compared as whole numbers, eight at a time."""
_BLOCK = 32
"""Rows are padded to a multiple of this, which spares each loop its slow remainder."""


class _Tally(NamedTuple):
    """`table[i, p]` counts the samples that the distinct point p covers, and i points in all.

    `misses` is negative for each point that does not cover the sample in hand.
    """

    columns: Out[IntTable]
    copies: Out[Ints]
    samples: Out[IntTable]
    misses: Out[Ints]
    depths: Out[Ints]
    table: Out[IntTable]
    worth: Out[Reals]


@sdk.inline
def _cover(tally: _Tally, sample: int) -> None:
    """Gathers the differences' sign bits. A comparison would compile to slow masked stores."""
    misses = tally.misses
    for point in range(len(misses)):
        misses[point] = 0
    for objective in range(len(tally.columns)):
        column, value = tally.columns[objective], tally.samples[sample, objective]
        for point in range(len(misses)):
            misses[point] |= value - column[point]


@sdk.inline
def _book(tally: _Tally, sample: int, step: int) -> None:
    if tally.depths[sample] < len(tally.table):
        row = tally.table[tally.depths[sample]]
        for point in range(len(row)):
            row[point] += step * (tally.misses[point] >= 0)


@sdk.kernel
def _count(tally: _Tally) -> None:
    for sample in range(len(tally.samples)):
        _cover(tally, sample)
        depth = np.int32(0)
        for point in range(len(tally.copies)):
            depth = np.int32(depth + tally.copies[point] * (tally.misses[point] >= 0))
        tally.depths[sample] = depth
        _book(tally, sample, 1)


@sdk.inline
def _weigh(tally: _Tally, n: int, k: int) -> None:
    for point in range(len(tally.worth)):
        tally.worth[point] = 0.0
    chance = 1.0
    for depth in range(1, k + 1):
        for point in range(len(tally.worth)):
            tally.worth[point] += chance / depth * tally.table[depth, point]
        chance *= (k - depth) / max(n - depth, 1)


@sdk.kernel
def _estimate(tally: _Tally, n: int, k: int) -> None:
    _weigh(tally, n, k)


@sdk.kernel
def _remove(tally: _Tally, of_row: Ints, alive: Out[Flags], removals: int) -> None:
    for done in range(removals):
        _weigh(tally, len(alive) - done, removals - done)
        leaving, least = 0, np.inf
        for row in range(len(alive)):
            if alive[row] and tally.worth[of_row[row]] < least:
                leaving, least = row, tally.worth[of_row[row]]
        alive[leaving], worst = False, of_row[leaving]
        for sample in range(len(tally.depths)):
            # A sample that more points cover than are yet to go can never count again.
            counts = tally.depths[sample] <= removals - done
            for objective in range(len(tally.columns)):
                counts &= tally.columns[objective, worst] <= tally.samples[sample, objective]
            if counts:
                _cover(tally, sample)
                _book(tally, sample, -1)
                tally.depths[sample] -= 1
                _book(tally, sample, 1)


def _sampled(pool: Distinct, k: int, samples: int, rng: np.random.Generator) -> _Tally:
    """Of the samples, it keeps those that from 1 to `k` points cover."""
    (count, objectives), low = pool.points.shape, pool.points.min(axis=0)
    width = count + -count % _BLOCK
    tally = _Tally(
        np.zeros((objectives, width), np.int32),
        np.zeros(width, np.int32),
        (rng.random((samples, objectives)) * _GRID).astype(np.int32),
        np.empty(width, np.int32),
        np.empty(samples, np.int32),
        np.zeros((k + 1, width), np.int32),
        np.empty(width),
    )
    tally.columns[:, :count] = np.ceil((pool.points - low) / (REFERENCE - low) * _GRID).T
    tally.copies[:count] = pool.copies
    _count(tally)
    useful = np.flatnonzero((tally.depths > 0) & (tally.depths <= k))
    return tally._replace(samples=tally.samples.take(useful, 0), depths=tally.depths[useful])


def fitness(points: RealTable, k: int, samples: int, rng: np.random.Generator) -> Reals:
    """The volume that is expected to be lost with each scaled point when `k` points go."""
    pool = distinct(points)
    tally = _sampled(pool, k, samples, rng)
    _estimate(tally, len(points), k)
    volumes: Reals = tally.worth[pool.of_row] * np.prod(REFERENCE - points.min(axis=0)) / samples
    return volumes


def survivors(
    values: RealTable, count: int, samples: int, rng: np.random.Generator
) -> tuple[Rows, Reals]:
    """Whole fronts, then the last one less its worst points, and their costs for mating."""
    points = sdk.scaled(values)
    sure, last = split_fronts(sdk.pareto_ranks(values), count)
    last, alive = rng.permutation(last), np.ones(len(last), np.bool_)
    if removals := len(sure) + len(last) - count:
        pool = distinct(points[last])
        _remove(_sampled(pool, removals, samples, rng), pool.of_row, alive, removals)
    rows = np.concatenate([sure, last[alive]])
    return rows, -fitness(sdk.scaled(values[rows]), count, samples, rng)


def hype(search: sdk.Search, samples: int) -> Iterator[sdk.Population]:
    """Fitness from sampled shares of the hypervolume (Bader and Zitzler 2011)."""
    require_at_most(search, "hype", 1_500)
    yield from evolve(search, lambda values, count: survivors(values, count, samples, search.rng))
