"""Bringing a shop up to date from a fresh export of its orders."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjsp_desktop.model.edits.calendars import with_dates_kept
from fjsp_desktop.model.edits.jobs import delete_jobs, rename_jobs
from fjsp_desktop.model.edits.machines import add_machines, rename_machines
from fjsp_desktop.model.edits.rows import edit_operations
from fjsp_desktop.model.edits.units import convert_units
from fjsp_desktop.model.edits.values import map_options
from fjsp_desktop.model.edits.whole import replace_table
from fjsp_desktop.model.entities import Cell, Job, Machine, Operation
from fjsp_desktop.model.fields import FIELDS, Field, Scope, fields_in
from fjsp_desktop.model.identity import NEW, match_names, present_names
from fjsp_desktop.model.shop import Shop


class Update(NamedTuple):
    """The updated shop and how it differs. `changed` gives the fields that differ, by job.

    `unknown_feeders` are jobs that others come after, and that neither the export nor the shop has.
    """

    shop: Shop
    new: tuple[str, ...]
    changed: dict[str, tuple[str, ...]]
    gone: tuple[str, ...]
    new_machines: tuple[str, ...]
    unknown_feeders: tuple[str, ...]


def update_from(shop: Shop, fresh: Shop, *, keep_gone: bool = False) -> Update:
    """Take the jobs of a fresh export. Jobs and machines are matched by name, operations by label.

    What the export does not say is kept: the plan's start and units, machines that it does not use,
    calendars, rates, changeovers, pins, progress, and any field that it has no value for at all.
    Jobs that were cleared away as finished stay away, and what the user renamed keeps its name.
    A job that others come after counts as finished if the export leaves it out.
    """
    fresh = _in_terms_of(shop, _under_present_names(shop, fresh))
    cleared = set(shop.cleared_jobs) - {job.name for job in shop.jobs}
    still_listed = tuple(job.name for job in fresh.jobs if job.name in cleared)
    names = {job.name for job in fresh.jobs}
    gone = [job for job in shop.jobs if job.name not in names]
    kept = _widened(shop, fresh, gone) if keep_gone else []
    fresh = replace(fresh, jobs=(*fresh.jobs, *kept))
    merged = _with_progress(replace_table(shop, fresh, by_column=True, kept=len(kept)), shop)
    left = {job.name for job in merged.jobs} - cleared
    known = left | cleared | {job.name for job in gone}
    unknown = dict.fromkeys(name for job in merged.jobs for name in job.after if name not in known)
    jobs = (replace(j, after=tuple(n for n in j.after if n in left)) for j in merged.jobs)
    merged = replace(merged, jobs=tuple(jobs), cleared_jobs=still_listed)
    merged = delete_jobs(merged, [at for at, job in enumerate(merged.jobs) if job.name in cleared])
    old = {job.name: job for job in _widened(shop, merged, list(shop.jobs))}
    changes = {job.name: _differences(old[job.name], job) for job in merged.jobs if job.name in old}
    return Update(
        merged,
        new=tuple(job.name for job in merged.jobs if job.name not in old),
        changed={name: fields for name, fields in changes.items() if fields},
        gone=tuple(job.name for job in gone),
        new_machines=tuple(machine.name for machine in merged.machines[len(shop.machines) :]),
        unknown_feeders=tuple(unknown),
    )


def _under_present_names(shop: Shop, fresh: Shop) -> Shop:
    """The export with the user's names, unless it has taken them over itself."""
    if not shop.first_names:
        return fresh

    def renamed(rows: Iterable[Job | Operation | Machine], given: list[str]) -> dict[str, str]:
        return {old: new for old, new in present_names(shop, rows).items() if new not in given}

    given = [machine.name for machine in fresh.machines]
    names = renamed(shop.machines, given)
    fresh = rename_machines(fresh, {at: names[n] for at, n in enumerate(given) if n in names})
    fresh = rename_jobs(fresh, renamed(shop.jobs, [job.name for job in fresh.jobs]))
    routes, jobs = {job.name: job.operations for job in shop.jobs}, []
    for job in fresh.jobs:
        labels = renamed(routes.get(job.name, ()), [step.label for step in job.operations])
        steps = (replace(step, label=labels.get(step.label, step.label)) for step in job.operations)
        jobs.append(replace(job, operations=tuple(steps)) if labels else job)
    return replace(fresh, jobs=tuple(jobs))


def _in_terms_of(shop: Shop, fresh: Shop) -> Shop:
    """The export in the shop's units and on its clock, with the shop's machines first."""
    if fresh.units != shop.units and _has_same_numbers(shop, fresh):
        fresh = replace(fresh, units=shop.units)
    if fresh.grid_factor is None and not fresh.has_rates:
        fresh = replace(fresh, grid_factor=shop.grid_factor)
    if shop.has_rates or fresh.units != shop.units:
        factor = shop.grid_factor if shop.has_rates else fresh.grid_factor
        fresh = convert_units(fresh, shop.units, factor)
    if fresh.start and shop.start and fresh.start != shop.start:
        fresh = with_dates_kept(fresh, shop.start)
    given = {machine.name: machine for machine in fresh.machines}
    known = [_merged(given.pop(m.name, Machine(m.name)), m) for m in shop.machines]
    result = replace(fresh, machines=(*known, *given.values()), start=shop.start or fresh.start)
    holidays = tuple(sorted({*shop.holidays, *fresh.holidays}))
    return replace(result, jobs=tuple(_widened(fresh, result, list(fresh.jobs))), holidays=holidays)


def _has_same_numbers(shop: Shop, fresh: Shop) -> bool:
    """Whether most times are as in the shop before conversion, as in an export without a unit."""

    def times(operation: Operation) -> set[Cell]:
        return {*operation.times, *operation.piece_times} - {None, 0.0}

    sources = match_names(shop, fresh).operations.tolist()
    pairs = zip(fresh.operations, sources, strict=True)
    same = [times(new) == times(shop.operations[at]) for new, at in pairs if at != NEW]
    return 2 * sum(same) > len(same)


def _merged(new: Machine, old: Machine) -> Machine:
    """A breakdown that was entered in the window is not in the export, so downtime adds up."""
    downtime, outages = old.downtime + new.downtime, old.outages + new.outages
    return replace(
        new, downtime=tuple(dict.fromkeys(downtime)), outages=tuple(dict.fromkeys(outages))
    )


def _widened(source: Shop, target: Shop, jobs: list[Job]) -> list[Job]:
    """Jobs of one shop, with their cells under the machines of another."""
    columns = match_names(replace(source, jobs=()), replace(target, jobs=())).machines.tolist()
    if columns == list(range(len(source.machines))):
        return jobs

    def by_name(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        return tuple(None if column == NEW else cells[column] for column in columns)

    return [
        replace(job, operations=tuple(map_options(each, by_name) for each in job.operations))
        for job in jobs
    ]


def _with_progress(merged: Shop, old: Shop) -> Shop:
    """Started work stays as it was, and a job still waits out a finished step that is now gone."""
    matching = match_names(old, merged)
    sources, width = matching.operations, len(merged.machines) - len(old.machines)
    old = add_machines(old, len(old.machines), width) if width else old

    def restored(new: Operation, index: int) -> Operation:
        before = old.operations[sources[index]]
        is_able = new.can_run(int(old.pinned_machines[sources[index]]))
        return replace(new, pin=before.pin) if is_able else before

    begun = np.flatnonzero((sources != NEW) & old.has_started[sources]).tolist()
    merged = edit_operations(merged, begun, restored)
    jobs = list(merged.jobs)
    for index, first in enumerate(merged.job_starts[:-1].tolist()):
        source, job = sources[first] if jobs[index].operations else NEW, matching.jobs[index]
        if source != NEW and source > old.job_starts[job] and not old.has_started[source]:
            ready = float(old.reported_ends[source - 1] + old.waits[source - 1])
            if ready > max(old.now, merged.releases[index]):
                release = merged.clock.date_of(ready) if merged.clock else ready
                jobs[index] = replace(jobs[index], release=release)
    return replace(merged, jobs=tuple(jobs))


def _differences(old: Job, new: Job) -> tuple[str, ...]:
    def differs(field: Field, first: object, second: object) -> bool:
        attribute = FIELDS[field].attribute
        return bool(getattr(first, attribute) != getattr(second, attribute))

    fields = [field for field in fields_in(Scope.JOB) if differs(field, old, new)]
    steps = {operation.label: operation for operation in old.operations}
    pairs = [(steps[op.label], op) for op in new.operations if op.label in steps]
    for field in fields_in(Scope.OPERATION) | fields_in(Scope.OPTION):
        fields += [field] * any(differs(field, *pair) for pair in pairs)
    is_rerouted = list(steps) != [operation.label for operation in new.operations]
    return (*["steps"] * is_rerouted, *(FIELDS[field].label.lower() for field in fields))
