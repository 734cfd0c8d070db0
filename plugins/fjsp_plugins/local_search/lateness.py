"""Simulated annealing for the least total tardiness, on the chains that hold up late jobs."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Flags, Indices, Ints, Out, Reals, RealTable
from fjsp_plugins.local_search.chance import below, uniform
from fjsp_plugins.local_search.drawing import draw_machine, draw_place
from fjsp_plugins.local_search.paths import (
    fix_deadlines,
    longest_path,
    trace,
    update_ends,
    worst_miss,
)
from fjsp_plugins.local_search.plan import Plan, empty_plan, load, move, save

_CRITICAL_SHARE = 0.6
_EARLINESS = 0.05
"""What finishing sooner is worth to a job that is on time. It gives level ground a slope."""


class Chase:
    """One annealing. Its energy is the tardiness plus the cost of the chosen machines."""

    seed: int
    work: int
    total_work: int
    temperature: float
    tardiness: float
    delay: float
    best: float
    best_cost: float
    cost: float
    path_size: int


class _Course(NamedTuple):
    option_starts: Ints
    options: Ints
    times: RealTable
    calendars: Calendars
    costs: Out[RealTable]
    path: Out[Indices]
    best_order: Out[Ints]
    best_machines: Out[Ints]


@sdk.inline
def _delays(plan: Plan) -> tuple[float, float]:
    """The total tardiness, and the same with a little of every end added."""
    tardiness = ends = 0.0
    for operation in plan.watched:
        step = plan.steps[operation]
        tardiness, ends = tardiness + max(step.end - step.due, 0.0), ends + step.end
    return tardiness, tardiness + _EARLINESS * ends


@sdk.inline
def _draw_operation(plan: Plan, course: _Course, chase: Chase) -> int:
    if uniform(chase) > _CRITICAL_SHARE or chase.tardiness == 0:
        return below(chase, len(plan.order))
    if chase.path_size == 0 or below(chase, 8) == 0:
        late = below(chase, len(plan.watched))
        while plan.steps[plan.watched[late]].end <= plan.steps[plan.watched[late]].due:
            late = below(chase, len(plan.watched))
        chase.path_size = trace(plan, chase, plan.watched[late] + 0, course.path)
    operation: int = course.path[below(chase, chase.path_size)] + 0
    return operation


@sdk.inline
def _is_feasible(plan: Plan, chase: Chase) -> bool:
    """A job without a due time could otherwise be left to a machine that is down for good."""
    return worst_miss(plan)[0] == 0 and longest_path(plan, chase)[0] < sdk.NEVER / 2


@sdk.inline
def _accept(plan: Plan, course: _Course, chase: Chase, changed: int) -> None:
    for operation in plan.order[changed:]:
        plan.steps[operation].kept_end = plan.steps[operation].end
    chase.tardiness, chase.delay = _delays(plan)
    if (chase.tardiness, chase.cost) < (chase.best, chase.best_cost):
        chase.best, chase.best_cost = chase.tardiness, chase.cost
        save(plan, course.best_order, course.best_machines)


@sdk.inline
def _try(plan: Plan, course: _Course, chase: Chase, temperature: float) -> None:
    operation = _draw_operation(plan, course, chase)
    step = plan.steps[operation]
    machine = step.machine + 0
    if below(chase, 3):
        machine = draw_machine(course.option_starts, course.options, chase, operation)
    behind = draw_place(plan, chase, operation, machine)
    if behind < 0:
        return
    home, left, old_time = step.machine + 0, step.before + 0, step.time
    changed, _ = move(plan, operation, machine, behind, course.times[operation, machine])
    if changed < 0:
        return
    update_ends(plan, course.calendars, changed)
    chase.work += 40 + (len(plan.order) - changed) * (3 if len(course.calendars.starts) else 1)
    extra = course.costs[operation, machine] - course.costs[operation, home]
    rise = _delays(plan)[1] - chase.delay + extra
    if rise <= -temperature * np.log(uniform(chase)) and _is_feasible(plan, chase):
        chase.cost += extra
        _accept(plan, course, chase, changed)
    else:
        for moved in plan.order[changed:]:
            plan.steps[moved].end = plan.steps[moved].kept_end
        move(plan, operation, home, left, old_time)


@sdk.kernel
def _chase(plan: Plan, course: _Course, chases: sdk.Records[Chase], work: int, halt: Flags) -> None:
    chase = chases[0]
    update_ends(plan, course.calendars, 0)
    fix_deadlines(plan, False)
    _accept(plan, course, chase, 0)
    stop = min(chase.work + work, chase.total_work)
    while chase.work < stop and not halt[0]:
        chase.work += 15
        _try(plan, course, chase, chase.temperature * (1.02 - chase.work / chase.total_work) ** 2)


class Chaser:
    """An annealing that can be paused and resumed."""

    def __init__(self, shop: sdk.ShopArrays) -> None:
        count = len(shop.job_of)
        self._shop, self._plan, self._chase = shop, empty_plan(shop, True), sdk.records(Chase, 1)
        given = shop.option_starts, shop.options, shop.times, shop.calendars
        room = np.empty(shop.times.shape), np.empty(count, np.uint32)
        self._course = _Course(*given, *room, *np.empty((2, count), np.int32))

    def start(
        self, genes: sdk.Chromosome, costs: Reals, seed: int, temperature: float, work: int
    ) -> None:
        """Begin at a feasible chromosome, with a cost for each option, and cool over `work`."""
        load(self._shop.job_starts, self._shop.times, self._plan, *genes)
        self._course.costs[np.isfinite(self._shop.times)] = costs
        self._chase = sdk.record(
            Chase, seed=seed, temperature=temperature, total_work=work, best=np.inf
        )

    def advance(self, work: int, halt: Flags) -> None:
        """Go on for that much work."""
        _chase(self._plan, self._course, self._chase, work, halt)

    @property
    def is_cold(self) -> bool:
        """Whether it has done all its work."""
        return bool(self._chase["work"][0] >= self._chase["total_work"][0])

    @property
    def tardiness(self) -> float:
        """The least so far."""
        return float(self._chase["best"][0])

    @property
    def best(self) -> sdk.Chromosome:
        """The chromosome with the least tardiness so far."""
        course = self._course
        return sdk.Chromosome(self._shop.job_of[course.best_order], course.best_machines.copy())
