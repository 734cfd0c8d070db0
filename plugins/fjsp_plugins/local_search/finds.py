"""The new points that one annealing meets."""

from typing import NamedTuple

import numpy as np

from fjsp_desktop import sdk
from fjsp_desktop.sdk import IntTable, Out, RealTable
from fjsp_plugins.local_search.chance import Seeded, below
from fjsp_plugins.local_search.plan import Plan, save

_MOST_FINDS = 16
Point = tuple[float, float, float]


class Finds(NamedTuple):
    """Points that neither `known` nor an earlier find covers, each with its plan."""

    known: Out[RealTable]
    points: Out[RealTable]
    orders: Out[IntTable]
    machines: Out[IntTable]


def no_finds(known: RealTable, operations: int) -> Finds:
    """An unused row of `points` is infinite."""
    orders, machines = np.empty((2, _MOST_FINDS, operations), np.int32)
    return Finds(known.copy(), np.full((_MOST_FINDS, 3), np.inf), orders, machines)


def found_plans(finds: Finds, shop: sdk.ShopArrays) -> list[tuple[sdk.Chromosome, float]]:
    """Each non-dominated find with its makespan."""
    used = np.flatnonzero(finds.points[:, 0] < np.inf)
    rows = used[sdk.non_dominated(finds.points[used])] if len(used) else used
    genes = map(sdk.Chromosome, shop.job_of[finds.orders[rows]], finds.machines[rows])
    return list(zip(genes, finds.points[rows, 0].tolist(), strict=True))


@sdk.inline
def _is_covered(points: RealTable, point: Point) -> bool:
    length, load, carbon = point[0] + 1e-7, point[1] + 1e-7, point[2] + 1e-7
    for row in range(len(points)):
        if (points[row, 0] <= length) & (points[row, 1] <= load) & (points[row, 2] <= carbon):
            return True
    return False


@sdk.inline
def note(finds: Finds, plan: Plan, state: Seeded, point: Point) -> None:
    """Keep a new point in place of one that it covers, or else of a random one."""
    points, (length, load, carbon) = finds.points, point
    if _is_covered(points, point) or _is_covered(finds.known, point):
        return
    slot = below(state, len(points))
    for row in range(len(points) - 1, -1, -1):
        if points[row, 0] >= length and points[row, 1] >= load and points[row, 2] >= carbon:
            slot = row
    points[slot, 0], points[slot, 1], points[slot, 2] = point
    save(plan, finds.orders[slot], finds.machines[slot])
