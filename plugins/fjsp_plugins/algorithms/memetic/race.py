"""The search for the least of one figure: a few local searches that breed their best plans."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.contests import MakespanRunner, Runner, TardinessRunner
from fjsp_plugins.algorithms.memetic.dispatching import Dispatcher, batch, in_order
from fjsp_plugins.algorithms.memetic.facts import Facts
from fjsp_plugins.algorithms.memetic.shares import Shares
from fjsp_plugins.local_search.retiming import Retimer, Timed

_LANES, _MEMBERS = 4, 10

Task = Callable[[], list[Timed]]


@dataclass(frozen=True, eq=False)
class _Member:
    """`thrift` is how much its search minded machine time beside the figure. It is inherited."""

    genes: sdk.Chromosome
    figure: float
    thrift: float
    positions: NDArray[np.intp]


@dataclass
class _Lane:
    runner: Runner
    retime: Retimer
    thrift: float = 0.0
    crossover: str = ""
    least: float = np.inf
    is_free: bool = True
    finisher: _Member | None = None


class Race:
    """Its members must differ, by less and less as the run goes on."""

    def __init__(self, search: sdk.Search, facts: Facts, objective: str, shares: Shares) -> None:
        self._search, self._facts, self._shares = search, facts, shares
        self._column, self._by_dues = search.objectives.index(objective), objective == "tardiness"
        runner = TardinessRunner if self._by_dues else MakespanRunner
        lanes, self._size = (2, 2) if facts.is_large else (_LANES, _MEMBERS)
        self._lanes = [_Lane(runner(facts), facts.retimer()) for _ in range(lanes)]
        self._members: list[_Member] = []
        self._started, self._first_distance = 0, 0.0
        self._costs = facts.priced_times * facts.usual_time / facts.regret(facts.priced_times)

    def is_won(self, archive: sdk.Population) -> bool:
        """Whether the archive holds a figure that nothing can beat."""
        bound = 0.0 if self._by_dues else self._facts.bound
        return bool(archive.values[:, self._column].min() <= bound + 1e-7)

    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """This generation's searches. Each gives what is worth offering to the archive."""
        for lane in self._lanes:
            if lane.finisher:
                self._admit(lane, lane.finisher)
        for lane in self._lanes:
            if lane.is_free:
                self._restart(lane, archive)
        record = float(archive.values[:, self._column].min())
        return [
            partial(self._advance, lane, work // len(self._lanes), record) for lane in self._lanes
        ]

    def _advance(self, lane: _Lane, work: int, record: float) -> list[Timed]:
        figure, is_over = lane.runner.advance(work, self._search.halt)
        if not (is_over or figure < record - 1e-7):
            return []
        timed = lane.retime(lane.runner.best())
        if is_over:
            positions = np.argsort(timed.genes.sequence, kind="stable")
            lane.finisher = _Member(timed.genes, figure, lane.thrift, positions)
        lane.least = min(lane.least, figure)
        return [timed]

    def _restart(self, lane: _Lane, archive: sdk.Population) -> None:
        rng, facts, figures = self._search.rng, self._facts, archive.values[:, self._column]
        lane.thrift, lane.crossover = float(0.03 * 20 ** rng.random()), ""
        if figures.min() < min(other.least for other in self._lanes) - 1e-7:
            row, lane.least = figures.argmin(), figures.min()  # The record was set elsewhere.
            genes = sdk.Chromosome(archive.sequences[row], archive.machines[row])
        elif self._started < self._size or len(self._members) < 2:
            noise = rng.random(len(facts.times)) * facts.regret(facts.times) * 0.3
            genes = Dispatcher(self._search, facts).random(noise, facts.bound, self._by_dues)
        else:
            one, other = (self._members[at] for at in rng.choice(len(self._members), 2, False))
            inherited = np.sqrt(one.thrift * other.thrift) * rng.lognormal(0, 0.4)
            lane.thrift, lane.crossover = min(max(inherited, 0.01), 1.5), self._shares.draw(rng)
            children = self._search.cross(batch([one.genes, other.genes]), [0, 1], lane.crossover)
            genes = in_order(self._search, self._search.mutate(children.take([0])))[0]
        lane.runner.start(genes, lane.thrift * self._costs, rng)
        lane.is_free, self._started = False, self._started + 1

    def _admit(self, lane: _Lane, child: _Member) -> None:
        pool = sorted([child, *self._members], key=lambda member: member.figure)
        distances = self._distances(pool)
        if len(pool) <= self._size:
            self._first_distance = float(distances.mean())
        else:
            least = 0.5 * self._first_distance * (1 - self._search.progress)
            del pool[_most_dispensable(distances, least)]
        if lane.crossover:
            self._shares.record(lane.crossover, float(child in pool))
        self._members, lane.is_free, lane.finisher = pool, True, None

    def _distances(self, pool: list[_Member]) -> sdk.RealTable:
        """Each operation counts 1 on another machine, else up to 1 by how far it moved in order."""
        machines = np.array([member.genes.machines for member in pool])
        positions = np.array([member.positions for member in pool])
        moved = np.abs(positions[:, None] - positions) / (3 * len(self._facts.shop.standby_rates))
        apart = np.maximum(np.minimum(moved, 1), machines[:, None] != machines)
        means: sdk.RealTable = apart.mean(axis=2)
        return means


def _most_dispensable(distances: sdk.RealTable, least: float) -> int:
    """Of members sorted best first: the one nearest to a better one if too near, else the worst."""
    nearest = np.where(np.tri(len(distances), k=-1, dtype=bool), distances, np.inf).min(axis=1)
    return int(nearest.argmin()) if nearest.min() <= least else len(distances) - 1
