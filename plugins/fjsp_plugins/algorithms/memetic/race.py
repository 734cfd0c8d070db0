"""The search for the least makespan: a few tabu searches that breed their best plans."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.local_search import seeds
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.local_search.retiming import Retimer, Timed
from fjsp_plugins.algorithms.memetic.shares import Shares
from fjsp_plugins.local_search.tabu import Walker
from fjsp_plugins.algorithms.memetic.tuning import T

LOG = []


@dataclass(frozen=True, eq=False)
class _Member:
    """`thrift` is how much its search minded machine time beside the makespan. It is inherited."""

    genes: sdk.Chromosome
    length: float
    thrift: float
    positions: np.ndarray


class _Racer:
    """One tabu search, which goes on over as many generations as it keeps improving."""

    def __init__(self, facts: Facts) -> None:
        self.walker, self.retime = Walker(facts.shop), Retimer(facts.shop, facts.whole)
        self.thrift, self.crossover = 1.0, ""
        self.running = False
        self.found: Timed | None = None


class Race:
    """Its members must differ, by less and less as the run goes on."""

    def __init__(self, search: sdk.Search, facts: Facts, starts: list[sdk.Chromosome]) -> None:
        self._search, self._facts, self._starts = search, facts, starts
        large = facts.operations > 1_000
        self._racers = [_Racer(facts) for _ in range(2 if large else T["racers"])]
        self._size = 2 if large else T["pop"]
        self._members: list[_Member] = []
        self._started, self._first_distance = 0, 0.0
        self._costs = facts.priced_times * facts.usual_time / facts.regret(facts.priced_times)
        self.shares = Shares(search.crossovers)

    def tasks(self, record: float, effort: float) -> list[Callable[[], list[Timed]]]:
        """This generation's work. Each task gives what is worth offering to the archive."""
        for racer in self._racers:
            if racer.running and racer.found:
                self._admit(racer, racer.found)
        for racer in self._racers:
            if not racer.running:
                self._restart(racer, record)
        work = int(self._facts.amount(48_000) * effort / len(self._racers))
        return [partial(self._advance, racer, work, record) for racer in self._racers]

    def _advance(self, racer: _Racer, work: int, record: float) -> list[Timed]:
        racer.walker.advance(work, self._search.halt)
        finished = racer.walker.idle_iterations > min(T["patience"], 40 * self._facts.operations)
        if not (finished or racer.walker.length < record - 1e-7):
            return []
        timed = racer.retime(racer.walker.best)
        racer.found = timed if finished else None
        return [timed]

    def _restart(self, racer: _Racer, record: float) -> None:
        rng, facts = self._search.rng, self._facts
        if self._started < self._size or len(self._members) < 2:
            racer.thrift, racer.crossover = float(0.03 * 20 ** rng.random()), ""
            genes = self._starts.pop(0) if self._starts else self._fresh()
        else:
            parents = [self._members[at] for at in rng.choice(len(self._members), 2, replace=False)]
            inherited = np.sqrt(parents[0].thrift * parents[1].thrift)
            racer.thrift = float(np.clip(inherited * rng.lognormal(0, T["sigma"]), 0.01, 1.5))
            racer.crossover = self.shares.draw(rng)
            pair = sdk.Chromosomes(*map(np.array, zip(*(p.genes for p in parents), strict=True)))
            child = self._search.cross(pair, [0, 1], racer.crossover)
            genes = sdk.Chromosome(child.sequences[0], child.machines[0])
            if rng.random() < T["jox"]:
                from fjsp_resources.templates.crossover import cross
                genes = cross(parents[0].genes, parents[1].genes, self._search.shop, rng, 0.5)[0]
        seed = int(rng.integers(2**62))
        racer.walker.start(genes, racer.thrift * self._costs, seed, record, False)
        racer.running, racer.found, self._started = True, None, self._started + 1

    def _fresh(self) -> sdk.Chromosome:
        rng, facts = self._search.rng, self._facts
        noise = rng.random(len(facts.times)) * facts.regret(facts.times) * 0.3
        machines = seeds.levelled(facts.shop, facts.times, noise, facts.bound, rng)
        spread = rng.random(len(facts.shop.releases)) * facts.bound * rng.random()
        genes = sdk.Chromosomes(seeds.most_work_first(facts.shop, machines, spread)[None], machines[None])
        tables = self._search.decode(genes)
        order = np.argsort(tables.starts[0] + tables.ends[0], kind="stable")
        return sdk.Chromosome(facts.shop.job_of[order], machines)

    def _admit(self, racer: _Racer, found: Timed) -> None:
        positions = np.argsort(found.genes.sequence, kind="stable")
        child = _Member(found.genes, racer.walker.length, racer.thrift, positions)
        pool = sorted([child, *self._members], key=lambda member: member.length)
        distances = self._distances(pool)
        if len(pool) <= self._size:
            self._members, self._first_distance = pool, float(distances.mean())
        else:
            least = T["div"] * self._first_distance * (1 - self._search.progress)
            del pool[_most_dispensable(distances, least)]
            self._members = pool
        LOG.append((self._search.progress, child.length, child.thrift, racer.crossover, distances.mean(), pool[0].length, int(racer.walker.walk["iteration"][0])))
        if racer.crossover:
            self.shares.record(racer.crossover, float(child in pool))
        racer.running = False

    def _distances(self, pool: list[_Member]) -> sdk.RealTable:
        """Each operation counts 1 on another machine, else up to 1 by how far it moved in order."""
        machines = np.array([member.genes.machines for member in pool])
        positions = np.array([member.positions for member in pool])
        moved = np.abs(positions[:, None] - positions) / (3 * len(self._facts.shop.standby_rates))
        apart: sdk.RealTable = np.maximum(np.minimum(moved, 1), machines[:, None] != machines)
        return apart.mean(axis=2)


def _most_dispensable(distances: sdk.RealTable, least: float) -> int:
    """Of members sorted best first: the one nearest to a better one if too near, else the worst."""
    nearest = np.where(np.tri(len(distances), k=-1, dtype=bool), distances, np.inf).min(axis=1)
    return int(nearest.argmin()) if nearest.min() <= least else len(distances) - 1
