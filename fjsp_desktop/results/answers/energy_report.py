"""The one-page energy summary, as texts and tables for a workbook or a printed page."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import Series, Shop, Standby
from fjsp_desktop.model.shop import ENERGY_UNIT
from fjsp_desktop.results.answers.energy import EnergyUse, by_job, by_machine, power_curve
from fjsp_desktop.results.figure_format import FigureFormat, lateness_text
from fjsp_desktop.results.rule_gains import NO_DIFFERENCE, RulePlan, against, energy_parts
from fjsp_desktop.results.wording import (
    TimeFormat,
    counted,
    covered_share,
    format_figure,
    money,
    rough,
)
from fjsp_desktop.timing import Schedule

_MOST_ROWS = 20
_STANDBY = {
    Standby.BETWEEN: "from its first to its last operation",
    Standby.FROM_START: "from the plan's start to its last operation",
    Standby.WHOLE_PLAN: "for the whole plan",
}


class EnergyTable(NamedTuple):
    """Rows of a name and its figures, under headings for both."""

    headings: list[str]
    rows: list[tuple[str, list[float]]]


class EnergyReport(NamedTuple):
    """Headlines, the plan against the dispatching rule, the largest users, and the sources."""

    headlines: list[str]
    totals: EnergyTable
    machines: EnergyTable
    orders: EnergyTable
    notes: list[str]


def energy_report(schedule: Schedule, rule_plan: RulePlan | None) -> EnergyReport:
    """The summary of a schedule whose shop gives its rates as powers."""
    shop, time, use = schedule.shop, TimeFormat.of(schedule), by_machine(schedule)
    own = known_figures(shop, use).sum(axis=1)
    peak, at = power_curve(schedule).peak
    headlines = [_amounts(shop, own), f"Peak of {rough(peak)} kW, {time.moment(at)}"]
    rows, notes = [("This plan", own.tolist())], list[str]()
    if rule_plan:
        label, rule = rule_plan
        base = known_figures(shop, by_machine(rule)).sum(axis=1)
        rows += [("Dispatching rule", base.tolist()), ("Saving", (base - own).tolist())]
        saving = ", ".join(energy_parts(schedule, rule)) or NO_DIFFERENCE
        headlines.insert(1, f"{against(label)}: {saving}")
        notes.append(
            f"The dispatching rule “{label}” starts work as soon as a machine is free. "
            f"Its plan: {_outcome(rule)}. This plan: {_outcome(schedule)}."
        )
    return EnergyReport(
        headlines,
        EnergyTable(["", *headings(shop).values()], rows),
        _largest("Machine", [machine.name for machine in shop.machines], shop, use),
        _largest("Order", [job.name for job in shop.jobs], shop, by_job(schedule)),
        [*notes, *_sources(schedule)],
    )


def headings(shop: Shop) -> dict[str, str]:
    """What each field of an `EnergyUse` is called, if the shop has the data for it."""
    known = {"energy": "Energy (kWh)", "standby": "Standby (kWh)"}
    if shop.units.carbon != ENERGY_UNIT:
        known["carbon"] = f"Carbon ({shop.units.carbon})"
    if shop.price:
        known["cost"] = f"Cost ({shop.price.unit})" if shop.price.unit else "Cost"
    return known


def known_figures(shop: Shop, use: EnergyUse) -> NDArray[np.float64]:
    """A row for each of the `headings`."""
    return np.array([getattr(use, field) for field in headings(shop)])


def _largest(kind: str, names: Sequence[str], shop: Shop, use: EnergyUse) -> EnergyTable:
    """Those that use the most energy, and one row for all the others."""
    order, figures = np.argsort(-use.energy, kind="stable"), known_figures(shop, use)
    named = order if len(order) <= _MOST_ROWS else order[: _MOST_ROWS - 1]
    rows = [(names[index], figures[:, index].tolist()) for index in named]
    if len(rest := order[len(named) :]):
        rows.append((counted(len(rest), "other"), figures[:, rest].sum(axis=1).tolist()))
    return EnergyTable([kind, *headings(shop).values()], rows)


def _amounts(shop: Shop, figures: NDArray[np.float64]) -> str:
    totals, texts = dict(zip(headings(shop), figures.tolist(), strict=True)), []
    texts.append(f"{rough(totals['energy'])} kWh")
    if "carbon" in totals:
        texts.append(f"{rough(totals['carbon'])} {shop.units.carbon}")
    if shop.price:
        texts.append(money(totals["cost"], shop.price.unit))
    return ", ".join(texts)


def _outcome(schedule: Schedule) -> str:
    parts = lateness_text(schedule).lower(), FigureFormat.of(schedule).finish(schedule.makespan)
    return ", ".join(filter(None, parts))


def _sources(schedule: Schedule) -> list[str]:
    shop = schedule.shop
    on = f"A machine is on {_STANDBY[shop.standby]}, except while it is closed."
    if np.isfinite(shop.warm_ups).any():
        on += " One with a warm-up time is off in any longer gap."
    factor = (
        f"Carbon: {format_figure(shop.grid_factor or 0.0)} {shop.units.carbon} per kWh throughout."
    )
    if shop.units.carbon == ENERGY_UNIT:
        factor = "No grid factor is given, so carbon is not counted."
    powers = f"these are {shop.carbon_caveat}" if shop.carbon_caveat else "nothing is metered"
    return [
        "Set-ups draw the idle power, and count towards their order. A machine's standby is shared "
        "among its orders by the time for which each occupies it.",
        on,
        f"Energy is planned time × the machines' powers as given in the shop; {powers}.",
        _source("Carbon", schedule, shop.intensity) if shop.intensity else factor,
        *([_source("Price", schedule, shop.price)] if shop.price else []),
    ]


def _source(what: str, schedule: Schedule, series: Series) -> str:
    text = f"{what} per kWh: {series.source or 'a series in the project'}"
    text += " (an estimate)" * series.is_estimate
    if (share := schedule.shop.coverage(series, schedule.makespan)) >= 1 - 1e-9:
        return f"{text}, for the whole plan."
    covered = f"{covered_share(share)} of the plan"
    return f"{text}, for {covered}. Elsewhere its mean of {format_figure(series.mean)} holds."
