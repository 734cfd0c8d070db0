"""HypE (Bader and Zitzler 2011)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Flags, FlagTable, Ints, IntTable, Out, Reals, RealTable
from fjsp_plugins.algorithms.generations import Rows, evolve, require_at_most, split_fronts

REFERENCE = 1.1
"""The far corner of the sampled box, where the worst value in the pool is 1."""
PARAMETERS = (
    sdk.Parameter(
        "samples", 10_000, "Monte Carlo samples for each estimate", minimum=100, maximum=50_000
    ),
)


class _Tally(NamedTuple):
    """`table[i, p]` counts the samples that p covers and that exactly i points cover."""

    covers: Out[FlagTable]
    depths: Out[Ints]
    table: Out[IntTable]
    worth: Out[Reals]


@sdk.inline
def _book(tally: _Tally, sample: int, step: int) -> None:
    if tally.depths[sample] < len(tally.table):
        row, covers = tally.table[tally.depths[sample]], tally.covers[sample]
        for point in range(len(row)):
            row[point] += step * covers[point]


@sdk.kernel
def _count(columns: RealTable, samples: RealTable, tally: _Tally) -> None:
    for sample in range(len(samples)):
        covers, depth = tally.covers[sample], 0
        for objective in range(len(columns)):
            value = samples[sample, objective]
            for point in range(len(covers)):
                covers[point] &= columns[objective, point] <= value
        for point in range(len(covers)):
            depth += covers[point]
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
def _estimate(tally: _Tally, k: int) -> None:
    _weigh(tally, len(tally.worth), k)


@sdk.kernel
def _remove(tally: _Tally, alive: Out[Flags], removals: int) -> None:
    for done in range(removals):
        _weigh(tally, len(alive) - done, removals - done)
        worst = -1
        for point in range(len(alive)):
            if alive[point] and (worst < 0 or tally.worth[point] < tally.worth[worst]):
                worst = point
        alive[worst] = False
        for sample in range(len(tally.depths)):
            # A sample that more points cover than are yet to go can never count again.
            if tally.depths[sample] <= removals - done and tally.covers[sample, worst]:
                _book(tally, sample, -1)
                tally.depths[sample] -= 1
                _book(tally, sample, 1)


def _sampled(points: RealTable, k: int, samples: int, rng: np.random.Generator) -> _Tally:
    count, low = len(points), points.min(axis=0)
    tally = _Tally(
        np.ones((samples, count), np.bool_),
        np.empty(samples, np.int32),
        np.zeros((k + 1, count), np.int32),
        np.empty(count),
    )
    _count(points.T.copy(), low + (REFERENCE - low) * rng.random((samples, len(low))), tally)
    return tally


def fitness(points: RealTable, k: int, samples: int, rng: np.random.Generator) -> Reals:
    """The volume that is expected to be lost with each scaled point when `k` points go."""
    tally = _sampled(points, k, samples, rng)
    _estimate(tally, k)
    volumes: Reals = tally.worth * np.prod(REFERENCE - points.min(axis=0)) / samples
    return volumes


def survivors(
    values: RealTable, count: int, samples: int, rng: np.random.Generator
) -> tuple[Rows, Reals]:
    """Whole fronts, then the last one less its worst points, and their costs for mating."""
    points = sdk.scaled(values)
    sure, last = split_fronts(sdk.pareto_ranks(values), count)
    last, alive = rng.permutation(last), np.ones(len(last), np.bool_)
    if removals := len(sure) + len(last) - count:
        _remove(_sampled(points[last], removals, samples, rng), alive, removals)
    rows = np.concatenate([sure, last[alive]])
    return rows, -fitness(sdk.scaled(values[rows]), count, samples, rng)


def hype(search: sdk.Search, samples: int) -> Iterator[sdk.Population]:
    """Fitness from sampled shares of the hypervolume (Bader and Zitzler 2011)."""
    require_at_most(search, "hype", 1_500)
    yield from evolve(search, lambda values, count: survivors(values, count, samples, search.rng))
