"""A shop as the read-only arrays that kernels take."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fjsp_desktop.engine.signatures import Flags, Ints, Reals, RealTable
from fjsp_desktop.shop import Shop, SpanKind, Standby
from fjsp_desktop.shop.model import read_only


class Calendars(NamedTuple):
    """Machine m is closed in the sorted, disjoint spans `offsets[m]` up to `offsets[m + 1]`."""

    offsets: Ints
    starts: Reals
    ends: Reals
    is_down: Flags


class ShopArrays(NamedTuple):
    """Operations are numbered job by job; job j owns `job_starts[j]` up to `job_starts[j + 1]`.

    Operation o may run on `options[option_starts[o]:option_starts[o + 1]]`, and `times` and
    `emissions` (operations × machines) are infinite elsewhere. Machine m can be given at most
    `slot_starts[m + 1] - slot_starts[m]` operations, none shorter than `shortest[m]`.
    """

    job_starts: Ints
    job_of: Ints
    option_starts: Ints
    options: Ints
    times: RealTable
    emissions: RealTable
    standby_rates: Reals
    releases: Reals
    slot_starts: Ints
    shortest: Reals
    calendars: Calendars
    on_from_start: bool
    on_until_makespan: bool


def arrays_of(shop: Shop) -> ShopArrays:
    """The arrays of a complete shop."""
    able = ~np.isnan(shop.times)
    times = np.where(able, shop.times, np.inf)
    return ShopArrays(
        job_starts=shop.job_starts,
        job_of=shop.job_of,
        option_starts=_offsets(able.sum(axis=1)),
        options=_fixed(np.nonzero(able)[1], np.int32),
        times=read_only(times),
        emissions=read_only(np.where(able, shop.times * shop.carbon_rates, np.inf)),
        standby_rates=shop.standby_rates,
        releases=shop.releases,
        slot_starts=_offsets(able.sum(axis=0)),
        shortest=read_only(times.min(axis=0)),
        calendars=_calendars(shop),
        on_from_start=shop.standby != Standby.BETWEEN,
        on_until_makespan=shop.standby == Standby.WHOLE_PLAN,
    )


def _calendars(shop: Shop) -> Calendars:
    spans = [span for own in shop.closed for span in own]
    return Calendars(
        _offsets([len(own) for own in shop.closed]),
        _fixed([span.start for span in spans], np.float64),
        _fixed([span.end for span in spans], np.float64),
        _fixed([span.kind == SpanKind.DOWN for span in spans], np.bool_),
    )


def _offsets(counts: ArrayLike) -> NDArray[np.int32]:
    return _fixed(np.append(0, np.cumsum(counts)), np.int32)


def _fixed(values: ArrayLike, dtype: type[np.generic]) -> NDArray[Any]:
    return read_only(np.ascontiguousarray(values, dtype=dtype))
