"""Tabu search for a short plan, or for a cheap one that keeps within a horizon."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Flags, Indices, Ints, Out
from fjsp_plugins.local_search.chance import below
from fjsp_plugins.local_search.moves import (
    ARCS,
    Choices,
    Option,
    Walk,
    arc,
    try_blocks,
    try_machines,
)
from fjsp_plugins.local_search.paths import (
    fix_deadlines,
    longest_path,
    set_horizon,
    trace,
    update_ends,
    update_tails,
    worst_miss,
)
from fjsp_plugins.local_search.plan import Plan, empty_plan, load, move, save

_LEFT_MACHINE, _ANY_MACHINE, _ORDER = 6, 5, 10
"""For how many iterations, times 1 to 3, a move forbids going back, moving on, and reordering."""
_SAMPLED_IF_LONG, _SAMPLED_IF_SHORT = 3, 100
"""How many random operations look for a cheaper machine, by whether the plan fits its horizon."""
_WEIGHT_RISE, _WEIGHT_FALL = 1.003, 0.97


class _Notes(NamedTuple):
    path: Out[Indices]
    best_order: Out[Ints]
    best_machines: Out[Ints]


@sdk.inline
def _until(walk: Walk, tenure: int) -> int:
    return walk.iteration + tenure + below(walk, 2 * tenure)


@sdk.inline
def _forbid_return(plan: Plan, choices: Choices, walk: Walk) -> None:
    operation, step = walk.operation, plan.steps[walk.operation]
    left, chosen = choices.options[choices.taken[operation]], choices.options[walk.option]
    if left.machine != chosen.machine:
        left.tabu_until, pause = _until(walk, _LEFT_MACHINE), _until(walk, _ANY_MACHINE)
        for index in range(choices.starts[operation], choices.starts[operation + 1]):
            choices.options[index].tabu_until = max(choices.options[index].tabu_until, pause)
        return
    until, is_real = _until(walk, _ORDER), walk.behind < len(plan.order)
    target = plan.steps[walk.behind].place if is_real else plan.lines[step.machine].head
    for passed in plan.queues[step.place + 1 : target + 1]:
        choices.arcs[arc(operation, passed)] = until
    for passed in plan.queues[target + 1 : step.place]:
        choices.arcs[arc(passed, operation)] = until


@sdk.inline
def _assess(plan: Plan, walk: Walk, notes: _Notes) -> int:
    """Keep the plan if it is the best. Gives the operation that most needs to end sooner."""
    walk.length, ending = longest_path(plan, walk)
    miss, culprit = worst_miss(plan)
    if miss > 0:
        walk.length = max(walk.length, walk.horizon + miss)
        return culprit
    length, best = max(walk.length, walk.floor), max(walk.best_length, walk.floor)
    if length < best or (length == best and walk.cost < walk.best_cost - 1e-9):
        walk.best_length, walk.best_cost = walk.length, walk.cost
        walk.best_iteration = walk.iteration
        save(plan, notes.best_order, notes.best_machines)
    return ending


@sdk.inline
def _choose(
    plan: Plan, calendars: Calendars, choices: Choices, walk: Walk, path: Indices, last: int
) -> None:
    """Too long a plan moves a critical operation; one that fits moves some to a cheaper machine."""
    walk.score, walk.ties, count = np.inf, 0, len(plan.order)
    size = trace(plan, walk, last, path) if walk.length > walk.floor else 0
    if walk.steering:
        walk.weight = min(max(walk.weight * (_WEIGHT_RISE if size else _WEIGHT_FALL), 1e-2), 1e3)
    try_blocks(plan, calendars, choices, walk, path[:size])
    for index in range(size + walk.steering * (_SAMPLED_IF_LONG if size else _SAMPLED_IF_SHORT)):
        critical = index < size
        operation = path[index] + 0 if critical else below(walk, count)
        dearest, least = (np.inf, 0.0) if critical else (-1e-9, walk.length)
        try_machines(plan, calendars, choices, walk, operation, dearest, least)
    walk.work += 4 * size


@sdk.inline
def _make_move(plan: Plan, choices: Choices, walk: Walk) -> tuple[int, int]:
    """Gives the ranks to time again, as `move` does."""
    if walk.ties == 0:
        return -1, -1
    _forbid_return(plan, choices, walk)
    option = choices.options[walk.option]
    first, last = move(plan, walk.operation, option.machine, walk.behind, option.time)
    if first >= 0:
        walk.cost += option.cost - choices.options[choices.taken[walk.operation]].cost
        choices.taken[walk.operation] = walk.option
    return first, last


@sdk.kernel
def _search(
    plan: Plan,
    calendars: Calendars,
    choices: Choices,
    walks: sdk.Records[Walk],
    notes: _Notes,
    work: int,
    halt: Flags,
) -> None:
    walk, count = walks[0], len(plan.order)
    first, last, walk.work = 0, count - 1, 0
    if walk.iteration == 0:
        update_ends(plan, calendars, 0)
        fix_deadlines(plan, walk.steering)
        walk.horizon = walk.horizon if walk.steering else longest_path(plan, walk)[0]
        set_horizon(plan, walk.horizon)
    while True:
        if first >= 0:
            update_ends(plan, calendars, first)
            update_tails(plan, calendars, walk.horizon, last)
            timed = count - first + last
            walk.work += timed * (3 if len(calendars.starts) else 1) + 2 * max(last - first, 0)
        ending = _assess(plan, walk, notes)
        if walk.work >= work or halt[0]:
            return
        walk.iteration, walk.work = walk.iteration + 1, walk.work + 50
        tails_depend_on_horizon = len(calendars.starts) + len(plan.watched) > 0
        if tails_depend_on_horizon and not walk.steering and walk.best_length < walk.horizon:
            walk.horizon, first, last = walk.best_length, count, count - 1
            set_horizon(plan, walk.horizon)
        else:
            _choose(plan, calendars, choices, walk, notes.path, ending)
            first, last = _make_move(plan, choices, walk)


class Walker:
    """A tabu search that can be paused and resumed. It begins at a feasible chromosome."""

    def __init__(self, shop: sdk.ShopArrays, dues: bool) -> None:
        """With `dues`, `cheapen` lets no job get tardier."""
        count = len(shop.job_of)
        self._shop, self._plan, self._walk = shop, empty_plan(shop, dues), sdk.records(Walk, 1)
        self._owners = np.repeat(np.arange(count), np.diff(shop.option_starts))
        options = sdk.records(Option, len(shop.options))
        options["machine"][:], options["time"][:] = (
            shop.options,
            shop.times[self._owners, shop.options],
        )
        taken, arcs = np.empty(count, np.uint32), np.empty(ARCS, np.uint32)
        self._choices = Choices(shop.option_starts, options, taken, arcs)
        self._notes = _Notes(np.empty(count, np.uint32), *np.empty((2, count), np.int32))

    def shorten(self, genes: sdk.Chromosome, costs: sdk.Reals, seed: int) -> None:
        """Seek the least makespan. The options' costs, in units of time, only bias the moves."""
        self._start(genes, costs, seed=seed)

    def cheapen(self, genes: sdk.Chromosome, costs: sdk.Reals, seed: int, horizon: float) -> None:
        """Seek the least cost within a horizon, or else the least makespan."""
        self._start(genes, costs, seed=seed, horizon=horizon, floor=horizon, steering=True)

    def advance(self, work: int, halt: Flags) -> None:
        """Go on for that much work. A unit is about what it takes to time one operation."""
        _search(
            self._plan, self._shop.calendars, self._choices, self._walk, self._notes, work, halt
        )

    @property
    def length(self) -> float:
        """The makespan of the best plan so far."""
        return float(self._walk["best_length"][0])

    @property
    def idle_iterations(self) -> int:
        """How long ago that plan was found."""
        return int(self._walk["iteration"][0] - self._walk["best_iteration"][0])

    @property
    def best(self) -> sdk.Chromosome:
        """That plan."""
        notes = self._notes
        return sdk.Chromosome(self._shop.job_of[notes.best_order], notes.best_machines.copy())

    def _start(self, genes: sdk.Chromosome, costs: sdk.Reals, **settings: float) -> None:
        shop, choices = self._shop, self._choices
        load(shop.job_starts, shop.times, self._plan, *genes)
        self._notes.best_order[:], self._notes.best_machines[:] = self._plan.order, genes.machines
        choices.options["cost"][:], choices.options["tabu_until"][:], choices.arcs[:] = costs, 0, 0
        choices.taken[:] = np.flatnonzero(shop.options == genes.machines[self._owners])
        self._walk = sdk.record(Walk, weight=1.0, best_length=np.inf, **settings)
