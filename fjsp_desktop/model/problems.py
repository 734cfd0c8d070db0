"""What keeps a shop from being scheduled, each fault tied to its cell."""

import graphlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from fjsp_desktop.model.changeovers import ANY, MOST_CHANGEOVERS
from fjsp_desktop.model.entities import LARGEST_VALUE, Cell, Job, Machine, Moment, Operation, Pin
from fjsp_desktop.model.errors import InputError
from fjsp_desktop.model.fields import Field, FieldSpec, Scope, ValueKind, fields_in
from fjsp_desktop.model.shop import Shop


@dataclass(frozen=True)
class Problem:
    """`job`, `operation` (counted over the whole shop) and `machine` are indices, where known."""

    place: str
    cause: str
    field: Field = Field.SHOP
    job: int | None = None
    operation: int | None = None
    machine: int | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


class ShopError(InputError):
    """The shop cannot be scheduled as it stands."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(tuple(problems))
        self.problems = tuple(problems)

    def __str__(self) -> str:
        more = len(self.problems) - 1
        return str(self.problems[0]) + (f" (and {more} more)" if more else "")


def find_problems(shop: Shop) -> Iterator[Problem]:
    """Every problem of a shop: its own, its machines', its jobs', and those between them."""
    if not shop.machines:
        yield Problem("The shop", "it has no machines")
    if not shop.jobs:
        yield Problem("The shop", "it has no jobs")
    if cause := cell_fault(shop.grid_factor):
        yield Problem("The grid factor", cause)
    if not 0 < shop.units.seconds < math.inf:
        yield Problem("The time unit", "its length must be above zero")
    if cause := cell_fault(shop.now):
        yield Problem("The time of replanning", cause)
    if shop.start is None and shop.has_calendar:
        yield Problem("The calendar", "it needs the date of the plan's start", Field.CALENDAR)
    seen: set[str] = set()
    for index, machine in enumerate(shop.machines):
        yield from _machine_problems(machine, index, seen)
    seen, first = set(), 0
    for index, job in enumerate(shop.jobs):
        yield from _job_problems(job, index, seen, shop.start is not None)
        yield from _operation_problems(shop, index, first)
        first += len(job.operations)
    yield from after_problems(shop)
    yield from _changeover_problems(shop)
    yield from _grid_problems(shop)


def cell_fault(cell: Cell) -> str:
    """Why a cell is neither empty nor a usable time or rate; empty if nothing is wrong."""
    if cell is None:
        return ""
    if isinstance(cell, str) or math.isnan(cell):
        return f"“{cell}” is not a number"
    if cell < 0:
        return f"{cell:g} is negative"
    return f"{cell:g} is above the limit of {LARGEST_VALUE:g}" if cell > LARGEST_VALUE else ""


def moment_fault(moment: Moment, has_start: bool) -> str:
    """Why a release or due time cannot be used; empty if nothing is wrong."""
    if isinstance(moment, datetime):
        return "" if has_start else "a date needs the date of the plan's start"
    if isinstance(moment, str):
        return f"“{moment}” is neither a number nor a clear date"
    return cell_fault(moment)


def value_fault(spec: FieldSpec, value: Any, has_start: bool = True) -> str:
    """Why a field cannot hold a value; empty if nothing is wrong."""
    if spec.kind in (ValueKind.TEXT, ValueKind.FLAG, ValueKind.NAMES):
        return ""
    if spec.may_be_negative and isinstance(value, float | int):
        value = abs(value)
    return moment_fault(value, has_start) if spec.kind == ValueKind.MOMENT else cell_fault(value)


def _name_fault(name: str, kind: str, seen: set[str]) -> str:
    if not name.strip():
        return "it has no name"
    if name in seen:
        return f"another {kind} has the same name"
    seen.add(name)
    return ""


def _machine_problems(machine: Machine, index: int, seen: set[str]) -> Iterator[Problem]:
    name = machine.name.strip() or f"Machine {index + 1}"
    if cause := _name_fault(machine.name, "machine", seen):
        yield Problem(name, cause, Field.NAME, machine=index)
    for field, spec in fields_in(Scope.MACHINE).items():
        if cause := value_fault(spec, getattr(machine, spec.attribute)):
            yield Problem(f"{name}, {field}", cause, field, machine=index)


def _job_problems(job: Job, index: int, seen: set[str], has_start: bool) -> Iterator[Problem]:
    name = job.name.strip() or f"Job {index + 1}"
    if cause := _name_fault(job.name, "job", seen):
        yield Problem(name, cause, Field.NAME, job=index)
    if not job.operations:
        yield Problem(name, "it has no operations", Field.NAME, job=index)
    for field, spec in fields_in(Scope.JOB).items():
        if cause := value_fault(spec, getattr(job, spec.attribute), has_start):
            yield Problem(f"{name}, {field}", cause, field, job=index)


def _operation_problems(shop: Shop, job: int, first: int) -> Iterator[Problem]:
    seen: set[str] = set()
    width = len(shop.machines)
    for index, operation in enumerate(shop.jobs[job].operations, first):
        if cause := _name_fault(operation.label, "operation of this job", seen):
            yield Problem(shop.describe(index), cause, Field.LABEL, job, index)
        if operation.width != width:
            cause = f"it needs one cell for each of the {width} machines"
            yield Problem(shop.describe(index), cause, Field.TIME, job, index)
        elif not operation.is_sound:
            yield from _cell_problems(shop, job, index)
        elif operation.piece_times and (cause := _lot_fault(shop.jobs[job], operation)):
            yield Problem(shop.describe(index), cause, Field.PIECE_TIME, job, index)
        elif operation.pin and (cause := _pin_fault(shop, index, operation.pin)):
            yield Problem(shop.describe(index), cause, Field.PIN, job, index)


def _lot_fault(job: Job, operation: Operation) -> str:
    if isinstance(job.quantity, str) or not job.quantity or job.quantity > LARGEST_VALUE:
        return ""
    total = job.quantity * max(map(float, filter(None, operation.piece_times)), default=0.0)
    return f"the whole lot's time: {cell_fault(total)}" if total > LARGEST_VALUE else ""


def _pin_fault(shop: Shop, operation: int, pin: Pin) -> str:
    machine = shop.pinned_machines[operation]
    if machine < 0:
        return f"it is pinned to {pin.machine}, which is no machine of this shop"
    if not shop.operations[operation].can_run(machine):
        return f"it is pinned to {pin.machine}, which cannot run it"
    if pin.end is not None and (pin.start is None or pin.end < pin.start):
        return "its reported end needs a start that is no later"
    faults = {"start": pin.start, "set-up": pin.setup, "end": pin.end}.items()
    return next((f"its pinned {k}: {cause}" for k, v in faults if (cause := cell_fault(v))), "")


def _cell_problems(shop: Shop, job: int, index: int) -> Iterator[Problem]:
    operation, place = shop.operations[index], shop.describe(index)
    if not operation.can_run_somewhere:
        yield Problem(place, "no machine can run it", Field.TIME, job, index)
    for field, spec in fields_in(Scope.OPERATION).items():
        if cause := value_fault(spec, getattr(operation, spec.attribute)):
            yield Problem(f"{place}, {field}", cause, field, job, index)
    for own, spec in fields_in(Scope.OPTION).items():
        field = spec.overrides or own
        for machine, cell in enumerate(getattr(operation, spec.attribute)):
            if cause := cell_fault(cell):
                where = f"{place}, {field} on {shop.machines[machine].name}"
                yield Problem(where, cause, field, job, index, machine)


def after_problems(shop: Shop, *, allow_unknown: bool = False) -> Iterator[Problem]:
    """Jobs that come after an unknown job, or after each other in a circle."""
    if not any(job.after for job in shop.jobs):
        return
    names = {job.name for job in shop.jobs}
    for index, job in enumerate(shop.jobs):
        for name in job.after:
            if name not in names and not allow_unknown:
                yield Problem(f"{job.name}, after", f"there is no job “{name}”", Field.AFTER, index)
    try:
        _ = shop.job_order
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        chain = " after ".join(shop.jobs[job].name for job in circle)
        cause = f"jobs come after each other in a circle: {chain}"
        yield Problem(f"{shop.jobs[circle[0]].name}, after", cause, Field.AFTER, circle[0])


def _changeover_problems(shop: Shop) -> Iterator[Problem]:
    if len(shop.changeovers) > MOST_CHANGEOVERS:
        cause = f"there are {len(shop.changeovers):,}, and the limit is {MOST_CHANGEOVERS:,}"
        yield Problem("The changeovers", cause, Field.CHANGEOVER)
        return
    known = {ANY, *(machine.name for machine in shop.machines), *shop.work_centres}
    for number, rule in enumerate(shop.changeovers, 1):
        cause = cell_fault(rule.time)
        if rule.machine not in known:
            known.add(rule.machine)
            cause = f"there is no machine or work centre “{rule.machine}”"
        if cause:
            place = f"Changeover {number}, from “{rule.previous}” to “{rule.following}”"
            yield Problem(place, cause, Field.CHANGEOVER)


def _grid_problems(shop: Shop) -> Iterator[Problem]:
    for place, series in ("The grid's carbon", shop.intensity), ("The price series", shop.price):
        if series is None:
            continue
        if shop.grid_factor is None:
            cause = "it needs the machines' rates as power in kW; give them so, or remove it"
            yield Problem(place, cause, Field.GRID)
        elif series.origin and shop.start is None:
            yield Problem(place, "it has dates, so set the date of the plan's start", Field.GRID)
        elif series.fault:
            yield Problem(place, series.fault, Field.GRID)
