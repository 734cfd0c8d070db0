"""Which operations two schedules place differently."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.shop import TOLERANCE, Schedule, Shop


class Move(IntEnum):
    """How an operation differs in the other schedule."""

    NONE = 0
    TIME = 1
    MACHINE = 2
    MISSING = 3


def moves(schedule: Schedule, other: Schedule) -> NDArray[np.int_]:
    """A `Move` for each operation. The shops may differ: names tell what is the same."""
    shop, theirs = schedule.shop, other.shop
    places = {key: place for place, key in enumerate(_keys(theirs))}
    twins = np.array([places.get(key, -1) for key in _keys(shop)])
    rows = {machine.name: row for row, machine in enumerate(shop.machines)}
    machines = np.array([rows.get(machine.name, -1) for machine in theirs.machines])
    starts = other.starts[twins] * (theirs.units.seconds / shop.units.seconds)
    tests = [
        twins < 0,
        machines[other.machines[twins]] != schedule.machines,
        np.abs(starts - schedule.starts) > TOLERANCE,
    ]
    return np.select(tests, [Move.MISSING, Move.MACHINE, Move.TIME], Move.NONE)


def _keys(shop: Shop) -> list[tuple[str, str]]:
    return [(job.name, operation.label) for job in shop.jobs for operation in job.operations]
