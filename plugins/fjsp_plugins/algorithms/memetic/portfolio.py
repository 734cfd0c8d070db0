"""The local searches of a run, and how each generation's work is divided among them."""

from functools import cached_property
from typing import Protocol

import numpy as np

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.adaptive_shares import AdaptiveShares
from fjsp_plugins.algorithms.memetic.archive import Archive, Task, margins
from fjsp_plugins.algorithms.memetic.calm_search import BudgetedAnnealing, CalmSearch
from fjsp_plugins.algorithms.memetic.construction import evaluate_timed
from fjsp_plugins.algorithms.memetic.due_date_search import COOLED_FOR_ENERGY, DueDateSearch
from fjsp_plugins.algorithms.memetic.energy_search import EnergySearch
from fjsp_plugins.algorithms.memetic.front_search import FrontSearch
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.algorithms.memetic.job_clustering import JobClustering
from fjsp_plugins.algorithms.memetic.job_crossover import JobCrossoverSearch
from fjsp_plugins.algorithms.memetic.makespan_search import MakespanSearch
from fjsp_plugins.algorithms.memetic.trade_offs import TradeOffSearch

_WORK_PER_OPERATION = 120_000
_JOB_CROSSOVER_UP_TO = 400
"""With more operations, one long annealing for tardiness always beats many short ones."""


class _Part(Protocol):
    def tasks(self, archive: sdk.Population, work: int) -> list[Task]:
        """This generation's searches. Each gives what is worth offering to the archive."""


class Portfolio:
    """The threads have no say in the division, so that their number changes no result."""

    def __init__(
        self,
        search: sdk.Search,
        stats: InstanceStats,
        shares: AdaptiveShares,
        earlier: sdk.Population | None,
    ) -> None:
        self._search, self._stats, self._shares = search, stats, shares
        self._due_dates = DueDateSearch(search, stats) if stats.has_due_dates else None
        is_small = stats.operations <= _JOB_CROSSOVER_UP_TO and not stats.is_replan
        self._job_crossover = (
            JobCrossoverSearch(search, stats) if is_small and stats.has_due_dates else None
        )
        self._calm = CalmSearch(search, stats) if stats.is_replan else None
        is_budgeted = stats.is_replan and stats.has_due_dates
        self._budgeted = BudgetedAnnealing(search, stats) if is_budgeted else None
        self._energy = EnergySearch(search, stats, earlier) if stats.timing_matters else None

    # A large order book's first second goes to its due dates, so these are set up once needed.
    @cached_property
    def _makespan(self) -> MakespanSearch:
        return MakespanSearch(self._search, self._stats, self._shares)

    @cached_property
    def _front(self) -> FrontSearch:
        return FrontSearch(self._search, self._stats, self._shares)

    @cached_property
    def _clustering(self) -> JobClustering:
        return JobClustering(self._search, self._stats)

    @cached_property
    def _trade_offs(self) -> TradeOffSearch:
        return TradeOffSearch(self._search, self._stats)

    def step(self, archive: Archive) -> None:
        """One generation."""
        search, members, weights = self._search, archive.members, self._weights(archive.members)
        unit = self._stats.work_budget(_WORK_PER_OPERATION) / sum(weights.values())
        tasks = {part: part.tasks(members, int(unit * w)) for part, w in weights.items() if w}
        owners = [part for part, own in tasks.items() for _ in own]
        found = search.map(lambda task: task(), [task for own in tasks.values() for task in own])
        sources = [at for at, result in enumerate(found) for timed in result for _ in timed.starts]
        gains = np.zeros(len(found))
        if sources:
            newcomers = evaluate_timed(search, self._stats, [t for result in found for t in result])
            np.maximum.at(gains, sources, margins(newcomers.values, members.values))
            archive.add(newcomers)
        for front in (part for part in tasks if isinstance(part, FrontSearch)):
            front.learn([gain for gain, part in zip(gains, owners, strict=True) if part is front])

    def _weights(self, members: sdk.Population) -> dict[_Part, float]:
        """Each search's part of the work. Those with the longest tasks come first."""
        due_dates = self._due_dates
        if due_dates and self._energy and self._search.progress > COOLED_FOR_ENERGY:
            return {self._energy: 1}
        if due_dates and due_dates.is_done(members):
            due_dates = None
        if due_dates and due_dates.wants_all_work and not (self._job_crossover or self._calm):
            return {due_dates: 1}
        makespan = float(not self._makespan.is_done(members))
        if not (self._stats.has_due_dates or self._calm):
            return self._weights_without_due_dates(makespan)
        if due_dates is None:
            return self._with_energy(self._side_weights(makespan) | {self._makespan: 3 * makespan})
        return self._weights_while_late(due_dates, self._with_energy(self._side_weights(makespan)))

    def _weights_without_due_dates(self, makespan: float) -> dict[_Part, float]:
        """`makespan` is 1 until the makespan has met its bound, and then 0."""
        weights = self._with_energy({self._front: 4, self._makespan: 6 * makespan})
        return {self._clustering: 4.0 * (not self._clustering.is_done), **weights}

    def _side_weights(self, makespan: float) -> dict[_Part, float]:
        """Those of the searches that spread the front beside its least tardy end."""
        weights: dict[_Part, float] = {
            self._trade_offs: 2,
            self._front: 1,
            self._makespan: makespan,
        }
        return {self._calm: 7, **_halved(weights)} if self._calm else weights

    def _weights_while_late(
        self, due_dates: DueDateSearch, side: dict[_Part, float]
    ) -> dict[_Part, float]:
        """A long annealing is one task, so it gets about as much as a thread does otherwise."""
        if self._budgeted:
            return {due_dates: 11, self._budgeted: 11, **side}
        if self._job_crossover:
            return {due_dates: 5, **side, self._job_crossover: 9}
        return {due_dates: 4, **side}

    def _with_energy(self, weights: dict[_Part, float]) -> dict[_Part, float]:
        """Where timing matters, the search for it takes half of what these would get."""
        if self._energy is None:
            return weights
        return {self._energy: sum(weights.values()) / 2, **_halved(weights)}


def _halved(weights: dict[_Part, float]) -> dict[_Part, float]:
    return {part: weight / 2 for part, weight in weights.items()}
