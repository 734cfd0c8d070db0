"""The default solver: tabu search and annealing inside a co-evolution. See docs/method.md."""

from collections.abc import Iterator, Sequence

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.local_search import seeds
from fjsp_plugins.local_search.archive import merged
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.algorithms.memetic.race import Race
from fjsp_plugins.local_search.retiming import Retimer, Timed
from fjsp_plugins.algorithms.memetic.steering import Steering
from fjsp_plugins.algorithms.memetic.tuning import T


def memetic(search: sdk.Search) -> Iterator[sdk.Population]:
    """Tabu search, annealing and crossovers together. It finds the best schedules by far."""
    facts, rng, shop = Facts(search.arrays), search.rng, search.arrays
    retime = Retimer(shop, facts.whole)
    none = np.zeros(len(facts.times))
    machines = [seeds.cheapest(shop.times, shop.emissions), seeds.cheapest(shop.emissions, shop.times)]
    machines += [seeds.levelled(shop, facts.times, none, facts.bound, rng)]
    first = sdk.Chromosomes(np.array([seeds.most_work_first(shop, m, np.zeros(len(shop.releases))) for m in machines]), np.array(machines))
    tables = search.decode(first)
    orders = np.argsort(tables.starts + tables.ends, axis=1, kind="stable")
    genes = [sdk.Chromosome(shop.job_of[o], m) for o, m in zip(orders, machines, strict=True)]
    archive = _scored(search, [retime(g) for g in genes])
    archive = merged(archive.take([]), archive, search.size)
    yield archive
    race, steering = Race(search, facts, [genes[2]]), Steering(search, facts)
    while True:
        record = archive.values[:, 0].min()
        racing = record > facts.bound + 1e-7 and T["race"] > 0
        tasks = race.tasks(record, T["race"]) if racing else []
        tasks += steering.tasks(archive, T["steer"]) if T["steer"] else []
        found = [timed for part in search.map(lambda task: task(), tasks) for timed in part]
        if found:
            archive = merged(archive, _scored(search, found), search.size)
        search.report_shares(race.shares.current)
        yield archive


def _scored(search: sdk.Search, found: Sequence[Timed]) -> sdk.Population:
    rows = [timed.genes for timed in found for _ in timed.starts]
    genes = sdk.Chromosomes(*(np.array(part) for part in zip(*rows, strict=True)))
    return search.evaluate(genes, np.vstack([timed.starts for timed in found]))
