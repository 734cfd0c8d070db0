"""SPEA2 (Zitzler et al. 2001)."""

import math
from collections.abc import Iterator

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Flags, FlagTable, Ints, IntTable, Out, Reals, RealTable
from fjsp_plugins.algorithms.generations import Rows, distinct, evolve, require_at_most

_BLOCK = 24


@sdk.kernel
def _compare(
    points: RealTable, columns: RealTable, squares: Out[RealTable], no_worse: Out[FlagTable]
) -> None:
    """For each pair, the squared distance and whether the row is nowhere worse than the column."""
    for row in range(len(squares)):
        for other in range(squares.shape[1]):
            squares[row, other], no_worse[row, other] = 0.0, True
        for objective in range(len(columns)):
            own = points[row, objective]
            for other in range(squares.shape[1]):
                squares[row, other] += (columns[objective, other] - own) ** 2
                no_worse[row, other] &= own <= columns[objective, other]


@sdk.kernel
def _add_strengths(no_worse: FlagTable, squares: RealTable, copies: Ints, raw: Out[Reals]) -> None:
    for row in range(len(copies)):
        strength = 0
        for other in range(len(raw)):
            strength += no_worse[row, other] & (squares[row, other] > 0)
        strength *= copies[row]
        for other in range(len(raw)):
            raw[other] += strength * (no_worse[row, other] & (squares[row, other] > 0))


@sdk.inline
def _is_more_crowded(
    squares: RealTable, neighbours: IntTable, alive: Flags, heads: Ints, one: int, other: int
) -> bool:
    """Whether one's sorted distances to the living come lexicographically before the other's."""
    mine, theirs = heads[one], heads[other]
    while squares[one, other] > 0 and max(mine, theirs) < len(alive):
        near, far = neighbours[one, mine], neighbours[other, theirs]
        if not alive[near] or near == one:
            mine += 1
        elif not alive[far] or far == other:
            theirs += 1
        elif squares[one, near] != squares[other, far]:
            return bool(squares[one, near] < squares[other, far])
        else:
            mine, theirs = mine + 1, theirs + 1
    return False


@sdk.kernel
def _truncate(
    squares: RealTable, neighbours: IntTable, heads: Out[Ints], alive: Out[Flags], removals: int
) -> None:
    """`heads` marks each point's nearest living neighbour in its sorted row."""
    for _ in range(removals):
        worst = -1
        for point in range(len(alive)):
            if alive[point]:
                row = neighbours[point]
                while not alive[row[heads[point]]] or row[heads[point]] == point:
                    heads[point] += 1
                if worst < 0 or _is_more_crowded(squares, neighbours, alive, heads, point, worst):
                    worst = point
        alive[worst] = False


def fitness(values: RealTable) -> tuple[Reals, RealTable, Ints]:
    """Each point's fitness, below 1 if it is non-dominated.

    With it come the squared scaled distances from each distinct point, and each point's row there.
    """
    scaled, count = sdk.scaled(values), len(values)
    points, copies, of_row = distinct(scaled)
    squares, no_worse = np.empty((len(points), count)), np.empty((len(points), count), np.bool_)
    raw, k = np.zeros(count), min(math.isqrt(count), count - 1)
    _compare(points, scaled.T.copy(), squares, no_worse)
    _add_strengths(no_worse, squares, copies, raw)
    # A copy of the whole table would cost more than the partitioning.
    blocks = (squares[at : at + _BLOCK] for at in range(0, len(squares), _BLOCK))
    kth = np.concatenate([np.partition(block, k, axis=1)[:, k].copy() for block in blocks])
    densities = 1 / (np.sqrt(kth) + 2)
    return raw + densities[of_row], squares, of_row


def survivors(values: RealTable, count: int) -> tuple[Rows, Reals]:
    """The non-dominated points, filled up by fitness or thinned by distance, and their fitness."""
    costs, squares, of_row = fitness(values)
    rows = np.flatnonzero(costs < 1)
    if len(rows) <= count:
        rows = np.argsort(costs, kind="stable")[:count]
        return rows, costs[rows]
    used, again = np.unique(of_row[rows], return_inverse=True)
    squares, alive = squares[used].take(rows, axis=1), np.ones(len(rows), np.bool_)
    neighbours = np.argsort(squares, axis=1).astype(np.int32)[again]
    _truncate(squares[again], neighbours, np.zeros(len(rows), np.int32), alive, len(rows) - count)
    return rows[alive], costs[rows[alive]]


def spea2(search: sdk.Search) -> Iterator[sdk.Population]:
    """Fitness from the strength of a point's dominators and its density (Zitzler et al. 2001)."""
    require_at_most(search, "spea2", 1_500)
    yield from evolve(search, survivors)
