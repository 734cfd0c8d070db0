"""Taking a whole table into a shop."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from fjsp_desktop.model.edits.changeovers import follow_work_centres, redirect_changeovers
from fjsp_desktop.model.edits.machines import match_machines
from fjsp_desktop.model.edits.pins import redirect_pins
from fjsp_desktop.model.edits.rows import edit_every_operation, edit_operations
from fjsp_desktop.model.edits.units import convert_units
from fjsp_desktop.model.edits.values import map_options
from fjsp_desktop.model.entities import Cell, Job, Machine, Operation
from fjsp_desktop.model.fields import Field, Scope, ValueKind, fields_in
from fjsp_desktop.model.identity import NEW, match_names, with_ids_of
from fjsp_desktop.model.shop import Shop


def replace_table(shop: Shop, table: Shop, *, by_column: bool = False, kept: int = 0) -> Shop:
    """The table's jobs and machines, keeping from the shop what the table does not say.

    That is the shop's name, calendar, changeovers, standby window and grid data and, for jobs,
    operations and machines of the same name, their ids, pins, calendars and any value left empty.
    An operation keeps its set-ups, family and wait only if the table gives none at all. With
    `by_column`, the same goes for a job's values. The last `kept` jobs came from the shop, and
    do not count towards what the table gives.
    """
    if table.units != shop.units:
        shop = convert_units(shop, table.units, shop.grid_factor)
    table = with_ids_of(table, shop)
    same_rate_unit = table.grid_factor is None or shop.grid_factor is not None
    known = {machine.name: machine for machine in shop.machines}
    machines = tuple(
        _machine(new, known.get(new.name, new), same_rate_unit) for new in table.machines
    )
    kept_rates = any(
        (new.carbon_rate, new.standby_rate) != (given.carbon_rate, given.standby_rate)
        for new, given in zip(machines, table.machines, strict=True)
    )
    replaced = replace(
        _with_calendar(shop, table),
        jobs=_jobs(shop, table, by_column, kept),
        machines=machines,
        grid_factor=shop.grid_factor if table.grid_factor is None else table.grid_factor,
        made_up_rates=table.made_up_rates or (shop.made_up_rates and kept_rates),
    )
    if table.changeovers:
        return replace(replaced, changeovers=table.changeovers)
    gone = known.keys() - {machine.name for machine in machines} - replaced.work_centres.keys()
    return follow_work_centres(shop, redirect_changeovers(replaced, dict.fromkeys(gone, ())))


def append_table(shop: Shop, table: Shop) -> Shop:
    """The shop with the table's jobs after its own. Machines are matched by name, or added.

    A machine keeps its rates. Where the table gives it another, the new operations override it.
    """
    if table.grid_factor is None:
        table = replace(table, grid_factor=shop.grid_factor)
    table = convert_units(table, shop.units, shop.grid_factor)
    shop, columns = match_machines(shop, [machine.name for machine in table.machines])
    machines = list(shop.machines)
    names = {
        given.name: machines[at].name for given, at in zip(table.machines, columns, strict=True)
    }
    for column, given in zip(columns, table.machines, strict=True):
        machines[column] = _machine(machines[column], given, keep_rates=True)

    def spread(cells: Iterable[Cell]) -> tuple[Cell, ...]:
        return tuple(map(dict(zip(columns, cells, strict=True)).get, range(len(machines))))

    def placed(old: Operation) -> Operation:
        rates = (
            (machine.carbon_rate if rate is None else rate) if old.can_run(column) else None
            for column, (rate, machine) in enumerate(zip_longest(old.rates, table.machines))
        )
        pairs = zip(spread(rates), machines, strict=True)
        overrides = tuple(None if rate == own.carbon_rate else rate for rate, own in pairs)
        has_any = any(rate is not None for rate in overrides)
        return replace(map_options(old, spread), rates=overrides if has_any else ())

    jobs = shop.jobs + edit_every_operation(redirect_pins(table, names), placed).jobs
    made_up = shop.made_up_rates or table.made_up_rates
    added = redirect_changeovers(table, {old: [new] for old, new in names.items()}).changeovers
    rules = tuple(dict.fromkeys(shop.changeovers + added))
    return replace(
        shop, jobs=jobs, machines=tuple(machines), made_up_rates=made_up, changeovers=rules
    )


def _with_calendar(shop: Shop, table: Shop) -> Shop:
    shifts = shop.shifts if table.shifts is None else table.shifts
    holidays = table.holidays or shop.holidays
    shop = replace(
        shop, intensity=table.intensity or shop.intensity, price=table.price or shop.price
    )
    return replace(shop, start=table.start or shop.start, shifts=shifts, holidays=holidays)


def _jobs(shop: Shop, table: Shop, by_column: bool, kept: int) -> tuple[Job, ...]:
    """The table's jobs, with what the shop knows of their namesakes and the table does not say."""
    matching = match_names(shop, table)
    sources, columns = matching.machines.tolist(), {m.name: c for c, m in enumerate(table.machines)}
    specs = (fields_in(Scope.OPTION) | fields_in(Scope.OPERATION)).items()
    said = replace(table, jobs=table.jobs[:-kept]) if kept else table
    unsaid = [
        spec
        for field, spec in specs
        if field not in (Field.TIME, Field.PIECE_TIME)
        and (spec.kind != ValueKind.RATE or not said.has_rates)
        and not any(getattr(operation, spec.attribute) for operation in said.operations)
    ]

    def by_name(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        return tuple(None if source == NEW else cells[source] for source in sources)

    def completed(new: Operation, index: int) -> Operation:
        old = shop.operations[matching.operations[index]]
        old = map_options(old, by_name)
        known = {spec.attribute: getattr(old, spec.attribute) for spec in unsaid}
        pin = old.pin if old.pin and old.pin.machine in columns else None
        if pin and not new.can_run(columns[pin.machine]):
            pin = None
        planned = old.planned if old.planned and old.planned.machine in columns else None
        return replace(new, pin=new.pin or pin, planned=planned, share_done=old.share_done, **known)

    matched = np.flatnonzero(matching.operations != NEW).tolist()
    jobs, names = (
        list(edit_operations(table, matched, completed).jobs),
        {j.name for j in table.jobs},
    )
    given = {
        spec.attribute
        for spec in fields_in(Scope.JOB).values()
        if by_column and any(getattr(job, spec.attribute) != spec.default for job in said.jobs)
    }
    for index in np.flatnonzero(matching.jobs != NEW).tolist():
        old = shop.jobs[matching.jobs[index]]
        old = replace(old, after=tuple(name for name in old.after if name in names))
        values = _left_empty(jobs[index], old, Scope.JOB).items()
        jobs[index] = replace(jobs[index], **{k: v for k, v in values if k not in given})
    return tuple(jobs)


def _machine(new: Machine, old: Machine, keep_rates: bool) -> Machine:
    return replace(
        new,
        **_left_empty(new, old, Scope.MACHINE, keep_rates),
        downtime=new.downtime or old.downtime,
        outages=new.outages or old.outages,
        shifts=old.shifts if new.shifts is None else new.shifts,
    )


def _left_empty(new: object, old: object, scope: Scope, rates: bool = True) -> dict[str, Any]:
    """The old row's values of the fields that the new row leaves empty."""
    return {
        spec.attribute: getattr(old, spec.attribute)
        for spec in fields_in(scope).values()
        if getattr(new, spec.attribute) == spec.default and (rates or spec.kind != ValueKind.RATE)
    }
