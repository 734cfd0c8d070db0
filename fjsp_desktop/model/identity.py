"""Which job, operation, machine or time of one shop is which of another."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model.entities import Job, Machine, Operation
from fjsp_desktop.model.shop import Shop

NEW = -1
"""The index of something that the old shop does not have."""

_Row = TypeVar("_Row", Job, Operation, Machine)
_Times = TypeVar("_Times", float, NDArray[np.float64])


class Matching(NamedTuple):
    """For each job, operation and machine of a new shop, its index in the old one, or `NEW`."""

    jobs: NDArray[np.intp]
    operations: NDArray[np.intp]
    machines: NDArray[np.intp]


class TimeMap(NamedTuple):
    """From one shop's times to another's, whose unit or start may differ, so that dates stay."""

    scale: float
    offset: float

    @classmethod
    def between(cls, old: Shop, new: Shop) -> Self:
        """Unless both have a start, their times 0 count as the same moment."""
        offset = new.clock.time_of(old.start) if new.clock and old.start else 0.0
        return cls(old.units.seconds / new.units.seconds, offset)

    def __call__(self, times: _Times) -> _Times:
        return times * self.scale + self.offset

    def back(self, times: _Times) -> _Times:
        """The old shop's times for the new one's."""
        return (times - self.offset) / self.scale


def match(old: Shop, new: Shop) -> Matching:
    """Match two states of a shop by id, which survives every edit.

    Shops that share no id, such as two readings of one file, are matched by name instead.
    """
    if old is new:
        sizes = len(new.jobs), len(new.operations), len(new.machines)
        return Matching(*(np.arange(size, dtype=np.intp) for size in sizes))
    pairs = (old.jobs, new.jobs), (old.operations, new.operations), (old.machines, new.machines)
    by_id = Matching(*(_positions([r.id for r in a], [r.id for r in b]) for a, b in pairs))
    return by_id if any((indices != NEW).any() for indices in by_id) else match_names(old, new)


def match_names(old: Shop, new: Shop) -> Matching:
    """Match jobs and machines by name, and operations by their job's name and their label."""
    return Matching(*map(_positions, _names(old), _names(new)))


def with_ids_of(new: Shop, old: Shop) -> Shop:
    """A freshly read shop in which whatever has a namesake in the old shop takes over its id."""
    matching = match_names(old, new)
    operations = _adopt_ids(new.operations, old.operations, matching.operations)
    bounds = new.job_starts.tolist()
    jobs = (
        replace(job, operations=operations[bounds[index] : bounds[index + 1]])
        for index, job in enumerate(_adopt_ids(new.jobs, old.jobs, matching.jobs))
    )
    machines = _adopt_ids(new.machines, old.machines, matching.machines)
    return replace(new, jobs=tuple(jobs), machines=machines)


def with_first_names(shop: Shop, old: Iterable[tuple[int, str]]) -> Shop:
    """Note what some rows, given by id, were called before a rename. An earlier note stands."""
    names = dict(old) | dict(shop.first_names)
    rows: tuple[Job | Machine, ...] = (*shop.jobs, *shop.machines)
    present = [(row.id, row.name) for row in rows if row.id in names]
    present += [(row.id, row.label) for row in shop.operations if row.id in names]
    return replace(
        shop, first_names=tuple((key, names[key]) for key, name in present if name != names[key])
    )


def present_names(shop: Shop, rows: Iterable[Job | Operation | Machine]) -> dict[str, str]:
    """For those of some rows that were renamed, the present name by the first one.

    A first name that another of the rows has taken since belongs to that row.
    """
    if not (first := dict(shop.first_names)):
        return {}
    names = {row.id: row.label if isinstance(row, Operation) else row.name for row in rows}
    taken = set(names.values())
    renamed = {first[key]: name for key, name in names.items() if key in first}
    return {old: new for old, new in renamed.items() if old not in taken}


def _adopt_ids(
    new: Sequence[_Row], old: Sequence[_Row], sources: NDArray[np.intp]
) -> tuple[_Row, ...]:
    return tuple(
        row if source == NEW else replace(row, id=old[source].id)
        for row, source in zip(new, sources.tolist(), strict=True)
    )


def _names(shop: Shop) -> tuple[Sequence[Hashable], ...]:
    operations = [(job.name, operation.label) for job in shop.jobs for operation in job.operations]
    return [job.name for job in shop.jobs], operations, [machine.name for machine in shop.machines]


def _positions(known: Sequence[Hashable], wanted: Sequence[Hashable]) -> NDArray[np.intp]:
    """Each wanted key's index among the known ones. A key that comes twice is matched once."""
    if known == wanted and len(set(known)) == len(known):
        return np.arange(len(known), dtype=np.intp)
    index = dict(zip(reversed(known), reversed(range(len(known))), strict=True))
    return np.array([index.pop(key, NEW) for key in wanted], dtype=np.intp)
