"""Whole schedules from dispatching rules, as feasible chromosomes in the order of their times."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.local_search import seeds


def batch(genes: Sequence[sdk.Chromosome]) -> sdk.Chromosomes:
    """Single chromosomes as rows."""
    return sdk.Chromosomes(
        np.array([g.sequence for g in genes]), np.array([g.machines for g in genes])
    )


def in_order(search: sdk.Search, genes: sdk.Chromosomes) -> list[sdk.Chromosome]:
    """The chromosomes as decoded, sorted so that queueing in sequence gives the same plans."""
    tables = search.decode(genes)
    orders = np.argsort(tables.starts + tables.ends, axis=1, kind="stable")
    return list(map(sdk.Chromosome, search.arrays.job_of[orders], tables.machines.copy()))


@dataclass(frozen=True)
class Dispatcher:
    """Chooses machines by one rule and then the order by another."""

    search: sdk.Search
    facts: Facts

    def first(self) -> list[sdk.Chromosome]:
        """Least time, least carbon, and level loads. The first has the least total load."""
        shop, rng = self.facts.shop, self.search.rng
        level = seeds.levelled(shop, self.facts.times, 0 * self.facts.times, self.facts.bound, rng)
        cheapest = [
            seeds.cheapest(shop.times, shop.emissions),
            seeds.cheapest(shop.emissions, shop.times),
        ]
        genes = [self._ordered(machines, 0 * shop.releases) for machines in (*cheapest, level)]
        genes += [self._ordered(level, -self._dues)] if self.facts.minds_dues else []
        return in_order(self.search, batch(genes))

    def random(self, costs: sdk.Reals, bound: float, by_dues: bool) -> sdk.Chromosome:
        """Cheap machines with loads near the bound, and a random lead for each job."""
        shop, rng = self.facts.shop, self.search.rng
        machines = seeds.levelled(shop, self.facts.times, costs, bound, rng)
        leads = rng.random(len(shop.releases)) * self.facts.bound * rng.random() ** 3
        return in_order(
            self.search, batch([self._ordered(machines, leads - by_dues * self._dues)])
        )[0]

    @property
    def _dues(self) -> sdk.Reals:
        dues = self.facts.shop.dues
        return dues.clip(max=2 * float(dues[np.isfinite(dues)].max(initial=self.facts.bound)))

    def _ordered(self, machines: sdk.Ints, leads: sdk.Reals) -> sdk.Chromosome:
        return sdk.Chromosome(seeds.most_work_first(self.facts.shop, machines, leads), machines)
