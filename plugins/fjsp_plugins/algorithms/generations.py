"""The generational loop that the classic algorithms share."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk

Rows = NDArray[np.intp]
Survival = Callable[[sdk.RealTable, int], tuple[Rows, sdk.Reals | None]]
"""Picks that many rows, each with a cost for mating tournaments, or none to mate at random."""


def evolve(search: sdk.Search, survive: Survival) -> Iterator[sdk.Population]:
    """Parents and as many children compete for the places of the next generation."""
    pool = search.initial()
    yield pool
    rows, costs = survive(pool.values, search.size)
    population = pool.take(rows)
    while True:
        if costs is None:
            mates = search.rng.permutation(search.size)
        else:
            mates = tournament(costs, search.rng)
        pool = population.join(search.evaluate(search.mutate(search.cross(population, mates))))
        rows, costs = survive(pool.values, search.size)
        population = pool.take(rows)
        yield population


def tournament(costs: sdk.Reals, rng: np.random.Generator) -> Rows:
    """As many winners of binary tournaments as there are individuals. Each enters two."""
    one, other = rng.permutation(len(costs)), rng.permutation(len(costs))
    winners: Rows = np.where(costs[one] <= costs[other], one, other)
    return winners


def split_fronts(ranks: sdk.Ints, count: int) -> tuple[Rows, Rows]:
    """The rows of the whole fronts before the one that fills `count` places, and that one's."""
    last = np.partition(ranks, count - 1)[count - 1]
    return np.flatnonzero(ranks < last), np.flatnonzero(ranks == last)


def require_at_most(search: sdk.Search, name: str, most: int) -> None:
    """For algorithms that compare every pair of individuals."""
    if search.size > most:
        raise sdk.InputError(f"{name} takes a population of at most {most:,}, not {search.size:,}")
