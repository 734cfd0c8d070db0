"""NSGA-II (Deb et al. 2002)."""

from collections.abc import Iterator

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.generations import Rows, evolve


def crowding(values: sdk.RealTable, ranks: sdk.Ints) -> sdk.Reals:
    """Each point's crowding distance within its own front. Boundary points are infinitely far."""
    distances, fronts = np.zeros(len(values)), np.sort(ranks)
    first = np.searchsorted(fronts, fronts)
    last = np.searchsorted(fronts, fronts, side="right") - 1
    boundary = (first == np.arange(len(fronts))) | (last == np.arange(len(fronts)))
    for column in values.T:
        order = np.lexsort((column, ranks))
        ordered, gaps = column[order], np.zeros(len(column))
        spread = ordered[last] - ordered[first]
        gaps[1:-1] = ordered[2:] - ordered[:-2]
        gaps[boundary] = np.inf
        distances[order] += np.divide(gaps, spread, out=np.zeros(len(gaps)), where=spread > 0)
    return np.where(np.bincount(ranks)[ranks] <= 2, np.inf, distances)


def least_crowded(
    values: sdk.RealTable, ranks: sdk.Ints, count: int, rng: np.random.Generator
) -> tuple[Rows, sdk.Reals]:
    """The best by rank, then by crowding distance, with costs that order them the same way."""
    costs = ranks + 0.5 / (1 + crowding(values, ranks))
    shuffled = rng.permutation(len(costs))
    rows = shuffled[np.argsort(costs[shuffled], kind="stable")[:count]]
    return rows, costs[rows]


def nsga2(search: sdk.Search) -> Iterator[sdk.Population]:
    """Pareto ranks, with crowding distance to spread the front (Deb et al. 2002)."""
    yield from evolve(
        search,
        lambda values, count: least_crowded(values, sdk.pareto_ranks(values), count, search.rng),
    )
