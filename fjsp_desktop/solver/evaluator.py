"""From chromosomes to objective values, and from a population to a front of schedules."""

from collections.abc import Callable, Sequence

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.jit.threads import ThreadPool
from fjsp_desktop.model import TOLERANCE, Shop
from fjsp_desktop.model.shop import read_only
from fjsp_desktop.plugin_host.binding import Bound
from fjsp_desktop.results import Front
from fjsp_desktop.results.dominance import clearly_non_dominated
from fjsp_desktop.solver.feasibility_repair import FeasibilityRepair, misfits
from fjsp_desktop.solver.objectives import ObjectiveScorer, axes_of
from fjsp_desktop.solver.warm_start import carry_over
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.decoder import decode, score, shares_of
from fjsp_desktop.timing.schedule import CORE_OBJECTIVES

NO_HALT = read_only(np.zeros(1, dtype=np.bool_))
"""A halt flag for work that must be finished."""


class Evaluator:
    """Times and scores valid chromosomes. Pins and calendars that no schedule fits are refused."""

    def __init__(
        self,
        shop: Shop,
        objectives: Sequence[Bound[sdk.Objective]],
        insert: bool,
        pool: ThreadPool,
        start_from: Front | None = None,
    ) -> None:
        self.shop, self.arrays, self.pool = shop, arrays_of(shop), pool
        self.scorer = ObjectiveScorer(shop, self.arrays, objectives)
        self.earlier = carry_over(start_from, shop) if start_from else None
        self._insert = insert
        self._repair = FeasibilityRepair(shop, self.arrays, self._decode, self.earlier)
        self._repair.require_feasible()

    def timed(
        self, genes: sdk.Chromosomes, starts: sdk.RealTable | None, halt: sdk.Flags = NO_HALT
    ) -> tuple[sdk.Chromosomes, sdk.Timetables]:
        """The schedules as timed by `starts`, or by the decoder where those are absent or NaN.

        A chromosome that does not fit the pins and calendars comes back repaired.
        """
        if starts is None:
            tables = self._decode(genes, halt)
            if not halt[0] and len(misfits(tables)):
                genes = self._repair.repaired(genes, tables)
                tables = self._decode(genes, halt)
            return genes, _frozen(tables)
        tables = score(self.arrays, genes.machines, np.nan_to_num(starts))
        if len(untimed := np.union1d(np.flatnonzero(np.isnan(starts[:, 0])), misfits(tables))):
            genes, starts = sdk.Chromosomes.take(genes, np.arange(len(genes))), starts.copy()
            repaired, tables = self.timed(genes.take(untimed), None)
            genes.sequences[untimed], genes.machines[untimed] = (
                repaired.sequences,
                repaired.machines,
            )
            starts[untimed] = tables.starts
            tables = score(self.arrays, genes.machines, starts)
        return genes, _frozen(tables)

    def values(self, tables: sdk.Timetables, checkpoint: Callable[[], None]) -> sdk.RealTable:
        """Schedules × objectives. Only built-in objectives are known to be safe on threads."""
        objectives = self.scorer.objectives
        if len(objectives) == len(CORE_OBJECTIVES) or not all(o.entry.built_in for o in objectives):
            return self.scorer.values(tables, checkpoint)

        def score_rows(rows: slice) -> sdk.RealTable:
            return self.scorer.values(sdk.Timetables._make(t[rows] for t in tables), checkpoint)

        return np.vstack(self.pool.map(score_rows, shares_of(tables.machines, self.pool)))

    def _decode(self, genes: sdk.Chromosomes, halt: sdk.Flags = NO_HALT) -> sdk.Timetables:
        return decode(self.arrays, genes.sequences, genes.machines, self._insert, self.pool, halt)

    def front(self, population: sdk.Population | None) -> Front:
        """The population's distinct non-dominated schedules. No plugin is called for it."""
        axes = axes_of(self.shop, self.scorer.objectives)
        if population is None:
            return Front(self.shop, axes, ())
        best = population.take(clearly_non_dominated(population.values, 2 * TOLERANCE))
        tables, names = self.timed(best, best.starts)[1], [axis.name for axis in axes]
        schedules = [self.scorer.schedule(tables, r, names, best.values) for r in range(len(best))]
        return Front(self.shop, axes, tuple(schedules))


def _frozen(tables: sdk.Timetables) -> sdk.Timetables:
    return sdk.Timetables(read_only(tables.machines), *(read_only(table) for table in tables[1:]))
