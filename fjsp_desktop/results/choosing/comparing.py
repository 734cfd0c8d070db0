"""How two schedules differ, and whether a result still fits the shop."""

from dataclasses import fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.results.front import Axis
from fjsp_desktop.results.kept import NamedSchedule
from fjsp_desktop.shop import TOLERANCE, Schedule, Shop


class Moves(NamedTuple):
    """The operations on another machine or at another start, by their index in each schedule.

    `unmatched` counts the operations that only one of the two shops has.
    """

    first: NDArray[np.intp]
    second: NDArray[np.intp]
    other_machine: NDArray[np.bool_]
    unmatched: int


def moves(first: Schedule, second: Schedule) -> Moves:
    """Operations and machines are matched by name, so the schedules may be of different shops."""
    ours, theirs = _matched(first.shop, second.shop)
    places = {machine.name: index for index, machine in enumerate(second.shop.machines)}
    twins = np.array([places.get(machine.name, -1) for machine in first.shop.machines])
    other_machine = twins[first.machines[ours]] != second.machines[theirs]
    scale = second.shop.units.seconds / first.shop.units.seconds
    moved = other_machine | (np.abs(first.starts[ours] - second.starts[theirs] * scale) > TOLERANCE)
    unmatched = len(first.starts) + len(second.starts) - 2 * len(ours)
    return Moves(ours[moved], theirs[moved], other_machine[moved], unmatched)


def _matched(first: Shop, second: Shop) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    if first.jobs is second.jobs:
        return np.arange(len(first.operations)), np.arange(len(first.operations))
    ours, theirs = _indices(first), _indices(second)
    pairs = [(index, theirs[key]) for key, index in ours.items() if key in theirs]
    table = np.array(pairs, dtype=np.intp).reshape(-1, 2)
    return table[:, 0], table[:, 1]


def _indices(shop: Shop) -> dict[tuple[str, str], int]:
    keys = ((job.name, operation.label) for job in shop.jobs for operation in job.operations)
    return {key: index for index, key in enumerate(keys)}


def figure(entry: NamedSchedule, axis: Axis) -> float:
    """A schedule's value on an axis; NaN if its run lacked the objective or had another unit."""
    alike = any((own.name, own.unit) == (axis.name, axis.unit) for own in entry.axes)
    return entry.schedule.figures[axis.name] if alike else np.nan


def same_problem(first: Shop, second: Shop) -> bool:
    """Whether every schedule of one holds for the other. The shop's own name does not count."""
    return first is second or _problem(first) == _problem(second)


def _problem(shop: Shop) -> tuple[object, ...]:
    return tuple(getattr(shop, field.name) for field in fields(shop) if field.name != "name")
