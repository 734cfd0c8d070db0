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
    k0: float
    k1: float
    k2: float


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
    k0: float
    k1: float
    k2: float
    usual_rate: float
    work: int
    accepted: int
    length: float
    load: float
    base: float
    carbon: float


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
def _try(
    plan: Plan, shop: _Shop, meter: Meter, finds: Finds, heat: Heat, temperature: float
) -> bool:
    """Draw a move, and say whether it was kept. Most are turned down on an estimate alone."""
    operation, calendars, count = below(heat, len(plan.order)), shop.calendars, len(plan.order)
    machine = draw_machine(shop.option_starts, shop.options, heat, operation)
    step, time = plan.steps[operation], shop.times[operation, machine]
    home, left, old_time = step.machine + 0, step.before + 0, step.time
    extra = shop.emissions[operation, machine] - time * meter.rates[machine]
    extra -= shop.emissions[operation, home] - old_time * meter.rates[home]
    load, most = heat.load + time - old_time, -temperature * np.log(uniform(heat))
    most += _energy(heat, heat.length, heat.load, heat.carbon)
    is_tight = step.end + step.tail - old_time > heat.horizon - 1e-7
    is_end = max(step.before, step.after) >= count
    freed = heat.k0 * old_time * is_tight + (heat.k2 * old_time if is_end else 0.0)
    hope = heat.carbon + extra - heat.usual_rate * freed
    length = heat.length - old_time * is_tight
    if _energy(heat, length, load, hope) > most:
        return False
    behind = draw_place(plan, heat, operation, machine)
    if behind < 0:
        return False
    over = _overshoot(plan, calendars, heat, step, plan.steps[behind], machine, time)
    heat.work += 10
    if _energy(heat, length, load, hope + heat.k1 * heat.usual_rate * over) > most:
        return False
    first, last = move(plan, operation, machine, behind, time)
    if first < 0:
        return False
    if over > 0 and (step.after >= count or below(heat, 2)):
        stop, last = plan.steps[sentinel(plan, machine)], count - 1
        stop.tail = max(stop.tail - over, 0.0)
    work = windows.refit(plan, calendars, meter, heat.horizon, first, last)
    heat.work += 50 + count // 2 + work * (3 if len(calendars.starts) else 1)
    length, _ = longest_path(plan, heat)
    carbon = heat.base + extra + windows.window_carbon(plan, calendars, meter, length)
    if _energy(heat, length, load, carbon) > most or worst_miss(plan)[0] > 0:
        move(plan, operation, home, left, old_time)
        windows.recall(plan)
        return False
    heat.length, heat.load, heat.base, heat.carbon = length, load, heat.base + extra, carbon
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
        changed = _try(plan, shop, meter, finds, heat, heat.temperature * (1 - heat.work / work))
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
