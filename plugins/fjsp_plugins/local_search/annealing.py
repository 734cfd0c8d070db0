"""Simulated annealing on the true figures of retimed plans, which keeps every new point it meets.

It is slower than the tabu search, but it sees standby, which no path length tells.
"""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Flags, Indices, Ints, IntTable, Out, Reals, RealTable
from fjsp_plugins.local_search.chance import below, uniform
from fjsp_plugins.local_search.paths import (
    end_from,
    first_ending_after,
    job_ready,
    job_tail,
    longest_path,
    update_ends,
    update_tails,
)
from fjsp_plugins.local_search.plan import Plan, empty_plan, load, move, save
from fjsp_plugins.local_search.standby import Meter, meter_for, set_switches, survey

_MOST_FINDS = 24
_COOLING = 0.15


class Heat:
    """One annealing. Its energy is the weighted figures, and fines above the two limits."""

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


class _Shop(NamedTuple):
    option_starts: Ints
    options: Ints
    times: RealTable
    emissions: RealTable
    calendars: Calendars


class _Finds(NamedTuple):
    """Points that neither `known` nor another find covers. Each row's plan gives its point."""

    known: RealTable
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
    if _energy(heat, length, heat.load, heat.processing + heat.standby) > most:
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
def _draw_place(plan: Plan, heat: Heat, operation: int, machine: int) -> int:
    """The step to go behind: mostly one that ends about when the operation is ready."""
    line, step = plan.lines[machine], plan.steps[operation]
    if below(heat, 8) == 0:
        place = line.head + below(heat, line.foot - line.head)
    elif machine == step.machine:
        place = step.place + 1 + below(heat, 2) if below(heat, 2) else step.place - 2 - below(heat, 2)
    else:
        place = first_ending_after(plan, machine, job_ready(plan, step)) - 1
        place += below(heat, 4) * below(heat, 2) - (below(heat, 6) == 0)
    behind: int = plan.queues[min(max(place, line.head + 0), line.foot - 1)]
    return behind


@sdk.inline
def _length_through(
    plan: Plan, calendars: Calendars, operation: int, machine: int, behind: int, time: float
) -> float:
    step, ahead = plan.steps[operation], plan.steps[behind]
    if machine == step.machine:
        return 0.0
    end = end_from(calendars, machine, max(job_ready(plan, step), ahead.end), time)
    return end + max(job_tail(plan, step), plan.steps[ahead.after].tail)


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
    heat, count, calendars = heats[0], len(plan.order), shop.calendars
    update_ends(plan, calendars, 0)
    heat.energy, stale = _energy(heat, heat.length, heat.load, heat.processing + heat.standby), True
    while heat.work < work and not halt[0]:
        if stale:
            update_tails(plan, calendars, heat.horizon, count - 1)
        operation, stale, heat.work = below(heat, count), False, heat.work + 12
        step, first = plan.steps[operation], shop.option_starts[operation]
        machine = shop.options[first + below(heat, shop.option_starts[operation + 1] - first)]
        home, left, old_time, time = step.machine, step.before, step.time, shop.times[operation, machine]
        load = heat.load + time - old_time
        processing = heat.processing + shop.emissions[operation, machine]
        processing -= shop.emissions[operation, home]
        most = heat.energy - heat.temperature * _COOLING ** (heat.work / work) * np.log(uniform(heat))
        # Hardly any move saves more standby than twice its own time on these two machines.
        hope = max(heat.standby - 2 * max(time, old_time) * (meter.rates[home] + meter.rates[machine]), 0.0)
        if _energy(heat, 0.0, load, processing + hope) > most:
            continue
        behind = _draw_place(plan, heat, operation, machine)
        through = _length_through(plan, calendars, operation, machine, behind, time)
        if (behind == operation) | (behind == left) or _energy(heat, through, load, processing + hope) > most:
            continue
        changed, _ = move(plan, operation, machine, behind, time)
        heat.work += 30
        if changed < 0:
            continue
        before = heat.load, heat.processing, heat.standby
        heat.load, heat.processing, heat.standby = load, processing, hope
        update_ends(plan, calendars, changed)
        energy, standby = _weigh(plan, shop, meter, finds, heat, most)
        heat.work, stale = heat.work + 2 * count, True
        if energy <= most:
            heat.energy, heat.standby = energy, standby
        else:
            update_ends(plan, calendars, move(plan, operation, home, left, old_time)[0])
            heat.load, heat.processing, heat.standby = before


class Annealer:
    """Anneals chromosomes of one shop. Each thread needs its own."""

    def __init__(self, shop: sdk.ShopArrays) -> None:
        self._arrays, self._plan, self._meter = shop, empty_plan(shop), meter_for(shop)
        self._shop = _Shop(shop.option_starts, shop.options, shop.times, shop.emissions, shop.calendars)

    def __call__(
        self, genes: sdk.Chromosome, settings: dict[str, float], known: RealTable, work: int, halt: Flags
    ) -> list[tuple[sdk.Chromosome, float]]:
        """The chromosomes of the points found beyond the known ones, each with its makespan."""
        shop, heat, count = self._arrays, sdk.records(Heat, 1), len(genes.machines)
        load(shop.job_starts, shop.times, self._plan, *genes)
        chosen = np.arange(count), genes.machines
        sums = {"load": shop.times[chosen].sum(), "processing": shop.emissions[chosen].sum()}
        sums["standby"] = settings.pop("carbon") - sums["processing"]
        for name, value in (settings | sums).items():
            heat[name][0] = value
        tables = np.empty((2, _MOST_FINDS, count), np.int32)
        finds = _Finds(known, np.empty((_MOST_FINDS, 3)), tables[0], tables[1])
        _anneal(self._plan, self._shop, self._meter, heat, finds, work, halt)
        rows = sdk.non_dominated(finds.points[: heat["finds"][0]]) if heat["finds"][0] else ()
        return [
            (sdk.Chromosome(shop.job_of[finds.orders[row]], finds.machines[row]), finds.points[row, 0])
            for row in rows
        ]
