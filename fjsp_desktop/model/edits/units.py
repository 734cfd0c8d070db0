"""Changing what a shop's numbers are counted in."""

from dataclasses import replace
from typing import Any

from fjsp_desktop.model.edits.rows import edit_every_operation
from fjsp_desktop.model.edits.values import scaled
from fjsp_desktop.model.entities import Machine, Operation, Pin
from fjsp_desktop.model.errors import InputError
from fjsp_desktop.model.fields import Scope, ValueKind, fields_in
from fjsp_desktop.model.shop import Shop, Units


def convert_units(shop: Shop, units: Units, grid_factor: float | None) -> Shop:
    """The same shop in another time unit, or with power in place of carbon rates or the reverse.

    Times, releases, due times, downtime, pins and rates are converted, and dates stay. Power stays
    the same power when only the grid factor changes, and the carbon unit is only a name.
    """
    time = shop.units.seconds / units.seconds
    rate = _rate_factor(shop, units, grid_factor)

    factors = {ValueKind.DURATION: time, ValueKind.MOMENT: time, ValueKind.RATE: rate}

    def values(row: object, scope: Scope) -> dict[str, Any]:
        specs = (spec for spec in fields_in(scope).values() if factors.get(spec.kind, 1) != 1)
        return {s.attribute: _scaled(getattr(row, s.attribute), factors[s.kind]) for s in specs}

    def pin(old: Pin | None) -> Pin | None:
        if old is None:
            return None
        start, setup, end = (scaled(each, time) for each in (old.start, old.setup, old.end))
        return replace(old, start=start, setup=setup, end=end)

    def operation(old: Operation) -> Operation:
        cells = {**values(old, Scope.OPTION), **values(old, Scope.OPERATION)}
        return replace(old, pin=pin(old.pin), planned=pin(old.planned), **cells)

    def machine(old: Machine) -> Machine:
        spans = (
            replace(span, start=scaled(span.start, time), end=scaled(span.end, time))
            for span in old.downtime
        )
        return replace(old, downtime=tuple(spans), **values(old, Scope.MACHINE))

    jobs = tuple(
        replace(job, **values(job, Scope.JOB)) for job in edit_every_operation(shop, operation).jobs
    )
    machines = tuple(map(machine, shop.machines))
    shop = replace(shop, jobs=jobs, machines=machines, now=scaled(shop.now, time))
    shop = replace(shop, frozen_period=scaled(shop.frozen_period, time))
    rules = tuple(replace(rule, time=scaled(rule.time, time)) for rule in shop.changeovers)
    return replace(shop, changeovers=rules, units=units, grid_factor=grid_factor)


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, tuple):
        return tuple(scaled(cell, factor) for cell in value)
    return scaled(value, factor)


def _rate_factor(shop: Shop, units: Units, grid_factor: float | None) -> float:
    if shop.grid_factor is not None:
        return 1.0 if grid_factor is not None else shop.grid_factor * units.seconds / 3600
    if grid_factor is None:
        return units.seconds / shop.units.seconds
    if grid_factor <= 0:
        raise InputError("Carbon rates cannot be converted to power with a grid factor of 0.")
    return 3600 / shop.units.seconds / grid_factor
