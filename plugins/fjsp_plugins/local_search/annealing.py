"""Simulated annealing on the true figures of retimed plans, which keeps every new point it meets.

It is slower than the tabu search, but it sees standby, which no path length tells.
"""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Flags, Ints, IntTable, Out, RealTable
from fjsp_plugins.local_search.chance import below, uniform
from fjsp_plugins.local_search.drawing import draw_machine, draw_place
from fjsp_plugins.local_search.paths import (
    end_from,
    fix_deadlines,
    job_ready,
    job_tail,
    longest_path,
    set_horizon,
    update_ends,
    update_tails,
    worst_miss,
)
from fjsp_plugins.local_search.plan import Plan, Step, empty_plan, load, move, save
from fjsp_plugins.local_search.standby import Meter, meter_for, set_switches, survey

_MOST_FINDS = 24
_COOLING = 5


class Goal(NamedTuple):
    """The energy is the weighted figures, plus fines above the horizon and the load limit.

    `length` and `carbon` are those of the schedule to start from.
    """

    seed: int
    temperature: float
    horizon: float
    lateness_fine: float
    load_limit: float
    load_fine: float
    load_weight: float
    carbon_weight: float
    length: float
    carbon: float


class Heat:
    """The state of one annealing: its `Goal`, and the figures of its plan."""

    seed: int
    work: int
    temperature: float
    horizon: float
    lateness_fine: float
    load_limit: float
    load_fine: float
    load_weight: float
    carbon_weight: float
    load: float
    processing: float
    standby: float
    length: float
    energy: float
    finds: int
    stale: bool


class _Shop(NamedTuple):
    option_starts: Ints
    options: Ints
    times: RealTable
    emissions: RealTable
    calendars: Calendars


class _Finds(NamedTuple):
    """Points that neither `known` nor another find covers. Each row's plan gives its point."""

    known: Out[RealTable]
    points: Out[RealTable]
    orders: Out[IntTable]
    machines: Out[IntTable]


@sdk.inline
def _is_covered(points: RealTable, point: tuple[float, float, float]) -> bool:
    length, load, carbon = point
    for row in range(len(points)):
        if (points[row, 0] <= length) & (points[row, 1] <= load) & (points[row, 2] <= carbon):
            return True
    return False


@sdk.inline
def _note(plan: Plan, finds: _Finds, heat: Heat, length: float, load: float, carbon: float) -> None:
    points = finds.points
    heat.work += len(finds.known) // 4
    near = length + 1e-7, load + 1e-7, carbon + 1e-7
    if _is_covered(points[: heat.finds], near) or _is_covered(finds.known, near):
        return
    slot = heat.finds if heat.finds < len(points) else below(heat, len(points))
    for row in range(heat.finds):
        if points[row, 0] >= length and points[row, 1] >= load and points[row, 2] >= carbon:
            slot = row
    heat.finds = max(heat.finds, slot + 1)
    points[slot, 0], points[slot, 1], points[slot, 2] = length, load, carbon
    save(plan, finds.orders[slot], finds.machines[slot])


@sdk.inline
def _energy(heat: Heat, length: float, load: float, carbon: float) -> float:
    fines = heat.lateness_fine * max(length - heat.horizon, 0.0)
    fines += heat.load_fine * max(load - heat.load_limit, 0.0)
    return fines + heat.load_weight * load + heat.carbon_weight * carbon


@sdk.inline
def _weigh(
    plan: Plan, shop: _Shop, meter: Meter, finds: _Finds, heat: Heat, most: float
) -> tuple[float, float]:
    """The plan's energy and standby, or infinity as soon as the energy is sure to pass `most`."""
    length, _ = longest_path(plan, heat)
    if (
        _energy(heat, length, heat.load, heat.processing + heat.standby) > most
        or worst_miss(plan)[0] > 0
    ):
        return np.inf, 0.0
    heat.work += survey(plan, meter)
    busy, standby = 0.0, 0.0
    for operation in plan.order:
        busy += plan.steps[operation].time * meter.rates[plan.steps[operation].machine]
    for horizon in (length, heat.horizon):
        on_time, slope, work = set_switches(plan, shop.calendars, meter, horizon)
        heat.work, standby = heat.work + work, on_time - busy
        _note(plan, finds, heat, horizon, heat.load, heat.processing + standby)
        if slope == 0 or heat.horizon <= length:
            break
    return _energy(heat, length, heat.load, heat.processing + standby), standby


@sdk.inline
def _length_through(
    plan: Plan, calendars: Calendars, operation: int, machine: int, behind: int, time: float
) -> float:
    step, ahead = plan.steps[operation], plan.steps[max(behind, 0)]
    if machine == step.machine or behind < 0:
        return 0.0
    end = end_from(calendars, machine, max(job_ready(plan, step), ahead.end), time)
    return end + max(job_tail(plan, step), plan.steps[ahead.after].tail)


@sdk.inline
def _least_standby(meter: Meter, heat: Heat, step: Step, machine: int, time: float) -> float:
    """Hardly any move saves more standby than twice its own time on its two machines."""
    rates = meter.rates[step.machine] + meter.rates[machine]
    least: float = max(heat.standby - 2 * max(time, step.time) * rates, 0.0)
    return least


@sdk.inline
def _try(
    plan: Plan, shop: _Shop, meter: Meter, finds: _Finds, heat: Heat, heat_left: float
) -> None:
    """Draw a move and keep it or not. Most are turned down by estimates, before they are made."""
    operation, calendars = below(heat, len(plan.order)), shop.calendars
    step, machine = (
        plan.steps[operation],
        draw_machine(shop.option_starts, shop.options, heat, operation),
    )
    home, left, old_time, time = (
        step.machine,
        step.before,
        step.time,
        shop.times[operation, machine],
    )
    processing = (
        heat.processing + shop.emissions[operation, machine] - shop.emissions[operation, home]
    )
    load, hope = heat.load + time - old_time, _least_standby(meter, heat, step, machine, time)
    most = heat.energy - heat_left * np.log(uniform(heat))
    if _energy(heat, 0.0, load, processing + hope) > most:
        return
    behind = draw_place(plan, heat, operation, machine)
    through = _length_through(plan, calendars, operation, machine, behind, time)
    if behind < 0 or _energy(heat, through, load, processing + hope) > most:
        return
    changed, _ = move(plan, operation, machine, behind, time)
    if changed < 0:
        return
    before = heat.load, heat.processing, heat.standby
    heat.load, heat.processing, heat.standby = load, processing, hope
    update_ends(plan, calendars, changed)
    energy, standby = _weigh(plan, shop, meter, finds, heat, most)
    if energy <= most:
        heat.energy, heat.standby = energy, standby
    else:
        update_ends(plan, calendars, move(plan, operation, home, left + 0, old_time)[0])
        heat.load, heat.processing, heat.standby = before
    heat.work, heat.stale = (
        heat.work + 30 + len(plan.order) * (6 if len(calendars.starts) else 2),
        True,
    )


@sdk.kernel
def _anneal(
    plan: Plan,
    shop: _Shop,
    meter: Meter,
    heats: sdk.Records[Heat],
    finds: _Finds,
    work: int,
    halt: Flags,
) -> None:
    heat = heats[0]
    update_ends(plan, shop.calendars, 0)
    fix_deadlines(plan, True)
    heat.energy, heat.stale = (
        _energy(heat, heat.length, heat.load, heat.processing + heat.standby),
        True,
    )
    while heat.work < work and not halt[0]:
        if heat.stale:
            set_horizon(plan, heat.horizon)
            update_tails(plan, shop.calendars, heat.horizon, len(plan.order) - 1)
        heat.work, heat.stale = heat.work + 12, False
        _try(plan, shop, meter, finds, heat, heat.temperature / (1 + _COOLING * heat.work / work))


class Annealer:
    """Anneals chromosomes of one shop. Each thread needs its own."""

    def __init__(self, shop: sdk.ShopArrays, dues: bool) -> None:
        self._arrays, self._plan, self._meter = shop, empty_plan(shop, dues), meter_for(shop)
        self._shop = _Shop(
            shop.option_starts, shop.options, shop.times, shop.emissions, shop.calendars
        )

    def __call__(
        self, genes: sdk.Chromosome, goal: Goal, known: RealTable, work: int, halt: Flags
    ) -> list[tuple[sdk.Chromosome, float]]:
        """The chromosomes of the points found beyond the known ones, each with its makespan."""
        shop, count, settings = self._arrays, len(genes.machines), goal._asdict()
        load(shop.job_starts, shop.times, self._plan, *genes)
        busy, processing = (
            t[range(count), genes.machines].sum() for t in (shop.times, shop.emissions)
        )
        standby = settings.pop("carbon") - processing
        heat = sdk.record(Heat, load=busy, processing=processing, standby=standby, **settings)
        orders, machines = np.empty((2, _MOST_FINDS, count), np.int32)
        finds = _Finds(known.copy(), np.empty((_MOST_FINDS, 3)), orders, machines)
        _anneal(self._plan, self._shop, self._meter, heat, finds, work, halt)
        points = finds.points[: heat["finds"][0]]
        rows = sdk.non_dominated(points) if len(points) else ()
        return [(sdk.Chromosome(shop.job_of[orders[r]], machines[r]), points[r, 0]) for r in rows]
