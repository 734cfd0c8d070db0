"""A Pareto front of schedules."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import Shop
from fjsp_desktop.model.shop import read_only
from fjsp_desktop.results.axes import TARDINESS, Axis
from fjsp_desktop.results.recommendation import Picks, pick
from fjsp_desktop.timing import Schedule


@dataclass(frozen=True, eq=False)
class Front:
    """Distinct, non-dominated schedules by rising makespan. Files number them from 1."""

    shop: Shop
    axes: tuple[Axis, ...]
    schedules: tuple[Schedule, ...]

    def __len__(self) -> int:
        return len(self.schedules)

    def __iter__(self) -> Iterator[Schedule]:
        return iter(self.schedules)

    def __getitem__(self, index: int) -> Schedule:
        return self.schedules[index]

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """Schedules × objectives."""
        rows = [[schedule.figures[axis.name] for axis in self.axes] for schedule in self]
        return read_only(np.array(rows, dtype=np.float64).reshape(len(self), len(self.axes)))

    @property
    def fastest(self) -> Schedule:
        """The schedule that finishes first; of several, the least late, then the cleanest."""
        return self[self.picks({}, {}).fastest]

    @property
    def greenest(self) -> Schedule:
        """The schedule with the least carbon; of several, the one that finishes first."""
        return self[pick(self.axes, self.values, {}, {}).rows["greenest"]]

    @property
    def balanced(self) -> Schedule:
        """The schedule nearest to every best value, of those unbeaten on time and carbon."""
        return self[self.picks({}, {}).balanced]

    @property
    def recommended(self) -> Schedule:
        """The least late schedule, or else the balanced one. After a replan, the calm one."""
        return self[self.picks({}, {}).recommended]

    def picks(self, limits: Mapping[str, float], importance: Mapping[str, float]) -> Picks:
        """The schedules to put forward, under limits and weights by objective name.

        Carbon has no say in them unless the shop has rates.
        """
        return pick(self.axes, self.values, limits, importance, self.shop, self._tardiness)

    @cached_property
    def _tardiness(self) -> NDArray[np.float64] | None:
        """Each schedule's weighted tardiness, if the shop has due dates that the run ignored."""
        if not self.shop.has_due_dates or any(axis.name == TARDINESS for axis in self.axes):
            return None
        return np.array([schedule.weighted_tardiness for schedule in self]).round(8)
