"""Orders: jobs that make a quantity of a part, and share its routing with its other orders."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fjsp_desktop.model.edits.names import copy_names
from fjsp_desktop.model.edits.pins import as_copy
from fjsp_desktop.model.edits.values import scaled, set_values
from fjsp_desktop.model.entities import Job, Moment
from fjsp_desktop.model.errors import InputError
from fjsp_desktop.model.fields import Field, Scope, fields_in
from fjsp_desktop.model.problems import cell_fault
from fjsp_desktop.model.shop import Shop

RoutingChanges = Mapping[Field, Mapping[int, Any]]
"""For each field, what `set_values` takes."""


def routings(shop: Shop) -> dict[str, int]:
    """For each part, the job whose routing a new order copies; then each job that has no part.

    That is the part's last job among the longest, since an export may leave out finished steps. One
    without pins is preferred, since a report may have added the machine that really did the work.
    """

    def rank(pair: tuple[int, Job]) -> tuple[int, bool]:
        return len(pair[1].operations), not any(op.pin for op in pair[1].operations)

    by_length = sorted(enumerate(shop.jobs), key=rank)
    parts = {job.part: index for index, job in by_length if job.part and job.operations}
    others = {job.name: index for index, job in enumerate(shop.jobs) if not job.part}
    return dict(sorted(parts.items())) | {k: v for k, v in others.items() if k not in parts}


def next_order_name(shop: Shop) -> str:
    """An unused name that counts on from the last numbered job: WO-0042 after WO-0041."""
    names = {*(job.name for job in shop.jobs), *shop.cleared_jobs}
    numbered = (job.name for job in reversed(shop.jobs) if job.name[-1:] in set("0123456789"))
    last = next(numbered, "Order 0")
    stem = last.rstrip("0123456789")
    number, width = int(last[len(stem) :][-18:]), len(last) - len(stem)
    while (name := f"{stem}{number + 1:0{width}}") in names:
        number += 1
    return name


def add_order(
    shop: Shop,
    part: str,
    quantity: float | None = None,
    due: Moment = None,
    *,
    name: str | None = None,
    with_feeders: bool = True,
) -> Shop:
    """The shop with a last job that takes the routing of a part, or of the job of that name.

    If the part is an assembly, the jobs that feed it are copied too, in proportion to the quantity.
    Without a quantity, it takes that of the job that it copies.
    """
    names = [job.name for job in shop.jobs]
    name = next_order_name(shop) if name is None else name.strip()
    like = routings(shop).get(part, names.index(part) if part in names else None)
    if like is None:
        raise InputError(f"the shop has no part or job “{part}”")
    if not name:
        raise InputError("the order needs a name")
    if name in names:
        raise InputError(f"there is already a job named {name}")
    if cause := cell_fault(quantity):
        raise InputError(f"the quantity: {cause}")
    feeders = [shop.jobs[job] for job in _all_feeders(shop, like) if with_feeders]
    wanted = [f"{name} {job.part or job.name}" for job in feeders]
    new_names = {shop.jobs[like].name: name}
    for job, own in zip(feeders, wanted, strict=True):
        taken = [*names, *new_names.values()]
        new_names[job.name] = copy_names([own], taken)[0] if own in taken else own

    def copy(job: Job, **values: Any) -> Job:
        route = (replace(as_copy(operation), pin=None) for operation in job.operations)
        after = tuple(new_names[old] for old in job.after if old in new_names)
        return Job(new_names[job.name], tuple(route), part=job.part, after=after, **values)

    ratio = 1.0 if quantity is None else quantity / (float(shop.quantities[like]) or 1.0)
    copies = [copy(job, quantity=scaled(job.quantity or 1.0, ratio)) for job in feeders]
    model = shop.jobs[like]
    order = copy(model, quantity=model.quantity if quantity is None else quantity, due=due)
    return replace(shop, jobs=(*shop.jobs, *copies, order))


def changes_for_other_orders(before: Shop, after: Shop) -> RoutingChanges:
    """What would carry the routing edits between two shops over to the same parts' other orders.

    Steps are matched by label. Work that has started is left alone.
    """
    if before.machines is not after.machines or len(before.jobs) != len(after.jobs):
        return {}
    edited = _edited_cells(before, after)
    changes: dict[Field, dict[int, Any]] = {}
    parts = {part for part, _ in edited}
    for number, job in enumerate(after.jobs if parts else ()):
        first = int(after.job_starts[number])
        for index, operation in enumerate(job.operations if job.part in parts else (), first):
            if after.has_started[index]:
                continue
            for (field, machine), cell in edited.get((job.part, operation.label), {}).items():
                own = getattr(operation, _ROUTING[field].attribute)
                if machine is None and own != cell:
                    changes.setdefault(field, {})[index] = cell
                elif machine is not None and (own[machine] if own else None) != cell:
                    changes.setdefault(field, {}).setdefault(index, {})[machine] = cell
    return changes


def apply_changes(shop: Shop, changes: RoutingChanges) -> Shop:
    """The shop with those values set."""
    for field, values in changes.items():
        shop = set_values(shop, field, values)
    return shop


_ROUTING = fields_in(Scope.OPTION) | fields_in(Scope.OPERATION)
_Cells = dict[tuple[Field, int | None], Any]


def _edited_cells(before: Shop, after: Shop) -> dict[tuple[str, str], _Cells]:
    """By part and label: the new value of each field, and machine, that was edited."""
    edited: dict[tuple[str, str], _Cells] = {}
    blank = (None,) * len(after.machines)
    for old_job, job in zip(before.jobs, after.jobs, strict=True):
        if job is old_job or not job.part:
            continue
        for old, new in zip(old_job.operations, job.operations, strict=False):
            for field, spec in _ROUTING.items() if old.id == new.id else ():
                was, now = getattr(old, spec.attribute), getattr(new, spec.attribute)
                if was == now:
                    continue
                cells = edited.setdefault((job.part, new.label), {})
                if spec.scope == Scope.OPERATION:
                    cells[field, None] = now
                else:
                    pairs = enumerate(zip(was or blank, now or blank, strict=True))
                    cells |= {(field, machine): b for machine, (a, b) in pairs if a != b}
    return edited


def _all_feeders(shop: Shop, job: int) -> list[int]:
    """Unlike `Shop.with_feeders`, this also works while jobs come after each other in a circle."""
    found, waiting = {job}, [job]
    while waiting:
        new = set(shop.feeders[waiting.pop()]) - found
        found |= new
        waiting += new
    return sorted(found - {job})
