"""Changing what a shop's numbers are counted in."""

from dataclasses import replace

from fjsp_desktop.shop.edits.cells import scaled
from fjsp_desktop.shop.edits.rows import edit_every_operation
from fjsp_desktop.shop.errors import InputError
from fjsp_desktop.shop.model import Machine, Operation, Shop, Units


def convert_units(shop: Shop, units: Units, grid_factor: float | None) -> Shop:
    """The same shop in another time unit, or with power in place of carbon rates or the reverse.

    Times, releases, due times, downtime and rates are converted. Power stays the same power when
    only the grid factor changes, and the carbon unit is only a name.
    """
    time = shop.units.seconds / units.seconds
    rate = _rate_factor(shop, units, grid_factor)

    def operation(old: Operation) -> Operation:
        times = tuple(scaled(cell, time) for cell in old.times)
        return replace(old, times=times, rates=tuple(scaled(cell, rate) for cell in old.rates))

    def machine(old: Machine) -> Machine:
        return replace(
            old,
            carbon_rate=scaled(old.carbon_rate, rate),
            standby_rate=scaled(old.standby_rate, rate),
            downtime=tuple(
                replace(s, start=s.start * time, end=s.end * time) for s in old.downtime
            ),
        )

    jobs = tuple(
        replace(job, release=scaled(job.release, time), due=scaled(job.due, time))
        for job in edit_every_operation(shop, operation).jobs
    )
    machines = tuple(map(machine, shop.machines))
    return replace(shop, jobs=jobs, machines=machines, units=units, grid_factor=grid_factor)


def _rate_factor(shop: Shop, units: Units, grid_factor: float | None) -> float:
    if shop.grid_factor is not None:
        return 1.0 if grid_factor is not None else shop.grid_factor * units.seconds / 3600
    if grid_factor is None:
        return units.seconds / shop.units.seconds
    if grid_factor <= 0:
        raise InputError("Carbon rates cannot be converted to power with a grid factor of 0.")
    return 3600 / shop.units.seconds / grid_factor
