"""Simulated annealing on a plan's true figures, which keeps every new point that it meets.

It moves less surely than the tabu search, but it sees standby, which no path length tells.
"""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import Calendars, Flags, Ints, RealTable
from fjsp_plugins.local_search import windows
from fjsp_plugins.local_search.chance import below, uniform
from fjsp_plugins.local_search.drawing import draw_machine, draw_place
from fjsp_plugins.local_search.finds import Finds, found_plans, no_finds, note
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
from fjsp_plugins.local_search.plan import Plan, Step, empty_plan, load, move, sentinel
from fjsp_plugins.local_search.standby import Meter, meter_for, set_switches, survey


class Goal(NamedTuple):
    """The energy is the weighted figures, plus fines above the horizon and the load limit.

    The windows are set exactly after every `period` accepted moves.
    """

    seed: int
    temperature: float
    period: int
    horizon: float
    lateness_fine: float
    load_limit: float
    load_fine: float
    load_weight: float
    carbon_weight: float


class Heat:
    """One annealing: its `Goal` and its state. `base` is the carbon apart from the windows'."""

    seed: int
    temperature: float
    period: int
    horizon: float
    lateness_fine: float
    load_limit: float
    load_fine: float
    load_weight: float
    carbon_weight: float
    usual_rate: float
    work: int
    accepted: int
    length: float
    load: float
    base: float
    carbon: float
    # The proposed move.
    operation: int
    machine: int
    behind: int
    extra: float
    over: float
    most: float


class _Shop(NamedTuple):
    option_starts: Ints
    options: Ints
    times: RealTable
    emissions: RealTable
    calendars: Calendars


@sdk.inline
def _energy(heat: Heat, length: float, load: float, carbon: float) -> float:
    fines = heat.lateness_fine * max(length - heat.horizon, 0.0)
    fines += heat.load_fine * max(load - heat.load_limit, 0.0)
    return fines + heat.load_weight * load + heat.carbon_weight * carbon


@sdk.inline
def _set_windows(plan: Plan, calendars: Calendars, meter: Meter, finds: Finds, heat: Heat) -> None:
    """Find the best windows at the least makespan, and then within the horizon."""
    windows.open_windows(plan)
    update_ends(plan, calendars, 0)
    heat.length, _ = longest_path(plan, heat)
    heat.work += survey(plan, meter) + 2 * len(plan.order) + len(finds.known) // 2
    for horizon in (heat.length, heat.horizon):
        carbon, slope, work = set_switches(plan, calendars, meter, horizon)
        heat.work, heat.carbon = heat.work + work, heat.base + carbon
        note(finds, plan, heat, (horizon, heat.load, heat.carbon))
        if slope == 0 or heat.horizon <= heat.length:
            break
    for machine in range(len(plan.lines)):
        plan.steps[sentinel(plan, machine)].end = meter.problem.switches[machine].on
    update_ends(plan, calendars, 0)
    set_horizon(plan, heat.horizon)


@sdk.inline
def _overshoot(
    plan: Plan, calendars: Calendars, heat: Heat, step: Step, ahead: Step, machine: int, time: float
) -> float:
    """An estimate of how much longer the windows get with the operation behind `ahead`."""
    free, tail = ahead.end, plan.steps[ahead.after].tail
    if machine == step.machine:
        is_later = ahead.end >= step.end
        free, tail = free - time * is_later, tail - time * (not is_later)
    end = end_from(calendars, machine, max(job_ready(plan, step), free), time)
    return max(end + max(job_tail(plan, step), tail) - heat.horizon, 0.0)


@sdk.inline
def _net_carbon(shop: _Shop, meter: Meter, operation: int, machine: int) -> float:
    """Processing carbon, less the standby that the work takes the place of."""
    net: float = shop.emissions[operation, machine]
    return net - float(shop.times[operation, machine] * meter.rates[machine])


@sdk.inline
def _propose(plan: Plan, shop: _Shop, meter: Meter, heat: Heat, temperature: float) -> bool:
    """Draw a move and the most energy that it may lead to. Most fail on an estimate alone."""
    operation = heat.operation = below(heat, len(plan.order))
    machine = heat.machine = draw_machine(shop.option_starts, shop.options, heat, operation)
    step, time = plan.steps[operation], shop.times[operation, machine]
    heat.extra = _net_carbon(shop, meter, operation, machine)
    heat.extra -= _net_carbon(shop, meter, operation, step.machine)
    heat.most = _energy(heat, heat.length, heat.load, heat.carbon)
    heat.most -= temperature * np.log(uniform(heat))
    # Taking an operation away helps if it holds a window open, or is at an end of one.
    is_tight = step.end + step.tail - step.time > heat.horizon - 1e-7
    freed = step.time * is_tight + step.time * (max(step.before, step.after) >= len(plan.order))
    length, load = heat.length - step.time * is_tight, heat.load + time - step.time
    hope = _energy(heat, length, load, heat.carbon + heat.extra - heat.usual_rate * freed)
    heat.behind = draw_place(plan, heat, operation, machine) if hope <= heat.most else -1
    if heat.behind < 0:
        return False
    heat.over = _overshoot(plan, shop.calendars, heat, step, plan.steps[heat.behind], machine, time)
    heat.work += 10
    return bool(hope + heat.carbon_weight * heat.usual_rate * heat.over <= heat.most)


@sdk.inline
def _try(plan: Plan, shop: _Shop, meter: Meter, heat: Heat) -> bool:
    """Make the proposed move, and take it back unless it is good enough."""
    operation, machine, calendars = heat.operation, heat.machine, shop.calendars
    step, time, count = plan.steps[operation], shop.times[operation, machine], len(plan.order)
    home, left, old_time = step.machine + 0, step.before + 0, step.time
    first, last = move(plan, operation, machine, heat.behind, time)
    if first < 0:
        return False
    if heat.over > 0 and (step.after >= count or below(heat, 2)):
        # Stay on longer, where refitting would switch on sooner.
        stop, last = plan.steps[sentinel(plan, machine)], count - 1
        stop.tail = max(stop.tail - heat.over, 0.0)
    work = windows.refit(plan, calendars, meter, heat.horizon, first, last)
    heat.work += 50 + count // 2 + work * (3 if len(calendars.starts) else 1)
    length, load = longest_path(plan, heat)[0], heat.load + time - old_time
    carbon = heat.base + heat.extra + windows.window_carbon(plan, calendars, meter, length)
    if _energy(heat, length, load, carbon) > heat.most or worst_miss(plan)[0] > 0:
        move(plan, operation, home, left, old_time)
        windows.recall(plan)
        return False
    heat.length, heat.load, heat.base, heat.carbon = length, load, heat.base + heat.extra, carbon
    return True


@sdk.kernel
def _anneal(
    plan: Plan,
    shop: _Shop,
    meter: Meter,
    heats: sdk.Records[Heat],
    finds: Finds,
    work: int,
    halt: Flags,
) -> None:
    heat, changed, count = heats[0], True, len(plan.order)
    windows.open_windows(plan)
    update_ends(plan, shop.calendars, 0)
    fix_deadlines(plan, True)
    while True:
        is_over = heat.work >= work or halt[0]
        if is_over or (changed and heat.accepted % heat.period == 0):
            _set_windows(plan, shop.calendars, meter, finds, heat)
        if is_over:
            return
        if changed:
            windows.switch_off_early(plan, meter, heat.horizon)
            update_tails(plan, shop.calendars, heat.horizon, count - 1)
            windows.remember(plan)
            heat.work += count * (4 if len(shop.calendars.starts) else 2)
        temperature = heat.temperature * (1 - heat.work / work)
        changed = _propose(plan, shop, meter, heat, temperature) and _try(plan, shop, meter, heat)
        heat.work, heat.accepted = heat.work + 8, heat.accepted + changed


class Annealer:
    """Anneals feasible chromosomes of one shop. Each thread needs its own."""

    def __init__(self, shop: sdk.ShopArrays, dues: bool) -> None:
        """With `dues`, no job gets tardier."""
        self._arrays, self._plan, self._meter = shop, empty_plan(shop, dues), meter_for(shop)
        given = shop.option_starts, shop.options, shop.times, shop.emissions, shop.calendars
        self._shop = _Shop(*given)

    def __call__(
        self, genes: sdk.Chromosome, goal: Goal, known: RealTable, work: int, halt: Flags
    ) -> list[tuple[sdk.Chromosome, float]]:
        """The chromosomes of the points found beyond the known ones, each with its makespan."""
        shop, chosen = self._arrays, (np.arange(len(genes.machines)), genes.machines)
        load(shop.job_starts, shop.times, self._plan, *genes)
        times, rates = shop.times[chosen], shop.standby_rates[genes.machines]
        base = (shop.emissions[chosen] - times * rates).sum()
        start = {"load": times.sum(), "base": base, "usual_rate": rates.mean()}
        finds = no_finds(known, len(times))
        heat = sdk.record(Heat, **goal._asdict(), **start)
        _anneal(self._plan, self._shop, self._meter, heat, finds, work, halt)
        return found_plans(finds, shop)
