"""How two schedules differ, and whether a result still fits the shop."""

from collections.abc import Sequence
from dataclasses import fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import TOLERANCE, Shop
from fjsp_desktop.model.identity import NEW, TimeMap, match
from fjsp_desktop.results.axes import MAKESPAN, Axis
from fjsp_desktop.results.front import Front
from fjsp_desktop.results.saved_results import NamedSchedule
from fjsp_desktop.timing import Schedule
from fjsp_desktop.timing.pins import without_user_pins


class Moves(NamedTuple):
    """The operations on another machine or at another start, by their index in each schedule.

    `unmatched` counts the operations that only one of the two shops has.
    """

    first: NDArray[np.intp]
    second: NDArray[np.intp]
    other_machine: NDArray[np.bool_]
    unmatched: int


def moves(first: Schedule, second: Schedule) -> Moves:
    """What differs between two schedules, which may be of different states of a shop."""
    matching = match(second.shop, first.shop)
    ours = np.flatnonzero(matching.operations != NEW)
    theirs = matching.operations[ours]
    other_machine = matching.machines[first.machines[ours]] != second.machines[theirs]
    other_starts = TimeMap.between(second.shop, first.shop)(second.starts[theirs])
    moved = other_machine | (np.abs(first.starts[ours] - other_starts) > TOLERANCE)
    unmatched = len(first.starts) + len(second.starts) - 2 * len(ours)
    return Moves(ours[moved], theirs[moved], other_machine[moved], unmatched)


def figure(entry: NamedSchedule, axis: Axis, seen_from: Shop | None = None) -> float:
    """A schedule's value on an axis; NaN if its run lacked the objective or had another unit.

    The makespan counts from the start of the shop that it is `seen_from`, or else from its own.
    """
    lead = _lead(entry.schedule.shop, seen_from) * (axis.name == "makespan")
    for own in entry.axes:
        if own.name == axis.name and own.unit == axis.unit:
            return entry.schedule.figures[axis.name] + lead
    return np.nan


def values_on(
    front: Front, axes: Sequence[Axis], seen_from: Shop | None = None
) -> NDArray[np.float64]:
    """A front's values on another run's axes, each as `figure` gives it."""
    values = front.values.copy()
    values[:, MAKESPAN] += _lead(front.shop, seen_from)
    own = {(axis.name, axis.unit): values[:, i] for i, axis in enumerate(front.axes)}
    missing = np.full(len(front), np.nan)
    return np.column_stack([own.get((axis.name, axis.unit), missing) for axis in axes])


def _lead(shop: Shop, seen_from: Shop | None) -> float:
    return TimeMap.between(shop, seen_from or shop).offset


def same_units(first: Sequence[Axis], second: Sequence[Axis]) -> bool:
    """Whether two runs count the objectives that they share in the same units."""
    units = {axis.name: axis.unit for axis in first}
    return all(units.get(axis.name, axis.unit) == axis.unit for axis in second)


def on_one_scale(fronts: Sequence[Front], shown: Front) -> dict[Front, NDArray[np.float64]]:
    """The fronts in the units of the shown one, each with only the objectives that all have."""
    alike = [front for front in fronts if len(front) and same_units(front.axes, shown.axes)]
    tables = [values_on(front, shown.axes, shown.shop) for front in alike]
    shared = np.isfinite([table[0] for table in tables]).all(axis=0)
    return {front: table[:, shared] for front, table in zip(alike, tables, strict=True)}


def same_problem(first: Shop, second: Shop) -> bool:
    """Whether two shops are equal in everything but their name."""
    return first is second or _problem(first) == _problem(second)


def same_but_for_pins(first: Shop, second: Shop) -> bool:
    """Whether two shops differ only in their name and the user's pins."""
    return first is second or same_problem(without_user_pins(first), without_user_pins(second))


def _problem(shop: Shop) -> tuple[object, ...]:
    return tuple(getattr(shop, f.name) for f in fields(shop) if f.compare and f.name != "name")
