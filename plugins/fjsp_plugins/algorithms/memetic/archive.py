"""The archive of non-dominated schedules, thinned by hypervolume contribution."""

import functools
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk
from fjsp_plugins.algorithms.memetic.instance_stats import InstanceStats
from fjsp_plugins.local_search.standby_timing import TimedChromosome

Task = Callable[[], list[TimedChromosome]]
"""One search of a generation. It gives what is worth offering to the archive."""

_EXACT_UP_TO = 3
_RAYS = 12
_BORDER = 1.1
_LEAST_SIZE, _MOST_GENES = 40, 200_000
_KEPT_TRADE_OFFS = (
    ("tardiness", "moved"),
    ("tardiness", "makespan"),
    ("tardiness", "carbon"),
    ("tardiness", "cost"),
    ("makespan", "carbon"),
    ("makespan", "cost"),
)
"""With many objectives, the fronts of these pairs would otherwise be thinned out of sight."""


class Archive:
    """Of schedules with equal figures it keeps the one whose jobs finish sooner."""

    def __init__(self, search: sdk.Search, stats: InstanceStats, first: sdk.Population) -> None:
        self._search, self._stats, self._size = search, stats, archive_size(search)
        self._lasts = search.arrays.job_starts[1:] - 1
        names = list(search.objectives)
        pairs = (pair for pair in _KEPT_TRADE_OFFS if len(names) > 3 and set(pair) <= set(names))
        self._pairs = [[names.index(name) for name in pair] for pair in pairs]
        self.members = first.take([])
        self.add(first)

    def add(self, newcomers: sdk.Population) -> None:
        """Keep the non-dominated of both, thinned to the archive's size."""
        old_count, both = len(self.members), (self.members, newcomers)
        values = np.vstack([part.values for part in both])
        order = np.argsort(np.concatenate([self._delay(part) for part in both]), kind="stable")
        rows = np.sort(order[np.unique(values[order], axis=0, return_index=True)[1]])
        rows = rows[sdk.non_dominated(values[rows])]
        if len(rows) > self._size:
            rows = rows[self._thinned(values[rows])]
        old, new = rows[rows < old_count], rows[rows >= old_count] - old_count
        if len(old) < old_count or len(new):
            self.members = self.members.take(old).join(newcomers.take(new))

    def _delay(self, part: sdk.Population) -> sdk.Reals:
        if part.starts is None:
            return np.full(len(part), np.inf)
        lasts, times = self._lasts, self._search.arrays.times
        ends = part.starts[:, lasts] + times[lasts, part.machines[:, lasts]]
        return np.asarray(ends.sum(axis=1) + 1e-6 * part.starts.sum(axis=1))

    def _thinned(self, values: sdk.RealTable) -> NDArray[np.intp]:
        """Schedules within the user's limits stay first, and so do the most telling trade-offs."""
        is_kept, within = np.zeros(len(values), np.bool_), rows_within_limits(self._search, values)
        if len(within) < len(values):
            is_kept[within[thin(values[within], self._size * 2 // 3)]] = True
        for pair in self._pairs if len(within) == len(values) else ():
            rows = sdk.non_dominated(values[:, pair])
            is_kept[rows[thin(values[rows][:, pair], self._size // (1 + len(self._pairs)))]] = True
        if self._stats.has_series and not self._stats.has_due_dates:
            is_kept[self._best_by_deadlines(values)[: self._size // 2]] = True
        return thin(values, self._size, is_kept)

    def _best_by_deadlines(self, values: sdk.RealTable) -> NDArray[np.intp]:
        """The rows with the least carbon or cost by each deadline, the earliest first."""
        deadlines = self._stats.deadlines(float(values[:, 0].min()))
        bills = values[:, np.isin(self._search.objectives, ("carbon", "cost"))]
        fits = values[:, 0] <= deadlines[:, None] + 1e-7
        rows = np.where(fits[..., None], bills, np.inf).argmin(axis=1).ravel()
        return np.asarray(rows[np.sort(np.unique(rows, return_index=True)[1])])


def archive_size(search: sdk.Search) -> int:
    """The population size, unless so many schedules of a large shop would be slow to hand over."""
    return min(search.size, max(_LEAST_SIZE, _MOST_GENES // len(search.arrays.job_of)))


def chromosome_of(members: sdk.Chromosomes, row: int) -> sdk.Chromosome:
    """One row."""
    return sdk.Chromosome(members.sequences[row], members.machines[row])


def columns_of(search: sdk.Search, members: sdk.Population) -> dict[str, sdk.Reals]:
    """The members' values, by the name of the objective."""
    return dict(zip(search.objectives, members.values.T, strict=True))


def rows_within_limits(search: sdk.Search, values: sdk.RealTable) -> NDArray[np.intp]:
    """The rows that keep the user's limits, or else those nearest to them."""
    excess = _excess_over_limits(search, values)
    return np.flatnonzero(excess == excess.min())


def _excess_over_limits(search: sdk.Search, values: sdk.RealTable) -> sdk.Reals:
    """How far each row lies beyond the user's limits, in units of each objective's spread."""
    limits = [search.limits.get(name, np.inf) for name in search.objectives]
    return np.asarray(((values - limits - 1e-6).clip(0) / (np.ptp(values, axis=0) + 1e-9)).sum(1))


def least_row(search: sdk.Search, members: sdk.Population, costs: sdk.Reals) -> int:
    """The cheapest row within the user's limits, or else the nearest to them."""
    rows = rows_within_limits(search, members.values)
    return int(rows[costs[rows].argmin()])


def margins(newcomers: sdk.RealTable, archive: sdk.RealTable) -> sdk.Reals:
    """How much worse, on the common scale, each point could get before the archive covers it."""
    new, old = np.split(sdk.scaled(np.vstack([newcomers, archive])), [len(newcomers)])
    gaps = functools.reduce(np.maximum, (b - a[:, None] for a, b in zip(new.T, old.T, strict=True)))
    least: sdk.Reals = gaps.min(axis=1).clip(0)
    return least


def thin(values: sdk.RealTable, size: int, is_kept: sdk.Flags | bool = False) -> NDArray[np.intp]:
    """The rows left once those that add least hypervolume are gone. Each best value stays."""
    rows = np.arange(len(values))
    if len(values) <= size:
        return rows
    points = sdk.scaled(values)
    is_best = np.isin(rows, [np.lexsort((points.sum(axis=1), c))[0] for c in points.T])
    is_best |= is_kept
    points = points[:, points.any(axis=0)]
    batches = 6 if points.shape[1] <= _EXACT_UP_TO else 2
    while (excess := len(rows) - max(size, is_best.sum())) > 0:
        worth = np.where(is_best[rows], np.inf, _contributions(points[rows]))
        rows = np.delete(rows, np.argsort(worth, kind="stable")[: 1 + excess // batches])
    return rows


@sdk.kernel
def _estimate_contributions(
    columns: sdk.RealTable,
    rays: sdk.RealTable,
    hits: sdk.Out[sdk.Reals],
    volumes: sdk.Out[sdk.Reals],
) -> None:
    """From each point, how far rays run before they meet what another dominates, or the border."""
    for point in range(len(volumes)):
        for ray in rays:
            length = np.inf
            for other in range(len(hits)):
                hits[other] = 0.0
            for objective in range(len(ray)):
                own, pace = columns[objective, point], 1 / ray[objective]
                length = min(length, (_BORDER - own) * pace)
                for other in range(len(hits)):
                    hits[other] = max(hits[other], (columns[objective, other] - own) * pace)
            hits[point] = length
            for hit in hits:
                length = min(length, hit)
            volumes[point] += length ** len(ray)


def _contributions(points: sdk.RealTable) -> sdk.Reals:
    """Exact for up to three objectives. Beyond, that is too slow, and rays give an estimate."""
    import moocore

    volumes = np.zeros(len(points))
    if points.shape[1] <= _EXACT_UP_TO:
        volumes += moocore.hv_contributions(points, ref=np.full(points.shape[1], _BORDER))
    else:
        rays = np.abs(np.random.default_rng(0).normal(size=(_RAYS, points.shape[1])))
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
        _estimate_contributions(points.T.copy(), rays, np.empty(len(points)), volumes)
    return volumes
