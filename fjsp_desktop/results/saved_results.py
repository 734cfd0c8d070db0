"""The runs and schedules that the user keeps with a shop."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from fjsp_desktop.model import Shop
from fjsp_desktop.model.identity import TimeMap
from fjsp_desktop.results.axes import Axis
from fjsp_desktop.results.front import Front
from fjsp_desktop.results.recommendation import Picks
from fjsp_desktop.results.run_result import Result
from fjsp_desktop.timing import Schedule

FIRST_PLAN = "First plan"


@dataclass(frozen=True, eq=False)
class NamedSchedule:
    """A schedule under the name by which lists and exports call it."""

    name: str
    schedule: Schedule
    axes: tuple[Axis, ...]


@dataclass(frozen=True, eq=False)
class NamedRun:
    """A run under the name by which the list of runs calls it."""

    name: str
    result: Result


@dataclass(frozen=True, eq=False)
class SavedResults:
    """All results and choices that a project stores.

    `runs` go from the oldest to the newest, and `shown` is the index of the one on screen. `chosen`
    is the very object that one of the runs or the shortlist holds. `limits` and `importance` are
    by objective name. `adopted` is the plan on the floor, which is always on the shortlist.
    `rule` names the dispatching rule that schedules are compared with, unless it is the usual one.
    """

    runs: tuple[NamedRun, ...] = ()
    shown: int | None = None
    shortlist: tuple[NamedSchedule, ...] = ()
    chosen: Schedule | None = None
    limits: Mapping[str, float] = field(default_factory=dict)
    importance: Mapping[str, float] = field(default_factory=dict)
    adopted: Schedule | None = None
    rule: str = ""

    @property
    def shown_run(self) -> NamedRun | None:
        """The run on screen."""
        return None if self.shown is None else self.runs[self.shown]

    @property
    def shown_front(self) -> Front | None:
        """The front on screen, unless it is empty."""
        run = self.shown_run
        return run.result.front if run and len(run.result.front) else None

    @property
    def recommended(self) -> Schedule | None:
        """The recommended schedule of the front on screen; without one, the shortlist's first."""
        if front := self.shown_front:
            return front[self.picks(front).recommended]
        return self.shortlist[0].schedule if self.shortlist else None

    def picks(self, front: Front) -> Picks:
        """A front's picks under the user's limits and priorities."""
        return front.picks(self.limits, self.importance)

    def limits_for(self, shop: Shop) -> dict[str, float]:
        """The limits that steer a run of a shop. They lapse once its units have changed."""
        front = self.shown_front
        if front is None or front.shop.units != shop.units:
            return {}
        return {name: most for name, most in self.limits_in(shop).items() if math.isfinite(most)}

    def limits_in(self, shop: Shop) -> dict[str, float]:
        """The limits for a shop whose plan may start at another date. A finish keeps its date."""
        limits, run = dict(self.limits), self.shown_run
        if run and "makespan" in limits:
            limits["makespan"] += TimeMap.between(run.result.shop, shop).offset
        return limits

    def starred(self, schedule: Schedule | None) -> NamedSchedule | None:
        """The shortlist's entry for a schedule."""
        return next((entry for entry in self.shortlist if entry.schedule is schedule), None)

    def origin(self, schedule: Schedule | None) -> NamedRun | None:
        """The run that found a schedule, unless it has been removed."""
        return next((run for run in self.runs if schedule in run.result.front.schedules), None)

    def holds(self, schedule: Schedule | None) -> bool:
        """Whether a run or the shortlist has this very schedule."""
        return bool(self.starred(schedule) or self.origin(schedule))

    def titles(self, front: Front) -> dict[int, str]:
        """What the picked rows are called. A run that never searched has only its first plan."""
        if any(run.result.front is front and run.result.is_unsearched for run in self.runs):
            return {0: FIRST_PLAN}
        return self.picks(front).titles()

    def named(self, schedule: Schedule, *, with_run: bool = False) -> NamedSchedule:
        """A schedule under the user's name for it, or else under its card's title or its number."""
        if entry := self.starred(schedule):
            return entry
        run = self.origin(schedule)
        if run is None:
            raise ValueError("no run holds the schedule")
        front = run.result.front
        row = front.schedules.index(schedule)
        name = self.titles(front).get(row, f"Schedule {row + 1}")
        if with_run or run is not self.shown_run:
            name = f"{name} ({run.name})"
        return NamedSchedule(name, schedule, front.axes)

    @property
    def in_use(self) -> list[Schedule]:
        """The chosen schedule and the shortlist, which must have passed the validator.

        The others wait until they are chosen or exported: a large project holds thousands.
        """
        return [*filter(None, [self.chosen]), *(entry.schedule for entry in self.shortlist)]

    def with_valid_choice(self) -> "SavedResults":
        """A copy that shows a run if there is any, and whose chosen schedule is one it holds."""
        saved = self if self.starred(self.adopted) else replace(self, adopted=None)
        if self.shown is None or self.shown >= len(self.runs):
            saved = replace(saved, shown=len(self.runs) - 1 if self.runs else None)
        return saved if saved.holds(saved.chosen) else replace(saved, chosen=saved.recommended)


def unique_name(name: str, taken: Iterable[str]) -> str:
    """The name, with a number behind it if it is taken. Exports tell schedules apart by name."""
    used = {other.casefold() for other in taken}
    candidates = (name, *(f"{name} ({number})" for number in range(2, len(used) + 2)))
    return next(candidate for candidate in candidates if candidate.casefold() not in used)
