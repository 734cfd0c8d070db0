"""The values of timed schedules under a run's objectives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.model import Shop
from fjsp_desktop.model.shop import read_only
from fjsp_desktop.plugin_host import plugin_validation
from fjsp_desktop.plugin_host.binding import Bound, bind
from fjsp_desktop.plugin_host.entries import Kind
from fjsp_desktop.plugin_host.registry import Registry
from fjsp_desktop.results import Axis, ParameterValue
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.arrays import arrays_of
from fjsp_desktop.timing.schedule import CORE_OBJECTIVES


@dataclass(frozen=True)
class ObjectiveScorer:
    """Calls objectives, in their plain or their whole-population form, and checks their answers."""

    shop: Shop
    arrays: sdk.ShopArrays
    objectives: Sequence[Bound[sdk.Objective]]

    def values(self, tables: sdk.Timetables, checkpoint: Callable[[], None]) -> sdk.RealTable:
        """Schedules × objectives."""
        values = np.empty((len(tables.figures), len(self.objectives)))
        for column, objective in enumerate(self.objectives):
            try:
                values[:, column] = self._column(objective, tables, checkpoint)
            except plugin_validation.InvalidOutputError as error:
                objective.reject(f"gave {error}")
        return values

    def schedule(
        self, tables: sdk.Timetables, row: int, names: Sequence[str], values: sdk.RealTable
    ) -> Schedule:
        """One row of the timetables, with the named values as its figures."""
        figures = dict(zip(names, values[row].tolist(), strict=True))
        starts, ends = (read_only(table[row].copy()) for table in (tables.starts, tables.ends))
        return Schedule(self.shop, read_only(tables.machines[row].copy()), starts, ends, figures)

    def _column(
        self,
        objective: Bound[sdk.Objective],
        tables: sdk.Timetables,
        checkpoint: Callable[[], None],
    ) -> sdk.Reals:
        count = len(tables.figures)
        if objective.component.batch:
            return plugin_validation.numbers(objective(tables, self.arrays), "values", (count,))
        column = np.empty(count)
        for row in range(count):
            checkpoint()
            schedule = self.schedule(tables, row, CORE_OBJECTIVES, tables.figures)
            column[row] = plugin_validation.number(objective(schedule))
        return column


def axes_of(shop: Shop, objectives: Sequence[Bound[sdk.Objective]]) -> tuple[Axis, ...]:
    """The objectives with the shop's units filled in."""

    def unit(text: str) -> str:
        text = str(text).replace("{money}", shop.price.unit if shop.price else "")
        return text.replace("{time}", shop.units.time).replace("{carbon}", shop.units.carbon)

    components = (objective.component for objective in objectives)
    return tuple(Axis(c.name, c.label, unit(c.unit)) for c in components)


def with_objectives(
    schedule: Schedule,
    objectives: Sequence[str],
    registry: Registry,
    parameters: Mapping[str, ParameterValue] | None = None,
) -> Schedule:
    """The schedule with its value under more objectives, as a run would give them.

    A missing objective raises `InputError`, and a faulty one `PluginError`.
    """
    bound = [bind(registry, Kind.OBJECTIVE, name, parameters or {}) for name in objectives]
    figures = np.array([schedule.figures[name] for name in CORE_OBJECTIVES])
    times = (read_only(row[None]) for row in (schedule.starts, schedule.ends, figures))
    tables = sdk.Timetables(read_only(schedule.machines[None]), *times)
    scorer = ObjectiveScorer(schedule.shop, arrays_of(schedule.shop), bound)
    more = dict(zip(objectives, scorer.values(tables, lambda: None)[0].tolist(), strict=True))
    return schedule.with_figures(more)
