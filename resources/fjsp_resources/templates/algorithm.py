"""An algorithm. Edit it, then choose Plugins → Manage → Reload, and Check."""

from collections.abc import Iterator

import numpy as np

from fjsp_desktop import sdk


def evolve(search: sdk.Search) -> Iterator[sdk.Population]:
    """Random mating, and survival by Pareto rank alone."""
    population = search.initial()
    while True:  # The program ends the run, at its limit or on Stop.
        yield population
        mates = search.rng.integers(len(population), size=search.size)
        children = search.evaluate(search.mutate(search.cross(population, mates)))
        pool = children.join(population)
        order = np.argsort(sdk.pareto_ranks(pool.values), kind="stable")
        population = pool.take(order[: search.size])


@sdk.hookimpl
def fjsp_algorithms() -> list[sdk.Algorithm]:
    return [sdk.Algorithm("my-algorithm", evolve, population=100, generations=200)]
