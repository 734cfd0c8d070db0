"""Keeping chromosomes feasible when work must be done by a certain time.

That happens before an operation that is pinned to a time, and on a machine that goes down for
good. One schedule that fits is found before the run, and a chromosome that does not fit borrows
as little from it as will do.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fjsp_desktop import sdk
from fjsp_desktop.model import Shop, ShopError
from fjsp_desktop.model.shop import read_only
from fjsp_desktop.timing.calendars import NEVER
from fjsp_desktop.timing.conflicts import conflict, longer_than_any_shift, too_long_cause
from fjsp_desktop.timing.dispatcher import ANY_MACHINE, NONE_FAILED, dispatch, in_order

Decode = Callable[[sdk.Chromosomes], sdk.Timetables]
_PLACEMENTS = 600_000
"""How many operations the search for a fitting schedule places before it gives up."""


def misfits(tables: sdk.Timetables) -> NDArray[np.intp]:
    """The rows that miss a pin or outlast a machine."""
    return np.flatnonzero(tables.figures[:, 0] >= NEVER / 2)


class FeasibilityRepair:
    """`hints` are chromosomes that may fit already, such as those of an earlier run."""

    def __init__(
        self, shop: Shop, arrays: sdk.ShopArrays, decode: Decode, hints: sdk.Chromosomes | None
    ) -> None:
        self._shop, self._arrays, self._decode, self._hints = shop, arrays, decode, hints
        lives = [s[-1].start if s and s[-1].end == np.inf else np.inf for s in shop.closed]
        self._lives = np.array(lives)
        self._lasting = np.where(np.isfinite(arrays.times), self._lives, -1.0)
        if np.isfinite(self._lives).any():
            self._lasting[longer_than_any_shift(shop) & np.isfinite(arrays.times + self._lives)] = 0
        self._limits = np.minimum(self._lasting.max(axis=1), arrays.pinned_ends)
        pressing = np.isfinite(arrays.pinned_ends) | (self._limits < self._lives.max())
        last_pressing = np.maximum.reduceat(
            pressing * (1 + np.arange(len(pressing))), arrays.job_starts[:-1]
        )
        pressed = np.flatnonzero(last_pressing).tolist()
        feeders = shop.with_feeders(feeder for job in pressed for feeder in shop.feeders[job])
        last_pressing[feeders] = len(pressing)
        self._urgent = np.arange(len(pressing)) < last_pressing[arrays.job_of]

    def require_feasible(self) -> None:
        """Raise `ShopError`, naming an operation, unless some schedule is found that fits."""
        if np.isfinite(self._limits).any():
            _ = self._feasible

    def repaired(self, genes: sdk.Chromosomes, tables: sdk.Timetables) -> sdk.Chromosomes:
        """A copy of decoded chromosomes in which every misfit is repaired."""
        genes, rows = sdk.Chromosomes.take(genes, np.arange(len(genes))), misfits(tables)
        machines = genes.machines[rows]
        lasting = self._lasting[np.arange(machines.shape[1]), machines]
        doomed = (tables.ends[rows] >= NEVER / 2) & (lasting < self._lasting.max(axis=1))
        genes.machines[rows] = np.where(doomed, self._safest, machines)
        for borrowed in (self._urgent, np.ones_like(self._urgent)):
            if doomed.any() or borrowed is not self._urgent:
                rows = rows[misfits(self._decode(genes.take(rows)))]
            repaired = self._led_by(self._feasible, borrowed, genes.take(rows))
            genes.sequences[rows], genes.machines[rows] = repaired.sequences, repaired.machines
        return genes

    @cached_property
    def _safest(self) -> sdk.Ints:
        """For each operation, the fastest of the machines that last longest."""
        lasts = self._lasting == self._lasting.max(axis=1, keepdims=True)
        safest: sdk.Ints = (
            np.where(lasts, self._arrays.times, np.inf).argmin(axis=1).astype(np.int32)
        )
        return safest

    def _led_by(
        self, leader: sdk.Chromosomes, borrowed: NDArray[np.bool_], genes: sdk.Chromosomes
    ) -> sdk.Chromosomes:
        """The borrowed operations go first, with the leader's order and machines."""
        own, led = (np.argsort(g.sequences, axis=1, kind="stable") for g in (genes, leader))
        order = np.argsort(np.where(borrowed, led - len(borrowed), own), axis=1)
        machines = np.where(borrowed, leader.machines, genes.machines)
        return sdk.Chromosomes(self._arrays.job_of[order], machines)

    @cached_property
    def _feasible(self) -> sdk.Chromosomes:
        """A chromosome that fits, and has the urgent operations first."""
        for candidates in self._candidates():
            ordered = self._led_by(candidates, self._urgent, candidates)
            for tried in (ordered, candidates):
                fitting = np.setdiff1d(np.arange(len(tried)), misfits(self._decode(tried)))
                if len(fitting):
                    return tried.take(fitting[:1])
        raise self._no_fit(int(self._limits.argmin()))

    def _candidates(self) -> Iterator[sdk.Chromosomes]:
        if self._hints is not None:
            yield self._hints
        for chosen in (self._urgent, np.ones_like(self._urgent)):
            machines, middles = self._dispatch(np.flatnonzero(chosen))
            order = np.argsort(middles, kind="stable")
            yield sdk.Chromosomes(self._arrays.job_of[order][None], machines[None])

    def _dispatch(self, operations: NDArray[np.intp]) -> tuple[sdk.Ints, sdk.Reals]:
        """Place operations, the most pressed first. A job that fails goes earlier next time."""
        rng, job_of = np.random.default_rng(0), self._arrays.job_of
        least, latest = self._arrays.times.min(axis=1), np.minimum(self._limits, NEVER / 1e9)
        self._tighten(latest, least + self._arrays.waits)
        advance, failed = np.zeros(len(self._shop.jobs)), 0
        scales = np.repeat(least, np.diff(self._arrays.option_starts))
        machines = np.where(self._shop.pinned_machines < 0, ANY_MACHINE, self._shop.pinned_machines)
        for attempt in range(min(2_000, 2 + _PLACEMENTS // (len(operations) + 1))):
            priorities = np.full(len(job_of), np.inf)
            priorities[operations] = (latest - advance[job_of])[operations]
            noise = read_only(rng.random(len(scales)) * scales * (attempt % 4))
            policy = in_order(self._arrays, priorities)._replace(handicaps=noise, insert=True)
            placed, failed = dispatch(self._arrays, policy, machines)
            if failed == NONE_FAILED:
                chosen = np.where(placed.machines == ANY_MACHINE, self._safest, placed.machines)
                return chosen, placed.starts + placed.ends
            advance *= 0.9
            span = np.ptp(latest[operations]) + least.mean()
            advance[job_of[failed]] += span * rng.random() ** 3
        raise self._no_fit(failed)

    def _tighten(self, latest: sdk.Reals, times: sdk.Reals) -> None:
        """Bring the latest ends forward, so that all that follows has its time."""
        firsts = self._shop.job_starts.tolist()
        for job in reversed(self._shop.job_order):
            for operation in reversed(range(firsts[job], firsts[job + 1])):
                for before in self._shop.predecessors(operation):
                    latest[before] = min(latest[before], latest[operation] - times[operation])

    def _no_fit(self, operation: int) -> ShopError:
        limit = self._lives.max()
        if np.isfinite(self._arrays.pinned_ends[operation]):
            when = self._shop.when(self._arrays.earliest[operation])
            what = "its job and its set-up" if self._shop.has_setups else "its job"
            cause = f"no way was found to have {what} ready for its pin at {when}"
        elif too_long := too_long_cause(self._shop, operation):
            cause = too_long
        elif limit < np.inf and (calendar := self._shop.calendar_limit(limit)):
            cause = f"the work does not fit before {self._shop.when(limit)}: {calendar}"
        else:
            cause = "no way was found to fit it in before the calendar of its machines ends"
        return ShopError([conflict(self._shop, operation, cause)])
