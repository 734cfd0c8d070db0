"""The host's side of `sdk.Search`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fjsp_desktop import sdk
from fjsp_desktop.model import TOLERANCE
from fjsp_desktop.model.shop import read_only
from fjsp_desktop.plugin_host import plugin_validation
from fjsp_desktop.plugin_host.binding import RunComponents
from fjsp_desktop.plugin_host.error_messages import Interrupted
from fjsp_desktop.results import Front
from fjsp_desktop.solver.dispatching import as_population, place_by_rule
from fjsp_desktop.solver.evaluator import NO_HALT, Evaluator
from fjsp_desktop.solver.stopping import Budget
from fjsp_desktop.solver.variation import Variation
from fjsp_desktop.timing.schedule import CORE_OBJECTIVES

_GENES_AT_ONCE = 300_000
_GRACE_SECONDS = 0.1
_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")


class RunSearch:
    """See `sdk.Search`. Whatever an outside algorithm passes in is checked first."""

    def __init__(
        self,
        components: RunComponents,
        evaluator: Evaluator,
        budget: Budget,
        start_from: Front | None,
        first: sdk.Population | None = None,
    ) -> None:
        self.shop, self.arrays = evaluator.shop, evaluator.arrays
        self.rng = np.random.default_rng(components.settings.seed)
        self.size = components.settings.population or components.algorithm.component.population
        self.crossovers = components.settings.crossovers
        self.objectives = tuple(objective.entry.name for objective in components.objectives)
        self.rules, self.limits = components.settings.rules, components.settings.limits
        self.halt = read_only(budget.halt)
        self.evaluations = 0
        self.best_so_far: sdk.Population | None = None
        self.shares: Mapping[str, float] = {}
        self._components, self._evaluator, self._budget = components, evaluator, budget
        self._start_from, self._first = start_from, first
        self._trusted = components.algorithm.entry.built_in
        self._variation = Variation(self.shop, self.arrays, self.rng, self._checkpoint)

    @property
    def progress(self) -> float:
        return self._budget.planned_share

    def initial(self) -> sdk.Population:
        if self._first is not None:
            first = self._first.take(np.arange(self.size) % len(self._first))
            return self.evaluate(first, first.starts)
        earlier = self.earlier()
        if earlier is None:
            return self._random(self.size)
        rows = np.linspace(0, len(earlier) - 1, min(len(earlier), self.size)).round()
        self.best_so_far = kept = earlier.take(rows)
        return kept.join(self._random(self.size - len(kept))) if len(kept) < self.size else kept

    def _random(self, count: int) -> sdk.Population:
        """In growing parts, so that a run which ends before they are all scored keeps some."""
        parts, most = list[sdk.Population](), max(1, _GENES_AT_ONCE // len(self.shop.job_of))
        while count:
            part = min(count, most, 4 * 4 ** min(len(parts), 9))
            parts.append(self.evaluate(self._variation.random(part)))
            count, pool = (
                count - part,
                parts[-1].join(*([self.best_so_far] if self.best_so_far else [])),
            )
            self.best_so_far = pool.take(sdk.non_dominated(pool.values))
        return parts[0].join(*parts[1:])

    def earlier(self) -> sdk.Population | None:
        if self._first is not None:
            best = self._first.take(sdk.non_dominated(self._first.values))
            return self.evaluate(best, best.starts)
        front, genes = self._start_from, self._evaluator.earlier
        if front is None or genes is None:
            return None
        starts = np.array([s.starts for s in front]) if front.shop == self.shop else None
        return self.evaluate(genes, starts)

    def dispatch(self, rule: str) -> sdk.Population:
        placed = place_by_rule(self.arrays, self._components.rules[rule], self._checkpoint)
        return self.evaluate(*as_population(self.shop, placed))

    def cross(
        self, parents: sdk.Chromosomes, mates: ArrayLike, crossover: str | None = None
    ) -> sdk.Chromosomes:
        self._checkpoint()
        operator = self._components.crossovers[crossover or self.crossovers[0]]
        rows = np.asarray(mates, dtype=np.intp).ravel()
        probability = self._components.settings.crossover_probability
        return self._variation.cross(operator, self._valid(parents), rows, probability)

    def mutate(self, children: sdk.Chromosomes) -> sdk.Chromosomes:
        self._checkpoint()
        probability = self._components.settings.mutation_probability
        return self._variation.mutate(self._components.mutation, self._valid(children), probability)

    def decode(self, chromosomes: sdk.Chromosomes) -> sdk.Timetables:
        return self._timed(self._valid(chromosomes), None)[1]

    def evaluate(
        self, chromosomes: sdk.Chromosomes, starts: sdk.RealTable | None = None
    ) -> sdk.Population:
        genes = self._valid(chromosomes)
        if starts is not None and not self._trusted:
            starts = self._feasible(genes, starts)
        genes, tables = self._timed(genes, starts)
        values = self._evaluator.values(tables, self._checkpoint)
        self.evaluations += len(genes)
        timed = None if starts is None else tables.starts
        return sdk.Population(genes.sequences, genes.machines, values, timed)

    def map(self, function: Callable[[_Item], _Answer], items: Sequence[_Item]) -> list[_Answer]:
        def unless_halted(item: _Item) -> _Answer:
            self._checkpoint()
            return function(item)

        return self._evaluator.pool.map(unless_halted, items)

    def report_shares(self, shares: Mapping[str, float]) -> None:
        total = sum(plugin_validation.number(share) for share in shares.values()) or 1.0
        self.shares = {str(name): float(share / total) for name, share in shares.items()}

    def accept(self, given: object) -> sdk.Population:
        """What the algorithm yielded; from an outside one, a checked copy of its best rows."""
        reject = self._components.algorithm.reject
        if not isinstance(given, sdk.Population):
            return reject(f"yielded a value of type {type(given).__name__}, not an sdk.Population")
        if self._trusted:
            return given
        genes = self._valid(given)
        if not len(genes):
            reject("yielded an empty population")
        try:
            shape = (len(genes), len(self._components.objectives))
            values = plugin_validation.numbers(given.values, "objective values", shape)
        except plugin_validation.InvalidOutputError as error:
            reject(f"gave {error}")
        starts = None if given.starts is None else self._feasible(genes, given.starts)
        best = sdk.Population(genes.sequences, genes.machines, values, starts)
        best = best.take(sdk.non_dominated(values))
        _, tables = self._evaluator.timed(best, best.starts)
        true = self._evaluator.values(tables, self._checkpoint)
        if not np.allclose(best.values[:, :3], true[:, :3], rtol=0, atol=TOLERANCE / 10):
            reject("gave objective values that do not belong to its chromosomes")
        return replace(best, values=true)

    def _checkpoint(self) -> None:
        """Stop here if asked. The first population gets a moment longer."""
        if self.halt[0] and (self._budget.generation or self._budget.seconds > _GRACE_SECONDS):
            raise Interrupted

    def _timed(
        self, genes: sdk.Chromosomes, starts: sdk.RealTable | None
    ) -> tuple[sdk.Chromosomes, sdk.Timetables]:
        halt = self.halt if self._budget.generation or self.best_so_far else NO_HALT
        timed = self._evaluator.timed(genes, starts, halt)
        if halt[0]:
            raise Interrupted
        return timed

    def _valid(self, given: sdk.Chromosomes) -> sdk.Chromosomes:
        try:
            return given if self._trusted else plugin_validation.chromosomes(given, self.shop)
        except plugin_validation.InvalidOutputError as error:
            self._components.algorithm.reject(f"gave {error}")

    def _feasible(self, genes: sdk.Chromosomes, given: sdk.RealTable) -> sdk.RealTable:
        reject = self._components.algorithm.reject
        if not isinstance(given, np.ndarray) or given.shape != genes.machines.shape:
            reject(f"gave starts that are not an array of shape {genes.machines.shape}")
        if given.dtype.kind not in "iuf":
            reject(f"gave starts of type {given.dtype}, not numbers")
        starts = given.astype(np.float64, order="C")
        _, tables = self._evaluator.timed(genes, starts)
        can_pause = np.array([machine.can_pause for machine in self.shop.machines])
        postponed = (tables.starts > starts + TOLERANCE) & ~can_pause[genes.machines]
        for row, operation in np.argwhere(postponed).tolist():
            machine = self.shop.machines[genes.machines[row, operation]].name
            fault = f"{self.shop.describe(operation)} meets closed time on {machine}"
            reject(f"gave a schedule in which {fault}, which cannot pause")
        for row in range(len(genes)):
            schedule = self._evaluator.scorer.schedule(tables, row, CORE_OBJECTIVES, tables.figures)
            if fault := schedule.fault():
                reject(f"gave a schedule in which {fault}")
        return starts
