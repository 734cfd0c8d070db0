"""Which schedules of a front to put forward, given the user's limits and priorities."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop.model import TOLERANCE, Shop
from fjsp_desktop.results.axes import CARBON, MAKESPAN, MOVED, TARDINESS, TOTAL_LOAD, Axis
from fjsp_desktop.results.dominance import non_dominated
from fjsp_desktop.timing import Schedule

NEARLY, _SHIFT = 0.15, 8 * 3600
"""A calm plan may be later than the best by this share, or by this many seconds."""
_WORTH_MOVING = 0.15
"""A plan at the edge of that allowance scores like one that moves this share of the open
operations. The score grows with the square of the delay."""


class Picks(NamedTuple):
    """The rows of a front that head the results.

    `greenest` is `None` where carbon is left out, and `least_late` where nothing can be late.
    Only a replan has a `calm` one.
    """

    fastest: int
    balanced: int
    greenest: int | None
    least_late: int | None = None
    calm: int | None = None

    @property
    def recommended(self) -> int:
        """The calm row, or else the one that keeps the due dates best, or else the balanced one."""
        return next(row for row in (self.calm, self.least_late, self.balanced) if row is not None)

    @property
    def rows(self) -> dict[str, int]:
        """Each pick that there is, by its name in words, in the order of the cards."""
        picked = {"calm": self.calm, "least_late": self.least_late, **self._asdict()}.items()
        return {name.replace("_", " "): row for name, row in picked if row is not None}

    def titles(self) -> dict[int, str]:
        """What each picked row is called. A row that is picked twice has both names."""
        found: dict[int, list[str]] = {}
        for title, row in self.rows.items():
            found.setdefault(row, []).append(title)
        return {row: ", ".join(titles).capitalize() for row, titles in found.items()}


def within(
    axes: Sequence[Axis], values: NDArray[np.float64], limits: Mapping[str, float]
) -> NDArray[np.bool_]:
    """Which rows keep every limit. A figure that is missing (NaN) breaks none."""
    most = np.array([limits.get(axis.name, np.inf) for axis in axes])
    return np.asarray(~(values > most + TOLERANCE).any(axis=1))


def keeps_limits(schedule: Schedule, limits: Mapping[str, float]) -> bool:
    """Whether one schedule keeps every limit on the figures that it has."""
    figures = schedule.figures
    return all(figures.get(name, most) <= most + TOLERANCE for name, most in limits.items())


def pick(
    axes: Sequence[Axis],
    values: NDArray[np.float64],
    limits: Mapping[str, float],
    importance: Mapping[str, float],
    shop: Shop | None = None,
    tardiness: NDArray[np.float64] | None = None,
) -> Picks:
    """The picks among the rows within the limits, or among all rows if none is.

    The balanced one is nearest to the best of every objective, each scaled by its range and weighed
    by its importance, which is 1 unless given. The ranges are those of the rows that no other beats
    in all but total load, so that it lies well between the other picks.

    The calm one has a tardiness within 15% or one shift of the least; without due dates, the rest
    of its makespan is within 15%. Of those, it moves the fewest operations, or a few more where
    that saves much of the delay. An old plan that still holds goes first, so with
    nothing changed nothing moves.

    Carbon has no say in any pick if the `shop` has no rates. `tardiness` gives each row's weighted
    tardiness where that is not one of the axes.
    """
    with_carbon = shop is None or shop.has_rates
    if not with_carbon:
        values = np.where(np.arange(len(axes)) == CARBON, 0.0, values)
    allowed = within(axes, values, limits)
    excluded = ~allowed if allowed.any() else allowed
    weights = np.array([importance.get(axis.name, 1.0) for axis in axes])
    columns = {axis.name: values[:, column] for column, axis in enumerate(axes)}
    if TARDINESS in columns:
        main = [column for column in range(len(axes)) if column != TOTAL_LOAD]
        beaten = _only_saving_load(values, main, excluded, weights)
    else:
        main, beaten = [MAKESPAN, CARBON], _dominated_on_time_and_carbon(values, excluded, weights)
    best, spread = values.min(axis=0), np.ptp(values, axis=0)
    unbeaten = values[~excluded & ~beaten][:, main]
    best[main], spread[main] = unbeaten.min(axis=0), np.ptp(unbeaten, axis=0)
    squares = np.square((values - best) / np.where(spread > 0, spread, 1.0))
    makespan, load, carbon = values.T[:3]
    distances = (squares * weights).sum(axis=1), squares.sum(axis=1)
    tardiness = columns.get(TARDINESS, tardiness)
    late, calm = [] if tardiness is None else [tardiness], None
    if shop and MOVED in columns:
        keys = _calm_keys(shop, columns[MOVED], makespan, tardiness, excluded)
        calm = _least_row(excluded, *keys, beaten, *distances)
    return Picks(
        _least_row(excluded, makespan, *late, carbon, load),
        _least_row(excluded, beaten, *distances),
        _least_row(excluded, carbon, makespan, load) if with_carbon else None,
        _least_row(excluded, *late, beaten, *distances) if late else None,
        calm,
    )


def _calm_keys(
    shop: Shop,
    moved: NDArray[np.float64],
    makespan: NDArray[np.float64],
    tardiness: NDArray[np.float64] | None,
    excluded: NDArray[np.bool_],
) -> tuple[NDArray[np.generic], ...]:
    """What ranks the rows of a replan, the weightiest first."""
    delay = makespan - shop.now if tardiness is None else tardiness
    least, slack = delay[~excluded].min(), 0 if tardiness is None else _SHIFT / shop.units.seconds
    share_of_allowance = (delay - least) / (max(NEARLY * least, slack) + TOLERANCE)
    score = moved / max((~shop.has_started).sum(), 1) + _WORTH_MOVING * share_of_allowance**2
    holds = _still_holds(shop, moved, makespan if tardiness is None else tardiness)
    return ~holds, share_of_allowance > 1, score, delay


def _still_holds(
    shop: Shop, moved: NDArray[np.float64], delay: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """The rows that are the old plan: no work is new or moved, and it is no later than it was."""
    places = (operation.planned is not None for operation in shop.operations)
    if shop.old_delay is None or not (np.fromiter(places, np.bool_) | shop.has_started).all():
        return np.zeros(len(moved), dtype=np.bool_)
    return np.asarray((moved == 0) & (delay <= shop.old_delay * (1 + 1e-9) + TOLERANCE))


def _only_saving_load(
    values: NDArray[np.float64],
    others: list[int],
    excluded: NDArray[np.bool_],
    weights: NDArray[np.float64],
) -> NDArray[np.bool_]:
    """The rows that another within the limits beats in all but load, unless load matters more."""
    beaten = np.full(len(values), weights[TOTAL_LOAD] == weights.min())
    rows = np.flatnonzero(~excluded)[np.argsort(values[~excluded, TOTAL_LOAD], kind="stable")]
    beaten[rows[non_dominated(values[rows][:, others])]] = False
    return beaten


def _dominated_on_time_and_carbon(
    values: NDArray[np.float64], excluded: NDArray[np.bool_], weights: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """The rows for which another row within the limits is no worse in makespan and in carbon.

    Such rows only save total load, so they are not recommended. The rule is off if load is more
    important than either of the two, if there are further objectives, or if all carbon is equal.
    """
    beaten, carbon = np.zeros(len(values), dtype=np.bool_), values[:, CARBON]
    if len(weights) == 3 and weights[TOTAL_LOAD] == weights.min() and np.ptp(carbon) > TOLERANCE:
        order = np.lexsort((values[:, TOTAL_LOAD], carbon, values[:, MAKESPAN]))
        order = order[~excluded[order]]
        beaten[order[1:]] = carbon[order[1:]] >= np.minimum.accumulate(carbon[order])[:-1]
    return beaten


def _least_row(*keys: NDArray[np.generic]) -> int:
    """The row with the least first key; later keys break ties."""
    return int(np.lexsort(keys[::-1])[0])
